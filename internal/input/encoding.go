package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// sampleSize is how much of a file decides its encoding.
const sampleSize = 64 << 10

// ErrInvalidText is the cause when some bytes are not text in the encoding of the rest.
var ErrInvalidText = errors.New("bytes that are not text in the file's encoding; save the file as UTF-8, or name its encoding with --encoding")

// CheckEncoding says whether name is empty or names an encoding.
func CheckEncoding(name string) error {
	if name == "" {
		return nil
	}
	_, err := lookUp(name)
	return err
}

func lookUp(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	switch strings.NewReplacer("-", "", "_", "", " ", "").Replace(label) {
	case "utf8sig", "utf8bom":
		label = "utf-8"
	case "utf16", "utf16le":
		label = "utf-16le"
	case "utf16be":
		label = "utf-16be"
	case "cp950", "big5":
		label = "big5"
	case "cp936", "gbk", "gb2312", "gb18030":
		label = "gb18030"
	case "cp932", "shiftjis":
		label = "shift_jis"
	case "cp949":
		label = "euc-kr"
	case "latin1", "windows1252":
		label = "windows-1252"
	}
	found, err := htmlindex.Get(label)
	if err != nil || found == encoding.Replacement {
		return nil, fmt.Errorf("unknown encoding %q; use one such as utf-8, utf-16, big5, gb18030, shift_jis or windows-1252", name)
	}
	return found, nil
}

// Decode turns r into UTF-8. A byte order mark decides the encoding; then name, if not empty;
// then the bytes themselves. Where those leave a doubt, reading fails and says so.
func Decode(r io.Reader, name string) (io.Reader, error) {
	return DecodeDeclared(r, name, "")
}

// DecodeDeclared is Decode for a file that states its own encoding, as XML does. Editors save
// such files in another encoding without touching the statement, so it is believed only where
// the bytes agree with it.
func DecodeDeclared(r io.Reader, name, declared string) (io.Reader, error) {
	source := bufio.NewReaderSize(r, sampleSize)
	head, err := source.Peek(1024)
	if err != nil && len(head) == 0 && err != io.EOF {
		return nil, Explain(err)
	}
	var rest io.Reader = source
	if err != nil {
		// Peek has taken the error, which belongs after the bytes that came before it.
		rest = io.MultiReader(bytes.NewReader(head), failingReader{err})
		source = bufio.NewReaderSize(rest, sampleSize)
		rest = source
	}
	if marked, size := byteOrderMark(head); marked != nil {
		_, _ = source.Discard(size) // The mark is in the buffer.
		return decodeWith(rest, marked), nil
	}
	if name != "" {
		named, err := lookUp(name)
		if err != nil {
			return nil, err
		}
		return decodeWith(rest, named), nil
	}
	if wide := unmarkedUTF16(head); wide != nil {
		return decodeWith(rest, wide), nil
	}
	return &detectingReader{source: source, declared: declared}, nil
}

func byteOrderMark(head []byte) (encoding.Encoding, int) {
	for _, mark := range []struct {
		bytes    string
		encoding encoding.Encoding
	}{
		{"\xef\xbb\xbf", unicode.UTF8},
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", utf16LE()},
		{"\xfe\xff", utf16BE()},
		{"\x84\x31\x95\x33", simplifiedchinese.GB18030},
	} {
		if bytes.HasPrefix(head, []byte(mark.bytes)) {
			return mark.encoding, len(mark.bytes)
		}
	}
	return nil, 0
}

func utf16LE() encoding.Encoding { return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM) }
func utf16BE() encoding.Encoding { return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM) }

func decodeWith(r io.Reader, from encoding.Encoding) io.Reader {
	switch from {
	case unicode.UTF8:
		return r
	case utf16LE(), utf16BE():
		return transform.NewReader(r, from.NewDecoder())
	}
	return transform.NewReader(r, strictDecoder{from.NewDecoder()})
}

// strictDecoder leaves invalid UTF-8 where a decoder would put U+FFFD, so that a fault is seen
// and reported by its line instead of being stored.
type strictDecoder struct{ transform.Transformer }

func (d strictDecoder) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	nDst, nSrc, err = d.Transformer.Transform(dst, src, atEOF)
	const replacementInGB18030 = "\x84\x31\xa4\x37"
	if bytes.Contains(src[:nSrc], []byte(replacementInGB18030)) {
		return nDst, nSrc, err
	}
	for out := dst[:nDst]; ; {
		at := bytes.Index(out, []byte("\uFFFD"))
		if at < 0 {
			return nDst, nSrc, err
		}
		out = out[at+copy(out[at:], "\xff\xff\xff"):]
	}
}

// detectingReader passes ASCII through, which all the encodings share, and chooses at the first
// byte that is not. A sheet whose first Chinese name is in row 5,000 is still read rightly.
type detectingReader struct {
	source   *bufio.Reader
	declared string
	decoded  io.Reader
	last     byte
}

func (d *detectingReader) Read(p []byte) (int, error) {
	if d.decoded != nil {
		return d.decoded.Read(p)
	}
	if _, err := d.source.Peek(1); err != nil || len(p) == 0 {
		return 0, err
	}
	ready, _ := d.source.Peek(min(len(p), d.source.Buffered()))
	n := 0
	for n < len(ready) && ready[n] < utf8.RuneSelf {
		n++
	}
	if n > 0 {
		d.last = ready[n-1]
		return d.source.Read(p[:n])
	}
	sample, readErr := d.source.Peek(sampleSize)
	var rest io.Reader = d.source
	if readErr != nil {
		rest = io.MultiReader(bytes.NewReader(sample), failingReader{readErr})
	}
	if found, err := detect(d.last, sample, d.declared); err != nil {
		d.decoded = failingReader{err}
	} else {
		d.decoded = decodeWith(rest, found)
	}
	return d.decoded.Read(p)
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
