package card

// Wrong cuts the other way: an engine parts one value when the space within it is wide, and print
// itself runs an address over two lines.

import (
	"slices"
	"strings"
)

func (s *sheet) remove(p *piece) {
	s.pieces = slices.DeleteFunc(s.pieces, func(q *piece) bool { return q == p })
}

// eachPiece visits the pieces in order while visit removes some of them.
func (s *sheet) eachPiece(visit func(*piece)) {
	for _, p := range slices.Clone(s.pieces) {
		if slices.Contains(s.pieces, p) {
			visit(p)
		}
	}
}

// joinLabels gives a label that stands alone to the value after it or below it.
func (s *sheet) joinLabels() {
	s.eachPiece(func(p *piece) {
		fit, bare := p.label, p.labelled && len(p.cells) == 0
		if !bare {
			if p.labelled || p.isContact() || length(p.cells) > 4 {
				return
			}
		}
		value, gap := s.after(p)
		if !bare {
			// Only before a number or a web address is a word worth suspecting of being a misread label.
			fit = s.exactLabel(p.cells)
			if slices.ContainsFunc([]*piece{value, s.below(p)}, func(q *piece) bool { return q != nil && !q.labelled && q.isContact() }) {
				fit = s.fitLabel(p.cells)
			}
			if fit.best() == 0 {
				return
			}
		}
		if value == nil || value.labelled || gap > 12 || !suits(fit, value, bare) {
			value = s.below(p)
			if value == nil || value.labelled || !bare && fit.best() < believedLabel || !suits(fit, value, bare) {
				return
			}
		}
		p.cells = nil
		p.absorb(value)
		p.label, p.labelled, p.typeSize = fit, true, value.typeSize
		s.remove(value)
		s.judgeShape(p)
	})
}

// suits reports whether a value can be that of a label. With its colon a label is surely one, and
// takes anything but a label; 代表 or Office without one may be a value itself.
func suits(fit labelFit, value *piece, colon bool) bool {
	switch {
	case value.number > 0:
		return colon || fit.ofNumber()+fit[none] > 0
	case value.web.domain > 0:
		return colon || fit[email]+fit[url]+fit[none] > 0
	case colon:
		return slices.Max(fit[:phone])+fit[none] > 0 || fit.best() == 0
	}
	return slices.Max(fit[:phone]) == 1 || fit[none] == 1
}

// joinFragments puts together the parts of a spaced-out name, a number or a web address.
func (s *sheet) joinFragments() {
	s.eachPiece(func(p *piece) {
		for last := p.cells; len(last) > 0; {
			q, gap := s.after(p)
			switch {
			case p.web.domain == 0 && index(p.cells, '@') > 0 || endsInScheme(trim(p.cells, ":/")):
				if q == nil || gap > 2 {
					q = s.below(p)
				}
				if q == nil || q.labelled || q.web.domain == 0 || q.web.email > 0 {
					return
				}
				p.absorb(q)
			case q == nil || q.labelled || max(p.typeSize, q.typeSize) > 1.25*min(p.typeSize, q.typeSize):
				return
			case gap < 1.5 && isPartOfNumber(p) && isPartOfNumber(q), gap < 2.2 && s.arePartsOfName(p, last, q):
				if count(last, isCJK) == 1 && len(q.cells) == 1 && s.script != japanese {
					p.absorb(q)
				} else {
					p.absorb(q, space)
				}
			default:
				return
			}
			last = q.cells
			s.remove(q)
			s.judgeShape(p)
		}
	})
}

func isPartOfNumber(p *piece) bool {
	digits := count(p.cells, isDigitCell)
	return digits > 0 && digits <= 8 && digits == count(p.cells, cell.says) && p.number < 1
}

// arePartsOfName reports whether q continues a name whose last part so far is last.
func (s *sheet) arePartsOfName(p *piece, last []cell, q *piece) bool {
	for _, part := range [][]cell{last, q.cells} {
		if s.words.roles[squeezed(part)]&(titleWord|unit|legal) != 0 && len(part) > 1 {
			return false
		}
	}
	if count(last, isCJK) == len(last) && count(q.cells, isCJK) == len(q.cells) {
		return len(last) == 1 && len(q.cells) <= 2 || s.script == japanese && len(p.cells) <= 3 && len(q.cells) <= 3
	}
	oneWord := func(cells []cell) bool { return count(cells, func(c cell) bool { return isLetter(c.r) }) == len(cells) }
	return oneWord(p.cells) && oneWord(q.cells)
}

// joinContinuations runs an address, or a company's name, on into the piece that continues it.
func (s *sheet) joinContinuations() {
	s.eachPiece(func(p *piece) {
		for {
			q, gap := s.after(p)
			if q == nil || gap > 3 || !s.continues(p, q, true) {
				if q = s.below(p); q == nil || !s.continues(p, q, false) {
					return
				}
			}
			k := q.kind
			if p.kind == address {
				k = address
			}
			p.absorb(q, jointBetween(p, q, k)...)
			p.kind, p.memberships[k] = k, max(p.memberships[k], q.memberships[k])
			p.decision = "joined to the line that continues it"
			p.wording = s.judgeWording(p)
			s.remove(q)
		}
	})
}

func (s *sheet) continues(p, q *piece, sameRow bool) bool {
	if q.labelled || q.isContact() || p.isContact() || len(p.cells) == 0 || len(q.cells) == 0 || len(p.cells) > MaxLineLength {
		return false
	}
	a, b := p.wording, q.wording
	if p.boxed() && q.boxed() && max(p.typeSize, q.typeSize) > 1.6*min(p.typeSize, q.typeSize) {
		return false
	}
	// The same address again in another script is a second address.
	sameScript := (count(p.cells, isCJK) > 0) == (count(q.cells, isCJK) > 0) || length(q.cells) < 4 || length(p.cells) < 4
	switch {
	case !sameScript:
		return false
	case p.kind == address && q.kind == address:
		return !a.complete || !b.complete
	case p.kind == address && sameRow && q.kind == none:
		return b.fit[none] < 0.3
	case p.kind == address:
		return b.addressPart && b.fit[none] < 0.3 && q.membership() < 0.8 && (b.fit[address] > 0 || q.kind == none)
	case q.kind == address:
		return a.addressPart && a.fit[none] < 0.3 && p.kind == none && !p.labelled
	case q.kind == company && b.legalOnly:
		return !p.labelled && a.fit[name] < 0.9 && (p.kind == none || p.kind == company || p.kind == name)
	}
	return false
}

func jointBetween(p, q *piece, k kind) []cell {
	last, first := p.cells[len(p.cells)-1], q.cells[0]
	switch {
	case first.cjk && last.cjk, first.cjk != last.cjk && !isDigit(last.r):
		return nil
	case k == address && !first.cjk && !strings.ContainsRune(",;", last.r) && count(p.cells, isCJK) == 0:
		return []cell{{printed: ',', r: ',', key: ','}, space}
	}
	return []cell{space}
}
