package indexer

// A probe is answered once a segment, so searching wants few of them; but scorch's own merger
// rewrites every entry several times over during an import. Here an import lets segments pile up
// and merges them once, and a few new pages never cause a large segment to be rewritten.

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/index/scorch/mergeplan"
)

const (
	// tinySegment is the size, in entries, below which merging takes no time to speak of.
	tinySegment = 64
	// fullSegment is the size from which a segment is left alone, which bounds a merge's memory.
	fullSegment = 1 << 20

	// Changes come without Compact too: Apply merges when there are this many.
	maxTinySegments = 8
	maxSegments     = 64
)

// A mergePolicy is given the sizes of the segments, rising, and says how many of the first to merge.
type mergePolicy func(sizes []int64) int

// crowded merges only what has piled up.
func crowded(sizes []int64) int {
	if len(sizes) >= maxSegments {
		// Of one size, near enough: those that earlier merges made wait for more of their kind.
		alike, _ := slices.BinarySearch(sizes, 2*sizes[len(sizes)/2]+1)
		return alike
	}
	if tiny, _ := slices.BinarySearch(sizes, tinySegment); tiny >= maxTinySegments {
		return tiny
	}
	return 0
}

// tidy leaves each segment over four times as large as all the smaller ones together.
func tidy(sizes []int64) int {
	count, smaller := 0, int64(0)
	for i, size := range sizes {
		if size < tinySegment || size <= 4*smaller {
			count = i + 1
		}
		if smaller += size; smaller >= 2*fullSegment {
			break
		}
	}
	return count
}

func (g *generation) compact(ctx context.Context) error {
	g.writing.Lock()
	defer g.writing.Unlock()
	return g.merge(ctx, tidy)
}

func (g *generation) merge(ctx context.Context, policy mergePolicy) error {
	count, total, err := g.plan(ctx, policy)
	if err != nil || count < 2 {
		return err
	}
	if err := g.watch(func() error { return g.scorch.ForceMerge(ctx, mergeSmallest(count, total)) }); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return g.settle()
}

// plan says how many segments to merge, of how many. It verifies those, since a merge would give
// their damage a fresh checksum.
func (g *generation) plan(ctx context.Context, policy mergePolicy) (count, total int, err error) {
	v, err := g.view()
	if err != nil {
		return 0, 0, err
	}
	defer v.release()
	segments := slices.SortedFunc(slices.Values(v.segments()), func(a, b *scorch.SegmentSnapshot) int {
		return cmp.Compare(a.LiveSize(), b.LiveSize())
	})
	var sizes []int64
	for _, s := range segments {
		if s.LiveSize() < fullSegment {
			sizes = append(sizes, s.LiveSize())
		}
	}
	if count = policy(sizes); count < 2 {
		return 0, len(segments), ctx.Err()
	}
	return count, len(segments), verifySegments(ctx, segments[:count])
}

// mergeSmallest steers scorch's planner to one merge, of the count smallest segments.
func mergeSmallest(count, total int) *mergeplan.MergePlanOptions {
	options := mergeplan.SingleSegmentMergePlanOptions
	options.SegmentsPerMergeTask = count
	options.CalcBudget = func(int64, int64, *mergeplan.MergePlanOptions) int { return total - count + 1 }
	options.ScoreSegments = func(roster []mergeplan.Segment, _ *mergeplan.MergePlanOptions) float64 {
		score := float64(count-len(roster)) * float64(options.MaxSegmentSize)
		for _, s := range roster {
			score += float64(s.LiveSize())
		}
		return score
	}
	return &options
}

// settle waits until a merge is on disk and the files it replaced are gone. Scorch removes them
// only after some later write; those that a long scan still holds are left to one.
func (g *generation) settle() error {
	for pause := time.Millisecond; pause < 200*time.Millisecond; pause *= 2 {
		if err := g.stampFormat(); err != nil {
			return err
		}
		time.Sleep(pause)
		v, err := g.view()
		if err != nil {
			return err
		}
		needed := len(v.segments())
		v.release()
		if segmentFiles(g.dir) <= needed {
			break
		}
	}
	return nil
}

func segmentFiles(dir string) int {
	count := 0
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".zap" {
			count++
		}
	}
	return count
}
