package indexer

import (
	"cmp"
	"context"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/blevesearch/bleve/v2/index/scorch"
	segment "github.com/blevesearch/scorch_segment_api/v2"
)

// view is a generation at one moment. The zero view is an empty index.
type view struct {
	dir      string
	snapshot *scorch.IndexSnapshot
}

func (g *generation) view() (view, error) {
	reader, err := g.scorch.Reader()
	if err != nil {
		return view{}, err
	}
	return view{dir: g.dir, snapshot: reader.(*scorch.IndexSnapshot)}, nil
}

func (v view) release() {
	if v.snapshot != nil {
		_ = v.snapshot.Close() // it can only fail to unmap a file that is no longer wanted
	}
}

func (v view) segments() []*scorch.SegmentSnapshot {
	if v.snapshot == nil {
		return nil
	}
	return v.snapshot.Segments()
}

func (v view) internal(key string) string {
	if v.snapshot == nil {
		return ""
	}
	return string(v.snapshot.Internal()[key])
}

// selections calls use with each segment's selected documents, which are only valid during the call.
func (v view) selections(ctx context.Context, p Probe, use func(segment.Segment, *roaring.Bitmap) error) error {
	selector := newSelector(p)
	defer selector.release()
	for _, s := range v.segments() {
		if err := ctx.Err(); err != nil {
			return err
		}
		var selected *roaring.Bitmap
		err := v.guard(func() (err error) {
			selected, err = selector.selectIn(s)
			return err
		})
		if err == nil && !selected.IsEmpty() {
			err = use(s.Segment(), selected)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// guard takes any failure of read for damage: all it can do is decode mapped files.
func (v view) guard(read func() error) error {
	return guard(v.dir, func() error {
		if err := read(); err != nil {
			return damaged(v.dir, err)
		}
		return nil
	})
}

func (v view) count(ctx context.Context, p Probe) (int, error) {
	count := 0
	err := v.selections(ctx, p, func(_ segment.Segment, selected *roaring.Bitmap) error {
		return v.guard(func() error {
			count += int(selected.GetCardinality())
			return nil
		})
	})
	return count, err
}

func (v view) scan(ctx context.Context, p Probe, visit Visit) error {
	reader := newEntryReader(v)
	return v.selections(ctx, p, func(s segment.Segment, selected *roaring.Bitmap) error {
		var numbers []uint32
		if err := v.guard(func() error { numbers = selected.ToArray(); return nil }); err != nil {
			return err
		}
		for _, number := range numbers {
			if err := reader.visit(ctx, s, number, visit); err != nil {
				return err
			}
		}
		return nil
	})
}

// place is where an entry lies.
type place struct {
	key     int64
	segment segment.Segment
	number  uint32
}

func (v view) first(ctx context.Context, p Probe, n int, visit Visit) error {
	if n <= 0 {
		return ctx.Err()
	}
	var lowest []place
	trim := func() {
		slices.SortFunc(lowest, func(a, b place) int { return cmp.Compare(a.key, b.key) })
		lowest = lowest[:min(n, len(lowest))]
	}
	err := v.selections(ctx, p, func(s segment.Segment, selected *roaring.Bitmap) error {
		return v.guard(func() error {
			trimmed := false
			for numbers := selected.Iterator(); numbers.HasNext(); {
				number := numbers.Next()
				id, err := s.DocID(uint64(number))
				if err != nil {
					return err
				}
				if key := decodeKey(id); !trimmed || key < lowest[n-1].key {
					lowest = append(lowest, place{key, s, number})
				}
				if len(lowest)/2 > n {
					trim()
					trimmed = true
				}
			}
			return nil
		})
	})
	if err != nil {
		return err
	}
	trim()
	reader := newEntryReader(v)
	for _, at := range lowest {
		if err := reader.visit(ctx, at.segment, at.number, visit); err != nil {
			return err
		}
	}
	return nil
}

// entryReader copies one entry at a time out of its segment, so that a visitor runs outside the
// guard and a panic of its own is not taken for damage.
type entryReader struct {
	view    view
	key     int64
	sealed  []byte
	collect segment.StoredFieldValueVisitor
}

func newEntryReader(v view) *entryReader {
	r := &entryReader{view: v}
	r.collect = func(name string, _ byte, value []byte, _ []uint64) bool {
		if name == idField {
			r.key = decodeKey(value)
		} else {
			r.sealed = append(r.sealed, value...)
		}
		return true // always: zapx returns its buffer to a pool twice when stopped at the id
	}
	return r
}

func (r *entryReader) visit(ctx context.Context, s segment.Segment, number uint32, visit Visit) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var body []byte
	err := r.view.guard(func() (err error) {
		r.sealed = r.sealed[:0]
		if err = s.VisitStoredFields(uint64(number), r.collect); err == nil {
			body, err = unseal(r.key, r.sealed)
		}
		return err
	})
	if err != nil {
		return err
	}
	return visit(r.key, body)
}
