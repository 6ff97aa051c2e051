// Package input reads files as people save them: gzipped or not, in any common encoding, with any
// line ends. Everything that takes a user's text goes through it, so all behave alike.
package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"
)

// MaxTextSize is the most that ReadText holds in memory. Lines has no limit on the whole file.
const MaxTextSize = 1 << 30

// Error is a fault in a file, or in one line of it.
type Error struct {
	File string
	// Line counts from 1, and is 0 for a fault of the whole file.
	Line int
	Err  error
}

func (e *Error) Error() string {
	if e.Line > 0 {
		return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
	}
	return fmt.Sprintf("%s: %v", e.File, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// File is an open text file. Reading it gives UTF-8 with no byte order mark; bytes that are
// wrong for the file's encoding come out as invalid UTF-8, which Lines and Text report.
type File struct {
	io.Reader
	// Name is what messages call the file.
	Name   string
	closer io.Closer
}

// Open opens a path, or stdin for "-". An empty encoding is detected.
func Open(path string, stdin io.Reader, encoding string) (*File, error) {
	if path == "-" {
		if stdin == nil {
			stdin = os.Stdin
		}
		return NewFile("standard input", stdin, encoding)
	}
	raw, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Err: Explain(err)}
	}
	if info, err := raw.Stat(); err == nil && info.IsDir() {
		_ = raw.Close()
		return nil, &Error{File: path, Err: errors.New("this is a folder; name a file in it")}
	}
	file, err := NewFile(path, raw, encoding)
	if err != nil {
		_ = raw.Close()
		return nil, err
	}
	file.closer = raw
	return file, nil
}

// NewFile unpacks and decodes r, which messages call name. An empty encoding is detected.
func NewFile(name string, r io.Reader, encoding string) (*File, error) {
	unpacked, err := Gunzip(r)
	if err == nil {
		r, err = Decode(unpacked, encoding)
	}
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	return &File{Reader: r, Name: name}, nil
}

// Close closes what Open opened. It leaves standard input open.
func (f *File) Close() error {
	if f.closer == nil {
		return nil
	}
	return f.closer.Close()
}

// Errorf makes an Error for a line of this file.
func (f *File) Errorf(line int, format string, args ...any) error {
	return &Error{File: f.Name, Line: line, Err: fmt.Errorf(format, args...)}
}

// Text reads the rest of the file, which may be at most limit bytes. Every line end becomes "\n".
func (f *File) Text(limit int64) (string, error) {
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return "", &Error{File: f.Name, Err: Explain(err)}
	}
	if int64(len(data)) > limit {
		return "", f.Errorf(0, "larger than the limit of %d MiB; split it", limit>>20)
	}
	text := UnixLines(string(data))
	if at := firstInvalid(text); at >= 0 {
		return "", &Error{File: f.Name, Line: 1 + strings.Count(text[:at], "\n"), Err: ErrInvalidText}
	}
	return text, nil
}

// ReadText returns all the text of a path, or of stdin for "-". Every line end becomes "\n".
func ReadText(path string, stdin io.Reader, encoding string) (string, error) {
	file, err := Open(path, stdin, encoding)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	return file.Text(MaxTextSize)
}

// UnixLines turns "\r\n" and "\r" into "\n".
func UnixLines(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

func firstInvalid(text string) int {
	if utf8.ValidString(text) {
		return -1
	}
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\uFFFD") {
			return at
		}
	}
	return -1
}

// Gunzip returns r's bytes, unpacked if they are gzipped.
func Gunzip(r io.Reader) (*bufio.Reader, error) {
	buffered := bufio.NewReaderSize(r, sampleSize)
	head, err := buffered.Peek(3)
	if err != nil && err != io.EOF {
		return nil, Explain(err)
	}
	if !bytes.Equal(head, []byte{0x1f, 0x8b, 8}) {
		return buffered, nil
	}
	unpacked, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, Explain(err)
	}
	return bufio.NewReaderSize(unpacked, sampleSize), nil
}

// ErrTruncated is the cause when a file ends in the middle of something.
var ErrTruncated = errors.New("the file is cut short; copy or download it again")

// Explain words an error from opening or reading a file for the person who named the file.
func Explain(err error) error {
	var pathError *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return explained{err, "no such file or folder; check the path"}
	case errors.Is(err, fs.ErrPermission):
		return explained{err, "permission denied; let this user read it"}
	case errors.Is(err, io.ErrUnexpectedEOF):
		return ErrTruncated
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return explained{err, "the gzip data is damaged; copy or download it again"}
	case errors.As(err, &pathError):
		return pathError.Err
	}
	return err
}

type explained struct {
	cause   error
	message string
}

func (e explained) Error() string { return e.message }
func (e explained) Unwrap() error { return e.cause }
