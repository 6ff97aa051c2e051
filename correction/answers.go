package correction

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// answerCache remembers a wiki's answers, and appends each to a file of JSON Lines if it has one.
// Several wikis may share the file.
type answerCache struct {
	path, wiki string
	answers    map[string]Answer
	// torn says that the file ends in half a line, as after a crash.
	torn bool
}

type cachedAnswer struct {
	Wiki   string `json:"wiki"`
	Phrase string `json:"phrase"`
	Answer
}

func openAnswerCache(path, wiki string) (*answerCache, error) {
	c := &answerCache{path: path, wiki: wiki, answers: map[string]Answer{}}
	if path == "" {
		return c, nil
	}
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the suggester's cache: %w", err)
	}
	// A wrong path must not get answers appended to someone's text.
	if start := []byte(`{"wiki":`); !bytes.HasPrefix(start, data[:min(len(data), len(start))]) {
		return nil, fmt.Errorf("%s is not a cache of a suggester's answers; name a new file", path)
	}
	for line := range bytes.Lines(data) {
		var cached cachedAnswer
		if c.torn = !bytes.HasSuffix(line, []byte("\n")); json.Unmarshal(line, &cached) == nil && cached.Wiki == wiki {
			c.answers[cached.Phrase] = cached.Answer
		}
	}
	// Find out now whether it can be written.
	return c, c.append(nil)
}

func (c *answerCache) add(phrase string, answer Answer) error {
	if c.answers[phrase] = answer; c.path == "" {
		return nil
	}
	line, err := json.Marshal(cachedAnswer{c.wiki, phrase, answer})
	if err != nil {
		return err
	}
	if c.torn {
		line, c.torn = append([]byte("\n"), line...), false
	}
	return c.append(append(line, '\n'))
}

func (c *answerCache) append(data []byte) error {
	file, err := os.OpenFile(c.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err == nil {
		_, err = file.Write(data)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("the suggester's cache: %w", err)
	}
	return nil
}
