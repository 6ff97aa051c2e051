package card

import (
	"cmp"
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// frame is a box as a reader meets it, so that vertical print needs no rules of its own: start and
// end lie along the line, top and bottom across the lines.
type frame struct{ start, end, top, bottom float64 }

func (p *piece) frame(vertical bool) frame {
	if vertical {
		return frame{p.box[1], p.box[3], -p.box[2], -p.box[0]}
	}
	return frame{p.box[0], p.box[2], p.box[1], p.box[3]}
}

// upright orders a box's corners. A box with no area, or with a number that is none, is no box.
func upright(b ocr.Box) ocr.Box {
	b = ocr.Box{min(b[0], b[2]), min(b[1], b[3]), max(b[0], b[2]), max(b[1], b[3])}
	if area := (b[2] - b[0]) * (b[3] - b[1]); !(area > 0 && area < 1e18) {
		return ocr.Box{}
	}
	return b
}

func around(a, b ocr.Box) ocr.Box {
	return ocr.Box{min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])}
}

// runsDown reports whether a box of so many characters is a column.
func runsDown(b ocr.Box, characters int) bool { return characters > 1 && b[3]-b[1] > 1.4*(b[2]-b[0]) }

// layOut finds which way the card and each line run, and puts the lines in reading order.
func (s *sheet) layOut(c Card) {
	lean, boxed := 0.0, 0
	for _, p := range s.pieces {
		width, height := p.box[2]-p.box[0], p.box[3]-p.box[1]
		p.vertical = runsDown(p.box, len(p.cells))
		if p.box != (ocr.Box{}) {
			boxed++
			lean += height - width
			s.width, s.height = max(s.width, p.box[2]), max(s.height, p.box[3])
		}
	}
	s.vertical = lean > 0
	if c.Width > 0 && c.Height > 0 {
		s.width, s.height = c.Width, c.Height
	}
	for _, p := range s.pieces {
		p.vertical = p.vertical || len(p.cells) == 1 && s.vertical
		f := p.frame(p.vertical)
		p.typeSize = f.bottom - f.top
	}
	if boxed == len(s.pieces) {
		s.sortIntoRows()
	}
	for i, p := range s.pieces {
		p.order = i
	}
	s.rows = len(s.pieces)
}

func (s *sheet) sortIntoRows() {
	slices.SortStableFunc(s.pieces, func(p, q *piece) int { return cmp.Compare(p.frame(s.vertical).top, q.frame(s.vertical).top) })
	for rest := s.pieces; len(rest) > 0; {
		n := 1
		for n < len(rest) && sameRow(rest[0].frame(s.vertical), rest[n].frame(s.vertical)) {
			n++
		}
		slices.SortStableFunc(rest[:n], func(p, q *piece) int { return cmp.Compare(p.frame(s.vertical).start, q.frame(s.vertical).start) })
		rest = rest[n:]
	}
}

func sameRow(a, b frame) bool {
	return min(a.bottom, b.bottom)-max(a.top, b.top) > 0.5*min(a.bottom-a.top, b.bottom-b.top)
}

// measureType finds the sizes that "big" and "biggest" are judged by. The small print is that of the
// lower third of the lines, as a card of four lines may have two in large type.
func (s *sheet) measureType() {
	var sizes []float64
	s.smallPrint, s.largestPrint = unknown, 0
	for _, p := range s.pieces {
		if p.boxed() && count(p.cells, cell.says) > 1 {
			sizes = append(sizes, p.typeSize)
			if p.logo < 0.5 {
				s.largestPrint = max(s.largestPrint, p.typeSize)
			}
		}
	}
	if slices.Sort(sizes); len(sizes) > 1 {
		s.smallPrint = sizes[len(sizes)/3]
	}
	if len(sizes) < 2 || s.largestPrint == 0 {
		s.largestPrint = unknown
	}
}

// position runs from 0 at the card's first line to 1 at its far edge.
func (s *sheet) position(p *piece) float64 {
	switch {
	case !p.boxed():
		return (float64(p.order) + 0.5) / float64(s.rows)
	case s.vertical:
		return 1 - (p.box[0]+p.box[2])/2/s.width
	}
	return (p.box[1] + p.box[3]) / 2 / s.height
}

// after gives the nearest piece further along p's row, and how far off it is in type heights.
func (s *sheet) after(p *piece) (nearest *piece, gap float64) {
	if !p.boxed() {
		return nil, 0
	}
	a := p.frame(p.vertical)
	gap = math.Inf(1)
	for _, q := range s.pieces {
		b := q.frame(p.vertical)
		if d := (b.start - a.end) / p.typeSize; q != p && q.boxed() && sameRow(a, b) && b.start > a.start && d > -1 && d < gap {
			nearest, gap = q, d
		}
	}
	return nearest, gap
}

// below gives the piece on the next line of p's column. With no boxes it is simply the next piece.
func (s *sheet) below(p *piece) (nearest *piece) {
	if !p.boxed() {
		if i := slices.Index(s.pieces, p); i+1 < len(s.pieces) {
			return s.pieces[i+1]
		}
		return nil
	}
	a, gap := p.frame(p.vertical), 1.6*p.typeSize
	for _, q := range s.pieces {
		b := q.frame(p.vertical)
		overlaps := b.start < a.end+p.typeSize && b.end > a.start
		if q.boxed() && overlaps && b.top > a.top && !sameRow(a, b) && b.top-a.bottom < gap {
			nearest, gap = q, b.top-a.bottom
		}
	}
	return nearest
}

// beside reports whether two pieces are near enough to be read together.
func beside(p, q *piece) bool {
	if !p.boxed() || !q.boxed() {
		return max(p.order-q.order, q.order-p.order) <= 1
	}
	a, b := p.frame(p.vertical), q.frame(p.vertical)
	across, along := max(a.top-b.bottom, b.top-a.bottom), max(a.start-b.end, b.start-a.end)
	return across < 1.2*min(p.typeSize, q.typeSize) && along < 4*max(p.typeSize, q.typeSize)
}
