package input

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"slices"
	"unicode/utf8"
)

// MaxLineSize is the longest line, and so the largest JSON Lines document.
const MaxLineSize = 128 << 20

// Line is one line without its end.
type Line struct {
	// Number counts from 1.
	Number int
	// Bytes is valid UTF-8. It is overwritten by the next line.
	Bytes []byte
}

// Text copies the line.
func (l Line) Text() string { return string(l.Bytes) }

// Lines streams the file's lines, empty ones too. They may end in "\n", "\r\n" or "\r".
//
// An error is an *Error. One that spoils only its line is followed by the next line; after any
// other the sequence ends.
func (f *File) Lines() iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		splitter := lineSplitter{source: f, buffer: make([]byte, 0, sampleSize)}
		for number := 1; ; number++ {
			data, err := splitter.next()
			line := Line{Number: number}
			switch {
			case err == io.EOF:
				return
			case err != nil:
				yield(line, &Error{File: f.Name, Line: number, Err: Explain(err)})
				return
			case !utf8.Valid(data):
				err = &Error{File: f.Name, Line: number, Err: ErrInvalidText}
			default:
				// Files joined with cat keep each part's byte order mark.
				line.Bytes = bytes.TrimPrefix(data, []byte("\uFEFF"))
			}
			if !yield(line, err) {
				return
			}
		}
	}
}

// lineSplitter differs from bufio.Scanner in that it takes a lone "\r" as a line end, looks at
// each byte once, and does not pass off the stump before a read error as a line.
type lineSplitter struct {
	source  io.Reader
	buffer  []byte
	start   int
	afterCR bool
	err     error
}

func (s *lineSplitter) next() ([]byte, error) {
	for searched := 0; ; {
		if s.afterCR && s.start < len(s.buffer) {
			s.afterCR = false
			if s.buffer[s.start] == '\n' {
				s.start++
			}
		}
		rest := s.buffer[s.start:]
		if end := lineEnd(rest[searched:]); end >= 0 {
			end += searched
			s.afterCR = rest[end] == '\r'
			s.start += end + 1
			return rest[:end], nil
		}
		searched = len(rest)
		switch {
		case len(rest) > MaxLineSize:
			return nil, fmt.Errorf("a line is longer than the limit of %d MiB; split it", MaxLineSize>>20)
		case s.err == io.EOF && len(rest) > 0:
			s.start = len(s.buffer)
			return rest, nil
		case s.err != nil:
			return nil, s.err
		}
		s.fill()
	}
}

func (s *lineSplitter) fill() {
	if s.start > 0 {
		s.buffer = s.buffer[:copy(s.buffer, s.buffer[s.start:])]
		s.start = 0
	}
	if len(s.buffer) == cap(s.buffer) {
		s.buffer = slices.Grow(s.buffer, len(s.buffer))
	}
	var n int
	n, s.err = s.source.Read(s.buffer[len(s.buffer):min(cap(s.buffer), len(s.buffer)+sampleSize)])
	s.buffer = s.buffer[:len(s.buffer)+n]
}

func lineEnd(data []byte) int {
	feed := bytes.IndexByte(data, '\n')
	if feed >= 0 {
		data = data[:feed]
	}
	if carriage := bytes.IndexByte(data, '\r'); carriage >= 0 {
		return carriage
	}
	return feed
}
