package format

import (
	"fmt"
	"io"
)

// The limits are listed in docs/formats.md. JSON Lines, sheets and TREC files stream, and have no
// limit on the whole file.
const (
	// maxTextSize is twenty times the text of War and Peace.
	maxTextSize = 64 << 20
	// maxFileSize allows ABBYY XML of a 1,000-page book, at about 1.5 MB a page.
	maxFileSize = 2 << 30
	maxPages    = 20_000
	// maxImageBytes bounds the page images of one document, which are held together.
	maxImageBytes = 1 << 30

	maxPackedDepth = 3
	maxMembers     = 1_000_000
	// Packed data may grow to unpackAllowance plus unpackRatio times its size. ABBYY XML, the most
	// repetitive of the formats, packs about 25 to 1.
	unpackAllowance = 256 << 20
	unpackRatio     = 200
)

var errUnpackedSize = fmt.Errorf("unpacks to more than the limit of %d MiB plus %d times its size; if it is sound, unpack it and index the result",
	unpackAllowance>>20, unpackRatio)

func unpackLimit(packedSize int64) int64 { return unpackAllowance + unpackRatio*packedSize }

func tooLarge(limit int64) error {
	return fmt.Errorf("larger than the limit of %d MiB; split it", limit>>20)
}

// guardedReader counts what it reads, and fails as soon as check does.
type guardedReader struct {
	source io.Reader
	count  int64
	check  func(count int64) error
}

func (r *guardedReader) Read(p []byte) (int, error) {
	if err := r.check(r.count); err != nil {
		return 0, err
	}
	n, err := r.source.Read(p)
	r.count += int64(n)
	return n, err
}

// limited is io.LimitReader with an error in place of a silent end.
func limited(r io.Reader, limit int64) io.Reader {
	return &guardedReader{source: r, check: func(count int64) error {
		if count > limit {
			return tooLarge(limit)
		}
		return nil
	}}
}
