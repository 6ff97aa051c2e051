package ocrsearch

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/ocrsearch/ocrsearch/correction/card"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

// CardInput is one business card of a file, or one fault.
type CardInput struct {
	Card card.Card
	// Place is the file, and the line if there is one, for messages.
	Place string
	// Err is a fault that kept a card or a file from being read. Its text names the place.
	Err error
}

// ReadCards reads business cards from files and folders; "-" is standard input. A file is JSON Lines
// of [card.Card], or anything that [format.Read] reads, each page being a card. A fault is a CardInput
// and the rest goes on; only the context's end or a wrong option is an error.
func ReadCards(ctx context.Context, paths []string, options format.Options) iter.Seq2[CardInput, error] {
	return readCards(ctx, options, func(s *cardSource) {
		for _, path := range paths {
			if path == "-" {
				s.stream("", cmp.Or(options.Stdin, io.Reader(os.Stdin)))
			} else {
				s.path(path)
			}
		}
	})
}

// ReadCardStream is ReadCards for one file, such as an upload, that is called name.
func ReadCardStream(ctx context.Context, name string, r io.Reader, options format.Options) iter.Seq2[CardInput, error] {
	return readCards(ctx, options, func(s *cardSource) { s.stream(name, r) })
}

func readCards(ctx context.Context, options format.Options, read func(*cardSource)) iter.Seq2[CardInput, error] {
	return func(yield func(CardInput, error) bool) {
		options.Scattered = true
		s := &cardSource{ctx: ctx, options: options, yield: yield}
		if err := options.Validate(); err != nil {
			yield(CardInput{}, err)
			return
		}
		if read(s); ctx.Err() != nil && !s.stopped {
			yield(CardInput{}, ctx.Err())
		}
	}
}

type cardSource struct {
	ctx     context.Context
	options format.Options
	yield   func(CardInput, error) bool
	stopped bool
}

func (s *cardSource) going() bool { return !s.stopped && s.ctx.Err() == nil }

func (s *cardSource) give(found CardInput) {
	if s.going() {
		s.stopped = !s.yield(found, nil)
	}
}

func (s *cardSource) path(root string) {
	info, err := os.Stat(root)
	if err != nil {
		s.give(CardInput{Place: root, Err: &input.Error{File: root, Err: input.Explain(err)}})
		return
	}
	if !info.IsDir() {
		if !s.cardFile(root, !info.Mode().IsRegular()) {
			s.documents(format.Read(s.ctx, []string{root}, s.options), nil, true)
		}
		return
	}
	taken := map[string]bool{}
	// What cannot be listed is reported by format.Read, which walks the folder too.
	_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && strings.Contains(strings.ToLower(entry.Name()), "json") && entry.Name()[0] != '.' && s.going() {
			taken[filepath.Clean(path)] = s.cardFile(path, false)
		}
		return nil
	})
	s.documents(format.Read(s.ctx, []string{root}, s.options), taken, false)
}

// cardFile reads a file if it has cards in their own shape, or can be read only once.
func (s *cardSource) cardFile(path string, pipe bool) (taken bool) {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	buffered := bufio.NewReaderSize(file, cardHeadSize)
	if !pipe && !holdsCards(buffered, s.options.Encoding) {
		return false
	}
	s.stream(path, buffered)
	return true
}

func (s *cardSource) stream(name string, r io.Reader) {
	if !s.going() {
		return
	}
	buffered := bufio.NewReaderSize(r, cardHeadSize)
	if !holdsCards(buffered, s.options.Encoding) {
		s.documents(format.ReadStream(s.ctx, name, buffered, s.options), nil, true)
		return
	}
	name = cmp.Or(name, "standard input")
	file, err := input.NewFile(name, buffered, s.options.Encoding)
	if err != nil {
		s.give(CardInput{Place: name, Err: err})
		return
	}
	s.jsonCards(file)
}

// documents makes cards of what the other readers give, but for the files already taken.
func (s *cardSource) documents(events iter.Seq2[format.Event, error], taken map[string]bool, named bool) {
	for event, err := range events {
		place := event.Source.Path
		if event.Line > 0 {
			place = fmt.Sprintf("%s:%d", place, event.Line)
		}
		switch {
		case taken[filepath.Clean(event.Source.Path)]:
		case err != nil, event.Kind == format.Problem, event.Kind == format.Stray && named:
			s.give(CardInput{Place: place, Err: cmp.Or(err, event.Err)})
		case event.Kind == format.Document:
			for _, c := range card.FromDocument(event.Document) {
				s.give(CardInput{Card: c, Place: place})
			}
		}
		if !s.going() {
			return
		}
	}
}

// jsonCards reads a card to a line. A list of cards, or indented JSON, is gathered first.
func (s *cardSource) jsonCards(file *input.File) {
	var gathered []byte
	first, begun := 0, false
	for line, err := range file.Lines() {
		text := bytes.TrimSpace(line.Bytes)
		switch {
		case !s.going():
			return
		case err != nil:
			s.give(CardInput{Place: file.Name, Err: err})
		case gathered != nil:
			if gathered = append(append(gathered, '\n'), text...); len(gathered) > input.MaxLineSize {
				s.give(CardInput{Place: file.Name, Err: file.Errorf(first, "indented JSON may be %d MiB; write one card to a line", input.MaxLineSize>>20)})
				return
			}
		case len(text) == 0:
		case !begun && (text[0] == '[' || len(text) == 1):
			gathered, first = bytes.Clone(text), line.Number
		default:
			begun = true
			s.jsonCard(file, line.Number, text)
		}
	}
	decoder := json.NewDecoder(bytes.NewReader(gathered))
	if bytes.HasPrefix(gathered, []byte("[")) {
		_, _ = decoder.Token()
	}
	for line, counted := first, 0; decoder.More() && s.going(); {
		var raw json.RawMessage
		err := decoder.Decode(&raw)
		start := int(decoder.InputOffset()) - len(raw)
		line, counted = line+bytes.Count(gathered[counted:start], []byte("\n")), start
		if err != nil {
			s.give(CardInput{Place: file.Name, Err: file.Errorf(line, "not JSON from here on (%v); write one card to a line", err)})
			return
		}
		s.jsonCard(file, line, raw)
	}
}

func (s *cardSource) jsonCard(file *input.File, line int, text []byte) {
	found := CardInput{Place: fmt.Sprintf("%s:%d", file.Name, line)}
	if err := json.Unmarshal(text, &found.Card); errors.As(err, new(*json.SyntaxError)) {
		found.Err = file.Errorf(line, "not JSON (%v); each line must be one whole card", err)
	} else if err != nil {
		found.Err = file.Errorf(line, "%v", err)
	}
	if found.Card.ID = strings.TrimSpace(found.Card.ID); found.Card.ID == "" {
		stem, _, _ := strings.Cut(filepath.Base(file.Name), ".")
		found.Card.ID = fmt.Sprintf("%s-%d", strings.ReplaceAll(stem, " ", "-"), line)
	}
	s.give(found)
}

// cardHeadSize is how much of a file tells whether it has cards in their own shape.
const cardHeadSize = 64 << 10

// holdsCards reports whether a file is JSON in which an outermost object has "lines", as
// no document does.
func holdsCards(r *bufio.Reader, encoding string) bool {
	// A fault in reading is met again by whoever reads on.
	raw, _ := r.Peek(cardHeadSize)
	file, err := input.NewFile("", bytes.NewReader(raw), encoding)
	if err != nil {
		return false
	}
	head, _ := io.ReadAll(io.LimitReader(file, cardHeadSize))
	depth := 0
	for i := 0; i < len(head); i++ {
		switch head[i] {
		case '{':
			if i > 1 && head[i-1] == '\n' && !bytes.ContainsAny(head[max(i-3, 0):i], ",[") {
				depth = 0 // the line before may be cut short
			}
			depth++
		case '}':
			depth--
		case '<':
			if depth == 0 {
				return false
			}
		case '"':
			start := i + 1
			for i++; i < len(head) && head[i] != '"' && head[i] != '\n'; i++ {
				if head[i] == '\\' {
					i++
				}
			}
			if depth == 1 && i < len(head) && bytes.HasPrefix(bytes.TrimSpace(head[i+1:]), []byte(":")) && bytes.EqualFold(head[start:i], []byte("lines")) {
				return true
			}
		}
	}
	return false
}
