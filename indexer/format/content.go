package format

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// headSize is how much of a file tells its format.
const headSize = 64 << 10

// content is an open file. Reading it gives its bytes, gunzipped if need be.
type content struct {
	*bufio.Reader
	file *file
	raw  io.ReadCloser
	// packed counts the bytes taken from raw.
	packed  *guardedReader
	gzipped bool
	spool   *os.File
	// whole is kept by randomAccess, which can copy a stream only once.
	whole *io.SectionReader
}

func openContent(ctx context.Context, f *file) (*content, error) {
	if f.opened != nil {
		return f.opened, nil
	}
	raw, err := f.open()
	if err != nil {
		return nil, input.Explain(err)
	}
	c := &content{file: f, raw: raw, packed: &guardedReader{source: raw, check: func(int64) error { return ctx.Err() }}}
	buffered := bufio.NewReaderSize(c.packed, headSize)
	if c.Reader, err = input.Gunzip(buffered); err != nil {
		c.close()
		return nil, err
	}
	if c.gzipped = c.Reader != buffered; c.gzipped {
		c.Reader = bufio.NewReaderSize(&guardedReader{source: c.Reader, check: c.checkUnpacked}, headSize)
	}
	return c, nil
}

func (c *content) checkUnpacked(count int64) error {
	if count > unpackLimit(c.packed.count) {
		return errUnpackedSize
	}
	return nil
}

func (c *content) close() {
	_ = c.raw.Close()
	if c.spool != nil {
		_ = c.spool.Close()
		_ = os.Remove(c.spool.Name())
	}
}

// head is the first bytes, as far as they can be read. A fault is met again by whoever reads on.
func (c *content) head() []byte {
	head, _ := c.Peek(headSize)
	return head
}

// headText is the head as text, as well as that can be done.
func (c *content) headText(encoding string) string {
	head := c.head()
	if decoded, err := input.DecodeDeclared(bytes.NewReader(head), encoding, declaredEncoding(head)); err == nil {
		if text, err := io.ReadAll(decoded); err == nil {
			head = text
		}
	}
	return input.UnixLines(strings.ToValidUTF8(string(head), "?"))
}

var encodingStatement = regexp.MustCompile(`(?i)<(?:\?xml|meta)\s[^>]*(?:encoding|charset)\s*=\s*["']?([\w-]+)`)

func declaredEncoding(head []byte) string {
	if found := encodingStatement.FindSubmatch(head[:min(len(head), 1024)]); found != nil {
		return string(found[1])
	}
	return ""
}

// text decodes the content.
func (c *content) text(encoding string) (*input.File, error) {
	decoded, err := input.DecodeDeclared(c.Reader, encoding, declaredEncoding(c.head()))
	return &input.File{Reader: decoded, Name: c.file.path}, err
}

// randomAccess is for the formats that cannot be read from start to end. What is not a plain file
// is copied to a temporary one, up to limit bytes.
func (c *content) randomAccess(limit int64) (whole *io.SectionReader, err error) {
	at, seekable := c.raw.(io.ReaderAt)
	switch {
	case c.whole != nil:
	case c.file.size > limit:
		return nil, tooLarge(limit)
	case seekable && !c.gzipped && !c.file.stream:
		c.whole = io.NewSectionReader(at, 0, c.file.size)
	default:
		c.whole, err = c.spooled(limited(c.Reader, limit))
	}
	return c.whole, err
}

// spooled returns what it could copy from r even when it also returns an error.
func (c *content) spooled(r io.Reader) (*io.SectionReader, error) {
	spool, err := os.CreateTemp("", "ocrsearch-*")
	if err != nil {
		return nil, errors.New("no temporary file could be made: " + err.Error())
	}
	c.spool = spool
	// Where an open file can be removed, it is then gone however the process ends.
	_ = os.Remove(spool.Name())
	size, err := io.Copy(spool, r)
	return io.NewSectionReader(spool, 0, size), input.Explain(err)
}
