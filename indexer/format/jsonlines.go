package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// recordSink takes each record of a file, or the fault that stands in its place.
type recordSink func(line int, r record, err error)

// takeRecord is the recordSink of files whose records are documents.
func (j *job) takeRecord(line int, r record, err error) {
	if err != nil {
		j.problem(line, err)
	} else {
		j.record(line, r)
	}
}

func scanJSONLines(j *job, take recordSink) error {
	text, err := j.text()
	if err != nil {
		return err
	}
	parser := objectParser{options: j.options}
	for line, err := range text.Lines() {
		var r record
		if err == nil {
			if len(bytes.Trim(line.Bytes, " \t\x1a\u00a0\u3000")) == 0 {
				continue
			}
			if r, err = parser.parse(bytes.TrimSpace(line.Bytes)); err != nil && bytes.Contains(line.Bytes, []byte("NaN")) {
				r, err = parser.parse(withoutNaN(bytes.TrimSpace(line.Bytes)))
			}
		}
		take(line.Number, r, err)
	}
	return nil
}

var stringOrNaN = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN`)

// withoutNaN puts null for the NaN that Python writes for a data frame's empty cell.
func withoutNaN(object []byte) []byte {
	return stringOrNaN.ReplaceAllFunc(object, func(found []byte) []byte {
		if found[0] == '"' {
			return found
		}
		return []byte("null")
	})
}

// scanJSON reads an array of objects, an object that wraps such an array, or objects one after
// another however they are indented. Only one object is held at a time.
func scanJSON(j *job, take recordSink) error {
	wrapped := wrapsList(j.content.headText(j.options.Encoding), j.options.Columns)
	text, err := j.text()
	if err != nil {
		return err
	}
	stream := newJSONStream(text)
	parser := objectParser{options: j.options}
	for {
		depth := stream.StackDepth()
		container, _ := stream.StackIndex(depth)
		switch kind := stream.PeekKind(); {
		case kind == ']' || kind == '}' || kind == '[' && container != '[' || kind == '{' && wrapped && depth == 0:
			_, err = stream.ReadToken()
		case container == '{':
			if _, err = stream.ReadToken(); err == nil && stream.PeekKind() != '[' {
				_, err = stream.value()
			}
		default:
			var object jsontext.Value
			if object, err = stream.value(); err == nil && (container != '[' || depth == 1 || object.Kind() == '{') {
				r, fault := parser.parse(object)
				if !utf8.Valid(object) {
					fault = input.ErrInvalidText
				}
				take(stream.line()-bytes.Count(object, []byte("\n")), r, fault)
			}
		}
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return stream.explain(err)
		}
	}
}

// wrapsList reports whether JSON starts as an object that has no text, but a list of objects.
func wrapsList(head string, columns Columns) bool {
	decoder := jsontext.NewDecoder(strings.NewReader(head), lenientJSON())
	if token, err := decoder.ReadToken(); err != nil || token.Kind() != '{' {
		return false
	}
	for decoder.PeekKind() == '"' {
		token, _ := decoder.ReadToken()
		key := token.String()
		if columns.find([]string{key}).has(textRole) && decoder.PeekKind() != '[' || key == "candidates" {
			return false
		}
		rest := strings.TrimLeft(head[decoder.InputOffset():], " \t\n:")
		if list, found := strings.CutPrefix(rest, "["); found && strings.HasPrefix(strings.TrimSpace(list), "{") &&
			oneOf(plainName(key), "documents docs data items records rows results articles entries") {
			return true
		}
		if decoder.SkipValue() != nil {
			break
		}
	}
	return false
}

// jsonStream is a decoder that knows its line and limits the size of a value.
type jsonStream struct {
	*jsontext.Decoder
	source io.Reader
	// lineEnds counts those read from source; sinceValue counts the bytes since the last value.
	lineEnds, sinceValue int
}

func newJSONStream(source io.Reader) *jsonStream {
	stream := &jsonStream{source: source}
	stream.Decoder = jsontext.NewDecoder(stream, lenientJSON())
	return stream
}

func (s *jsonStream) Read(p []byte) (int, error) {
	if s.sinceValue > input.MaxLineSize {
		return 0, fmt.Errorf("a JSON value is %w", tooLarge(input.MaxLineSize))
	}
	n, err := s.source.Read(p[:min(len(p), headSize)])
	s.lineEnds += bytes.Count(p[:n], []byte("\n"))
	s.sinceValue += n
	return n, err
}

func (s *jsonStream) value() (jsontext.Value, error) {
	s.sinceValue = 0
	return s.ReadValue()
}

func (s *jsonStream) line() int { return 1 + s.lineEnds - bytes.Count(s.UnreadBuffer(), []byte("\n")) }

func (s *jsonStream) explain(err error) error {
	line := s.line()
	var syntax *jsontext.SyntacticError
	if errors.As(err, &syntax) {
		unread := s.UnreadBuffer()
		line += bytes.Count(unread[:max(0, min(int64(len(unread)), syntax.ByteOffset-s.InputOffset()))], []byte("\n"))
	} else if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return atLine(line, explainJSON(err))
}
