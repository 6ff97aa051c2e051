package ocrsearch

import (
	"context"
	"io"
	"os"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// cleanLinesAtOnce keeps a transaction short, so that staff are not held up by a large corpus.
const cleanLinesAtOnce = 20_000

// readCleanText reads all the files before anything is stored, so that a bad one changes nothing.
func readCleanText(paths []string, stdin io.Reader, encoding string) (texts []string, err error) {
	if stdin == nil {
		stdin = os.Stdin
	}
	for _, path := range paths {
		text, err := input.ReadText(path, stdin, encoding)
		if err != nil {
			return nil, store.Errorf(ErrInvalid, "clean text: %w", err)
		}
		if strings.TrimSpace(text) == "" {
			return nil, store.Errorf(ErrInvalid, "clean text: %s has no text in it", path)
		}
		texts = append(texts, text)
	}
	return texts, nil
}

func (a *Archive) addCleanText(ctx context.Context, texts []string) error {
	var lines []string
	for _, text := range texts {
		for line := range strings.Lines(text) {
			if line = strings.TrimSpace(line); line == "" {
				continue
			}
			if lines = append(lines, line); len(lines) == cleanLinesAtOnce {
				if err := a.store.AddCleanText(ctx, lines); err != nil {
					return err
				}
				lines = lines[:0]
			}
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return a.store.AddCleanText(ctx, lines)
}
