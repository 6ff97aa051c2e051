package card

import "strings"

// unlabel takes a piece's label off its cells, if it has one.
func (s *sheet) unlabel(p *piece) {
	end := s.labelEnd(p.cells)
	if end > 0 {
		p.label, p.labelled = s.fitLabel(p.cells[:end]), true
		s.letterLabels = s.letterLabels || p.label.best() == 1 && count(p.cells[:end], cell.says) == 1
		if label := trim(p.cells[:end], labelMarks); p.label.best() < believedLabel && len(label) > 3 && count(label, isCJK) == len(label) {
			if fit := s.exactLabel(label[2:]); fit.best() > 0 {
				p.label = fit
			}
		}
		p.cells = trim(p.cells[end:], ":;|>")
	}
	// A label may follow its number: 2345-6789 (Fax).
	if runs := s.numberRuns(p.cells); len(runs) == 1 && runs[0].start == 0 && runs[0].end < len(p.cells) {
		if fit := s.fitLabel(p.cells[runs[0].end:]); fit.ofNumber() >= believedLabel {
			p.cells = trim(p.cells[:runs[0].end], "")
			if p.label[fax]+p.label[mobile] == 0 {
				p.label, p.labelled = fit, true
			}
		}
	}
}

// unlabelLetters takes an E or a W off a web address that it ran into, if the card's other labels are
// single letters too. On any other card it is the address's own.
func (s *sheet) unlabelLetters() {
	for _, p := range s.pieces {
		if !s.letterLabels || p.labelled || p.web.domain == 0 {
			continue
		}
		first, second, third := p.cells[0], p.cells[1], p.cells[2]
		fit := s.exactLabel(p.cells[:1])
		if fit[email]+fit[url] > 0 && (first.r != first.key && second.r == second.key || third.r == ' ') && !brokenWWW.MatchString(asRead(p.cells)) {
			p.cells, p.label, p.labelled = trim(p.cells[1:], ".,"), fit, true
		}
	}
}

// labelEnd gives the number of cells that the label takes, or 0. Without a colon, a word is a label
// only before a value of its kind: "Mobile" in "Mobile Developer" is none.
func (s *sheet) labelEnd(cells []cell) int {
	if colon := index(cells, ':'); colon > 0 && colon <= maxLabel && count(cells[:colon], isDigitCell) < 2 && !endsInScheme(cells[:colon]) {
		// Before a number or a web address, any word or two is a label.
		rest := trim(cells[colon+1:], "")
		contact := len(rest) == 0 || 2*count(rest, isDigitCell) > len(rest) || s.shapeOfWeb(rest).domain > 0
		if fit := s.fitLabel(cells[:colon]); fit.best() > 0 || contact && length(cells[:colon]) <= 6 && index(cells[:colon], '@') < 0 {
			return colon + 1
		}
	}
	if runs := s.numberRuns(cells); len(runs) > 0 && runs[0].start > 0 && !s.isPostcode(cells, runs[0]) {
		before := cells[:runs[0].start]
		fit := s.fitLabel(before)
		if fit.ofNumber()+fit[none] >= believedLabel || runs[0].digits >= localDigits &&
			(fit.best() > 0 || count(before, cell.says) <= 2 || s.labelStart(before) == 0) {
			return runs[0].start
		}
	}
	if starts := webStarts(cells); len(starts) > 0 && starts[0] > 0 {
		before := cells[:starts[0]]
		if fit := s.fitLabel(before); max(fit[email], fit[url]) > 0 || count(before, cell.says) <= 1 && index(before, '.') < 0 {
			return starts[0]
		}
	}
	return s.bareLabelEnd(cells)
}

// bareLabelEnd finds a label that only a space or a change of script parts from its value.
func (s *sheet) bareLabelEnd(cells []cell) int {
	for end := min(len(cells)-1, 14); end > 0; end-- {
		last, next, rest := cells[end-1], cells[end], trim(cells[end:], labelMarks)
		spaced := !next.says() && next.r != '@'
		if !last.says() || len(rest) == 0 || !last.cjk && !spaced && !next.cjk && (end < 5 || index(rest, '@') < 1) {
			continue
		}
		fit, n := s.exactLabel(cells[:end]), count(cells[:end], cell.says)
		switch {
		case fit.best() == 0:
			continue
		case max(fit[email], fit[url]) > 0 && (next.r == ' ' || last.cjk || n > 4) && s.shapeOfWeb(rest).domain > 0:
		case fit[address] > 0 && (spaced || last.cjk || next.cjk) && (n > 1 || isDigit(rest[0].r) && next.r == ' ') && (count(rest, isDigitCell) > 0 || last.cjk && len(rest) > 7):
		case fit[none] > 0 && n > 1 && (last.cjk && spaced || count(rest, isDigitCell) > 3 || index(rest, '@') == 0):
		case last.cjk && next.r == ' ' && n > 1 && max(fit[name], fit[title], fit[company], fit[department]) > 0:
		default:
			continue
		}
		for end < len(cells) && strings.ContainsRune(" .:;/|", cells[end].r) {
			end++
		}
		return end
	}
	return 0
}
