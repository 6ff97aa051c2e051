package store

import (
	"slices"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// maxDifferences bounds the search at 4 MB. Texts further apart count as one replacement.
const maxDifferences = 1000

// piece replaces a span of the old text.
type piece struct {
	ocr.Span
	text string
}

// difference finds the least that must be replaced to turn one text into another, so that a line
// typed again gives corrections only where it differs, and boxes stay with their characters.
// It is Myers's O(ND) algorithm, over characters.
func difference(from, to string) []piece {
	a, b := []rune(from), []rune(to)
	offsets := make([]int, 0, len(a)+1)
	for offset := range from {
		offsets = append(offsets, offset)
	}
	offsets = append(offsets, len(from))

	var pieces []piece
	x, y := 0, 0
	for _, run := range append(commonRuns(a, b), commonRun{len(a), len(b), 0}) {
		if run.x > x || run.y > y {
			pieces = append(pieces, piece{ocr.Span{Start: offsets[x], End: offsets[run.x]}, string(b[y:run.y])})
		}
		x, y = run.x+run.length, run.y+run.length
	}
	return pieces
}

// commonRun says that a[x:x+length] is b[y:y+length].
type commonRun struct{ x, y, length int }

func commonRuns(a, b []rune) []commonRun {
	// reach[d][i] is the furthest x on the diagonal x-y = 2i-d after d differences.
	var reach [][]int32
	// step gives where a path enters that diagonal, and the index that it came from.
	step := func(d, i int) (x, previous int) {
		switch {
		case d == 0:
			return 0, 0
		case i == 0 || i < d && reach[d-1][i-1] < reach[d-1][i]:
			return int(reach[d-1][i]), i
		default:
			return int(reach[d-1][i-1]) + 1, i - 1
		}
	}
	for d := 0; d <= maxDifferences; d++ {
		reach = append(reach, make([]int32, d+1))
		for i := range d + 1 {
			x, _ := step(d, i)
			y := x - (2*i - d)
			for x < len(a) && y < len(b) && a[x] == b[y] {
				x, y = x+1, y+1
			}
			reach[d][i] = int32(x)
			if x < len(a) || y < len(b) {
				continue
			}
			var runs []commonRun
			for ; d >= 0; d-- {
				start, previous := step(d, i)
				if length := int(reach[d][i]) - start; length > 0 {
					runs = append(runs, commonRun{start, start - (2*i - d), length})
				}
				i = previous
			}
			slices.Reverse(runs)
			return runs
		}
	}
	return nil
}
