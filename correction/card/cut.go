package card

// Wrong cuts, the paper's section 1.5.2: an engine runs two values into one line when the space
// between them is narrow. The paper cuts only numbers that are too long; this also cuts at marks, at
// a second label and around web addresses. phrase.go and english.go cut by wording.

import (
	"slices"
	"strings"
)

// cutLine parts a line into pieces of one value each, and takes their labels off.
func (s *sheet) cutLine(line *piece) []*piece {
	pieces := s.cutAll(line)
	for i, p := range pieces {
		s.unlabel(p)
		s.judgeShape(p)
		// In "Tel: 3757-6754 / 3758-2111" the label is that of both.
		if i > 0 && !p.labelled && p.number > 0 && pieces[i-1].number > 0 {
			first := pieces[i-1]
			p.label, p.labelled = first.label, first.labelled
			if first.isPhoneAndFax() {
				first.label[fax], p.label[phone] = 0, 0
			}
		}
	}
	return pieces
}

func (p *piece) isPhoneAndFax() bool { return min(p.label[phone], p.label[fax]) >= believedLabel }

func (s *sheet) cutAll(p *piece) []*piece {
	for _, find := range []func([]cell) int{markCut, s.numberCut, s.labelCut, s.webCut} {
		if at := find(p.cells); at > 0 && slices.ContainsFunc(p.cells[:at], cell.says) && slices.ContainsFunc(p.cells[at:], cell.says) {
			return append(s.cutAll(p.part(0, at)), s.cutAll(p.part(at, len(p.cells)))...)
		}
	}
	return []*piece{p}
}

// markCut finds a bar, a bullet or a wide space. Spaced-out characters, as in 王　小　明, stay together.
func markCut(cells []cell) int {
	for i := 1; i+1 < len(cells); i++ {
		before, c, after := cells[i-1], cells[i], cells[i+1]
		spaced := before.r == ' ' && after.r == ' '
		switch {
		case strings.ContainsRune("•●■◆", c.r),
			c.r == '|' && (spaced || before.cjk && after.cjk),
			c.r == '·' && spaced:
			return i
		case c.r == ' ' && spaced && min(count(cells[:i], cell.says), count(cells[i:], cell.says)) > 2:
			return i
		}
	}
	return 0
}

// numberCut finds where a telephone number, with its label, begins or ends among other text.
func (s *sheet) numberCut(cells []cell) int {
	for _, found := range s.numberRuns(cells) {
		if s.isPostcode(cells, found) {
			continue
		}
		before := cells[:found.start]
		second := s.secondNumber(cells, found)
		if count(before, cell.says) > 0 {
			start, fit := s.labelStart(before), s.fitLabel(before)
			whole := second > 0 || found.digits >= 9 && fullNumber.MatchString(asRead(cells[found.start:found.body]))
			unlistedLabel := length(before) <= 6 && index(before, ':') == len(trim(before, ""))-1 || count(before, cell.says) <= 2
			switch {
			case start > 0 && (found.digits >= localDigits || index(before[start:], ':') > 0):
				return start
			case fit.ofNumber() >= believedLabel, (start == 0 || fit.best() > 0) && found.digits >= localDigits, unlistedLabel && whole:
			case whole && (!isLetter(before[len(before)-1].r) || index(cells[found.end:], '@') < 0):
				return found.start
			default:
				continue
			}
		} else if found.digits < localDigits {
			continue
		}
		if second > 0 {
			return second
		}
		return found.end + s.noteLength(cells[found.end:])
	}
	return 0
}

// noteLength gives how many of the cells after a number belong to it: (直通), or a label with no value.
func (s *sheet) noteLength(rest []cell) int {
	if fit := s.fitLabel(rest); fit.ofNumber() >= believedLabel && index(rest, ':') < 0 || count(rest, cell.says) < 2 {
		return len(rest)
	}
	if open, end := index(rest, '('), index(rest, ')'); open >= 0 && end > open && count(rest[:open], cell.says)+count(rest[:end], isDigitCell) == 0 {
		return end + 1
	}
	return 0
}

// labelCut finds a label with a colon that has other text before it.
func (s *sheet) labelCut(cells []cell) int {
	for i, c := range cells {
		if c.r != ':' || i < 4 || endsInScheme(cells[:i]) || cells[i-1].r == ':' {
			continue
		}
		if start := s.labelStart(cells[:i]); start > 0 && count(cells[:start], cell.says) > 2 {
			return start
		}
	}
	return 0
}

// webCut finds an email or web address, with its label, that has other text before it.
func (s *sheet) webCut(cells []cell) int {
	for i, at := range webStarts(cells) {
		before := trim(cells[:at], "")
		if len(before) == 0 {
			continue
		}
		last, fit := before[len(before)-1].r, s.fitLabel(before)
		switch start := s.labelStart(before); {
		case start == 0 || fit.best() > 0:
		case start > 0 && (i > 0 || length(before[:start]) > 2):
			return start
		case i > 0 || length(before) >= 3 && !strings.ContainsRune(".:_", last):
			return at
		}
	}
	return 0
}
