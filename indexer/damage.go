package indexer

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"

	"github.com/blevesearch/bleve/v2/index/scorch"
	segment "github.com/blevesearch/scorch_segment_api/v2"
)

// verifiedAtOpen is how many bytes of segments are checksummed on every opening, about 2 ms of work.
// The rest is checked before it is merged, and by Verify.
const verifiedAtOpen = 8 << 20

func damaged(path string, cause error) error {
	return fmt.Errorf("%s: %w: %v", path, ErrDamaged, cause)
}

// guard runs code that reads index files. Bleve trusts them, and panics on one that is damaged or
// faults on one that was cut short under its memory map.
func guard(path string, read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(path, fmt.Errorf("%v", cause))
		}
	}()
	return read()
}

func smallSegments(segments []*scorch.SegmentSnapshot) []*scorch.SegmentSnapshot {
	var small []*scorch.SegmentSnapshot
	room := int64(verifiedAtOpen)
	for _, s := range segments {
		if size := s.FileSize(); size <= room {
			small, room = append(small, s), room-size
		}
	}
	return small
}

func verifySegments(ctx context.Context, segments []*scorch.SegmentSnapshot) error {
	for _, s := range segments {
		if err := ctx.Err(); err != nil {
			return err
		}
		if persisted, ok := s.Segment().(segment.PersistedSegment); ok {
			if err := verifyFile(persisted.Path()); err != nil {
				return damaged(persisted.Path(), err)
			}
		}
	}
	return nil
}

// verifyFile checks the CRC-32 that ends a segment file, which bleve writes and never reads.
func verifyFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	sum := crc32.NewIEEE()
	if _, err := io.CopyN(sum, file, info.Size()-crc32.Size); err != nil {
		return err
	}
	var written uint32
	if err := binary.Read(file, binary.BigEndian, &written); err != nil {
		return err
	}
	if written != sum.Sum32() {
		return errors.New("the file fails its checksum")
	}
	return nil
}
