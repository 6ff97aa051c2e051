package indexer

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/util"
	segment "github.com/blevesearch/scorch_segment_api/v2"
	bolt "go.etcd.io/bbolt"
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

// inspect makes the checks that are quick enough for every opening. They come before scorch sees the
// files: when it cannot load a segment it logs a line, deletes the rest and starts from an older state.
func inspect(dir string) error {
	names, err := segmentNames(filepath.Join(dir, "root.bolt"))
	if err != nil {
		return err
	}
	room := int64(verifiedAtOpen)
	for _, name := range names {
		path := filepath.Join(dir, name)
		info, err := os.Stat(path)
		if err != nil {
			return err
		}
		whole := info.Size() <= room
		if whole {
			room -= info.Size()
		}
		if err := verifyFile(path, whole); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// segmentNames lists the files of the newest state in scorch's catalogue.
func segmentNames(catalogue string) (names []string, err error) {
	db, err := bolt.Open(catalogue, 0, &bolt.Options{ReadOnly: true, PreLoadFreelist: true, Timeout: time.Second})
	if err != nil {
		return nil, err
	}
	defer func() { _ = db.Close() }()
	err = db.View(func(tx *bolt.Tx) error {
		states := tx.Bucket(util.BoltSnapshotsBucket)
		if states == nil {
			return errors.New("its list of files is empty")
		}
		newest, _ := states.Cursor().Last()
		state := states.Bucket(newest)
		return state.ForEachBucket(func(key []byte) error {
			if name := state.Bucket(key).Get(util.BoltPathKey); name != nil {
				names = append(names, string(name))
			}
			return nil
		})
	})
	return names, err
}

func verifySegments(ctx context.Context, segments []*scorch.SegmentSnapshot) error {
	for _, s := range segments {
		if err := ctx.Err(); err != nil {
			return err
		}
		if persisted, ok := s.Segment().(segment.PersistedSegment); ok {
			if err := verifyFile(persisted.Path(), true); err != nil {
				return damaged(persisted.Path(), err)
			}
		}
	}
	return nil
}

// verifyFile checks how a segment file ends: with its version, and a CRC-32 that bleve writes and
// never reads. The second takes reading the whole file.
func verifyFile(path string, whole bool) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	var end struct{ Version, Checksum uint32 }
	err = binary.Read(io.NewSectionReader(file, max(0, info.Size()-8), 8), binary.BigEndian, &end)
	if err != nil || !slices.Contains(scorch.SupportedSegmentTypeVersions("zap"), end.Version) {
		return errors.New("the file is cut short or overwritten")
	}
	if !whole {
		return nil
	}
	sum := crc32.NewIEEE()
	if _, err := io.CopyN(sum, file, info.Size()-crc32.Size); err != nil {
		return err
	}
	if end.Checksum != sum.Sum32() {
		return errors.New("the file fails its checksum")
	}
	return nil
}
