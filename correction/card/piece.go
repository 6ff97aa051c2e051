package card

import (
	"slices"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// piece is a stretch of a card that should hold one value: at first a line, then a part of one or
// several joined.
type piece struct {
	// text is as printed, label and all. cells lose the label when it is found.
	text     string
	cells    []cell
	box      ocr.Box
	vertical bool
	lines    []int
	// order is the place of its first line in reading order.
	order int
	// typeSize is the height of its type, which joining lines does not add to. It is 0 with no box.
	typeSize float64
	// shared says that its box is a share of its line's, and so only an estimate.
	shared bool

	// label is how well its label fits each field, and at none the labels of other things.
	label    labelFit
	labelled bool

	// What the rules ask about.
	noise, number           float64
	dialled                 string
	web                     webShape
	wording                 wording
	logo, inEmail, inDomain float64
	// leads says, in relative classification, that the first field of the pair is the likelier.
	leads bool

	memberships [none]float64
	kind        kind
	// secondName says that it was a name until the card proved to have a likelier.
	secondName bool
	decision   string
	firings    []Firing
	value      string
}

func (p *piece) boxed() bool { return p.typeSize > 0 }

func (p *piece) thickness() float64 {
	if !p.boxed() {
		return unknown
	}
	return p.typeSize
}

func (p *piece) isContact() bool { return p.number > 0 || p.web.domain > 0 }

func (p *piece) membership() float64 {
	if p.kind == none {
		return 0
	}
	return p.memberships[p.kind]
}

// record keeps a rule's latest firing, as a stage may look at a piece more than once.
func (p *piece) record(f Firing) {
	p.firings = slices.DeleteFunc(p.firings, func(old Firing) bool { return old.Stage == f.Stage && old.Rule == f.Rule })
	p.firings = append(p.firings, f)
}

// advance is how long the cells are in print, in type heights.
func advance(cells []cell) (total float64) {
	for _, c := range cells {
		if c.cjk || c.printed >= 0x3000 {
			total++
		} else {
			total += 0.55
		}
	}
	return total
}

// room is how many more CJK characters the box could hold than were read.
func (p *piece) room() float64 {
	if !p.boxed() || p.labelled || p.shared || len(p.lines) > 1 {
		return 0
	}
	f := p.frame(p.vertical)
	return (f.end-f.start)/p.typeSize - advance(p.cells)
}

// cutMarks are what parts two values on a line, and belongs to neither.
const cutMarks = "|•●■◆·・,;/、"

// part makes a piece of some of p's cells, with their share of its box.
func (p *piece) part(from, to int) *piece {
	q := &piece{cells: trim(p.cells[from:to], cutMarks), box: p.box, vertical: p.vertical, lines: p.lines,
		order: p.order, typeSize: p.typeSize, shared: true, kind: none}
	q.text = asPrinted(q.cells)
	axis := 0
	if p.vertical {
		axis = 1
	}
	scale := (p.box[axis+2] - p.box[axis]) / advance(p.cells)
	q.box[axis] = rounded(p.box[axis] + scale*advance(p.cells[:from]))
	q.box[axis+2] = rounded(p.box[axis] + scale*advance(p.cells[:to]))
	return q
}

// absorb puts q's text after p's, with a joint between, and takes in its box.
func (p *piece) absorb(q *piece, joint ...cell) {
	p.cells = slices.Concat(p.cells, joint, q.cells)
	p.text += " " + q.text
	p.lines = slices.Compact(slices.Concat(p.lines, q.lines))
	if p.boxed() && q.boxed() {
		p.box = around(p.box, q.box)
	}
}
