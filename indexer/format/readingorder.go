package format

// Some engines give lines in no useful order, and some give vertical columns from left to right.
// Both are mended by one method, which for vertical print works on the page turned a quarter to
// the left, where columns are rows. Lines are gathered into rows. A run of rows with a gutter
// through it, and running text on both sides, is read one side after the other; anything else,
// such as a form or a table, is read row by row.

import (
	"cmp"
	"slices"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// maxOrderedLines bounds the search for gutters, which at worst takes quadratic time.
const maxOrderedLines = 5000

// placedLine has the box as it stands on the turned page.
type placedLine struct {
	line   draftLine
	box    ocr.Box
	length int
}

// inReadingOrder orders lines by where they stand.
func inReadingOrder(lines []draftLine) []draftLine {
	vertical := 0
	for _, line := range lines {
		switch length, _ := line.length(); {
		case line.extent() == ocr.Box{}:
			return lines
		case line.isVertical():
			vertical += length
		case length > 1:
			vertical -= length
		}
	}
	placed := make([]placedLine, len(lines))
	for i, line := range lines {
		box := line.extent()
		if vertical > 0 {
			box = ocr.Box{box[top], -box[right], box[bottom], -box[left]}
		}
		length, _ := line.length()
		placed[i] = placedLine{line, box, length}
	}
	ordered := make([]draftLine, 0, len(lines))
	for _, p := range orderBlock(placed, 0) {
		ordered = append(ordered, p.line)
	}
	return ordered
}

func orderBlock(lines []placedLine, depth int) []placedLine {
	const maxColumns = 20
	rows := rowsOf(lines)
	if len(lines) > maxOrderedLines || depth > maxColumns {
		return slices.Concat(rows...)
	}
	var ordered []placedLine
	for len(rows) > 0 {
		count, gutter := rowsBesideGutter(rows)
		run := slices.Concat(rows[:count]...)
		var before, after []placedLine
		for _, line := range run {
			if middle(line.box[left], line.box[right]) < gutter {
				before = append(before, line)
			} else {
				after = append(after, line)
			}
		}
		if runningText(before) && runningText(after) {
			run = append(orderBlock(before, depth+1), orderBlock(after, depth+1)...)
		}
		ordered, rows = append(ordered, run...), rows[count:]
	}
	return ordered
}

func middle(a, b float64) float64 { return (a + b) / 2 }

// rowsOf gathers lines that stand side by side, each row from its start.
func rowsOf(lines []placedLine) [][]placedLine {
	level := func(line placedLine) float64 { return middle(line.box[top], line.box[bottom]) }
	slices.SortStableFunc(lines, func(a, b placedLine) int { return cmp.Compare(level(a), level(b)) })
	var rows [][]placedLine
	for start, end := 0, 1; start < len(lines); end++ {
		if end == len(lines) || level(lines[end])-level(lines[start]) > min(boxHeight(lines[start].box), boxHeight(lines[end].box))/2 {
			rows = append(rows, lines[start:end])
			start = end
		}
	}
	for _, row := range rows {
		slices.SortStableFunc(row, func(a, b placedLine) int { return cmp.Compare(a.box[left], b.box[left]) })
	}
	return rows
}

// rowsBesideGutter counts the rows from the first that leave a strip empty, and says where it is.
func rowsBesideGutter(rows [][]placedLine) (count int, gutter float64) {
	var covered [][2]float64
	count = 1
	for i, row := range rows {
		for _, line := range row {
			// Detectors pad their boxes, so those of two columns may touch.
			padding := min(boxHeight(line.box), boxWidth(line.box)) / 8
			covered = append(covered, [2]float64{line.box[left] + padding, line.box[right] - padding})
		}
		slices.SortFunc(covered, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
		merged := covered[:1]
		for _, stretch := range covered[1:] {
			if last := &merged[len(merged)-1]; stretch[0] <= last[1] {
				last[1] = max(last[1], stretch[1])
			} else {
				merged = append(merged, stretch)
			}
		}
		// The first row may hold one column's line alone, if the other starts a little lower.
		if covered = merged; len(covered) > 1 {
			count, gutter = i+1, middle(covered[0][1], covered[1][0])
		} else if i > 0 {
			break
		}
	}
	return count, gutter
}

// runningText is true of two or more lines that are mostly longer than a label or a cell.
func runningText(lines []placedLine) bool {
	long := 0
	for _, line := range lines {
		if line.length >= 5 && boxWidth(line.box) >= 4*boxHeight(line.box) {
			long++
		}
	}
	return long >= 2 && 3*long >= 2*len(lines)
}

// mendColumns keeps the engine's order, but for runs of vertical lines that go from left to right.
func mendColumns(lines []draftLine) []draftLine {
	inRun := func(line draftLine) bool {
		length, _ := line.length()
		return line.isVertical() || length <= 1
	}
	for start := 0; start < len(lines); start++ {
		end, rightwards := start, 0
		var previous ocr.Box
		for ; end < len(lines) && inRun(lines[end]); end++ {
			if box := lines[end].extent(); lines[end].isVertical() {
				rightwards += step(previous, box)
				previous = box
			}
		}
		if rightwards > 0 {
			copy(lines[start:], inReadingOrder(lines[start:end]))
		}
		start = end
	}
	return lines
}

// step is 1 if a column stands beside the one before on its right, and -1 if on its left.
func step(from, to ocr.Box) int {
	switch centre := middle(to[left], to[right]); {
	case from == ocr.Box{} || min(from[bottom], to[bottom]) <= max(from[top], to[top]):
		return 0
	case centre > from[right]:
		return 1
	case centre < from[left]:
		return -1
	}
	return 0
}
