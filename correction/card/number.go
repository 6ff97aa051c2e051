package card

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// run is the cells [start, end) of something that may be a telephone number.
type run struct {
	start, end int
	// body is where the digits end and any extension begins.
	body   int
	digits int
}

const (
	// fewestDigits is that of a short service number, and localDigits of the shortest ordinary one.
	fewestDigits = 5
	localDigits  = 7
	numberMarks  = " -.()/·・_~,ー"
	numerals     = "〇○零一二三四五六七八九"
)

// digitOf gives the digit that a cell in a number stands for, or 0: 2810-S730 has a 5.
func (r *Rules) digitOf(c cell) rune {
	if isDigit(c.r) {
		return c.r
	}
	if c.r == ' ' || strings.ContainsRune(numberMarks, c.r) {
		return 0
	}
	for _, o := range c.others {
		if isDigit(o.r) && o.cost != lookAlikeCost && (o.cost <= rankCosts[1] || !c.cjk && o.cost <= rankCosts[4]) {
			return o.r
		}
	}
	return r.digits[c.r]
}

func isNumeral(c cell) bool { return c.r > 0x2000 && strings.ContainsRune(numerals, c.r) }

// numberRuns finds what may be telephone numbers, misread digits and all.
func (s *sheet) numberRuns(cells []cell) (runs []run) {
	for i := 0; i < len(cells); i++ {
		if !s.startsNumber(cells, i) {
			continue
		}
		found := s.extendRun(cells, i)
		inAddress := found.end < len(cells) && cells[found.end].r == '@' ||
			i > 0 && (cells[i-1].r == '@' || strings.ContainsRune("/=", cells[i-1].r) && index(cells[:i], '.') > 0 && len(runs) == 0)
		if found.digits >= fewestDigits && !inAddress {
			runs = append(runs, s.withExtension(cells, found))
			found = runs[len(runs)-1]
		}
		i = max(i, found.end-1)
	}
	return runs
}

func (s *sheet) startsNumber(cells []cell, i int) bool {
	c := cells[i]
	if isDigit(c.r) || isNumeral(c) {
		return true
	}
	if i+2 >= len(cells) {
		return false
	}
	next := cells[i+1]
	if c.r == '(' || c.r == '+' {
		return isDigit(next.r) || isNumeral(next) || isDigit(cells[i+2].r) && (next.r == '+' || next.r == ' ' || s.digitOf(next) != 0)
	}
	// A letter may be a misread first digit, unless it ends a word or is a label such as T.
	return isDigit(next.r) && strings.ContainsRune("OoQlISZB", c.r) && (i == 0 || !isLetter(cells[i-1].r))
}

func (s *sheet) extendRun(cells []cell, start int) run {
	found, marks, sure := run{start: start, end: start}, 0, 0
	for i := start; i < len(cells) && marks <= 3; i++ {
		c := cells[i]
		switch {
		case isDigit(c.r) || isNumeral(c) && (c.r != '一' || count(cells[start:i], isDigitCell) == 0):
			sure++
		case strings.ContainsRune(numberMarks, c.r) || c.r == '一' || c.r == '+' && (found.digits == 0 || marks > 0 && cells[i-1].r != '-'):
			marks++
			continue
		case !s.misreadDigit(cells, i, found.digits):
			marks = math.MaxInt
			continue
		}
		found.digits, found.end, marks = found.digits+1, i+1, 0
	}
	if found.end < len(cells) && cells[found.end].r == ')' && index(cells[start:found.end], '(') >= 0 && index(cells[start:found.end], ')') < 0 {
		found.end++
	}
	if found.body = found.end; 3*sure < 2*found.digits {
		found.digits = 0
	}
	return found
}

// misreadDigit reports whether a cell that is no digit stands for one, and begins no word or label.
func (s *sheet) misreadDigit(cells []cell, i, digitsBefore int) bool {
	if s.digitOf(cells[i]) == 0 {
		return false
	}
	end := i + 1
	for end < len(cells) && (isLetter(cells[end].r) || cells[end].cjk && !isNumeral(cells[end])) {
		if end++; end-i > 2 || s.digitOf(cells[end-1]) == 0 {
			return false
		}
	}
	spaceBefore, spaceAfter := i > 0 && cells[i-1].r == ' ', end == len(cells) || strings.ContainsRune(" :.)", cells[end].r)
	switch {
	case spaceBefore && spaceAfter, end < len(cells) && cells[end].r == ':':
		return false
	case digitsBefore >= 10:
		return cells[i].r == '+' || end == len(cells) && !spaceBefore && digitsBefore == 10
	}
	return true
}

// withExtension takes in what follows as 分機 12, ext. 12 or #12.
func (s *sheet) withExtension(cells []cell, found run) run {
	rest := cells[found.end:]
	digits := slices.IndexFunc(rest, isDigitCell)
	if digits < 1 || digits > 14 {
		return found
	}
	if between := trim(rest[:digits], ".,:(-"); s.words.roles[squeezed(between)]&extension == 0 && asRead(between) != "#" {
		return found
	}
	end := digits
	for end < len(rest) && isDigit(rest[end].r) {
		end++
	}
	if end < len(rest) && rest[end].r == ')' {
		end++
	}
	found.end += end
	return found
}

var (
	postcode  = regexp.MustCompile(`^(\d{3}-\d{4}|\d{5}-\d{4}|\d{3}-?\d{2,3})$`)
	yearRange = regexp.MustCompile(`^(19|20)\d\d ?[-~] ?(19|20)\d\d$`)
	// fullNumber is what is a telephone number even with no label, in the middle of other text.
	fullNumber = regexp.MustCompile(`^([+(0][^,]{8,}|(1[-. ])?\d{3}[-. ]\d{3}[-. ]\d{4}|1[3-9]\d[- ]?\d{4}[- ]?\d{4})$`)
)

// isPostcode reports whether a run has a postcode's shape and place. The mark 〒 is often read as T.
func (s *sheet) isPostcode(cells []cell, found run) bool {
	if found.digits > 9 {
		return false
	}
	before, after := trim(cells[:found.start], ""), trim(cells[found.end:], "")
	if len(before) > 0 && before[len(before)-1].r == '〒' {
		return true
	}
	if fit := s.fitLabel(before); fit.ofNumber() >= believedLabel && count(before, cell.says) > 1 || fit[none] > 0 {
		return false
	}
	return postcode.MatchString(asRead(cells[found.start:found.end])) &&
		(s.script == japanese || found.digits != localDigits && len(before) != 1 || count(after, isCJK) > 3)
}

// secondNumber gives where a run that the rules find too long should be cut, or 0. It takes the
// likeliest mark that leaves a whole number on both sides.
func (s *sheet) secondNumber(cells []cell, found run) (cut int) {
	tooLong, whole := s.premises["too-long"], piece{dialled: strings.Repeat("0", found.digits)}
	if tooLong.degree == nil || !(tooLong.degree(&whole, s) > 0) {
		return 0
	}
	long, best, left := tooLong.degree(&whole, s), 0.0, 0
	for i := found.start + 1; i < found.body; i++ {
		before, c := cells[i-1], cells[i]
		if s.digitOf(before) != 0 {
			left++
		}
		if left < localDigits || left > 13 || found.digits-left < localDigits || s.digitOf(c) == 0 && c.r != '(' && c.r != '+' {
			continue
		}
		gap := asRead(cells[max(i-2, 0):i])
		score := long + 1.5*truth(strings.ContainsAny(gap, "/,")) + 0.5*truth(before.r == ' ') - truth(before.r == '-' || before.r == '(') +
			0.6*truth(c.r == '0' || c.r == '(' || c.r == '+') + 0.8*truth(2*left == found.digits)
		if score > max(best, 1.4) {
			cut, best = i, score
		}
	}
	return cut
}

// readNumber judges a piece as a number, and repairs it as one.
func (s *sheet) readNumber(p *piece) (repaired string) {
	p.number, p.dialled = 0, ""
	runs := s.numberRuns(p.cells)
	if len(runs) == 0 {
		return ""
	}
	found := runs[0]
	stray := count(p.cells[:found.start], cell.says) + count(p.cells[found.end:], cell.says)
	if labelled := p.label.ofNumber() > 0; !labelled && (stray > 2 || s.isPostcode(p.cells, found)) || stray > found.digits {
		return ""
	}

	var number, dialled strings.Builder
	body := p.cells[found.start:found.body]
	ascii := count(body, isDigitCell) > 0
	for i, c := range body {
		switch digit := s.digitOf(c); {
		case c.r == '+' && dialled.Len() == 0:
			number.WriteByte('+')
			dialled.WriteByte('+')
		case c.r == 'ー' || c.r == '_' || c.r == '一' && ascii:
			number.WriteByte('-')
		case c.r == '1' && i > 0 && body[i-1].r == '+' && dialled.Len() > 1 && found.digits > 11:
			// A 4 that broke in two: its diagonal read as +, and its stem as 1.
		case digit != 0:
			number.WriteRune(digit)
			dialled.WriteRune(digit)
		case c.r == '.' && index(body, '-') >= 0:
			number.WriteByte('-')
		default:
			number.WriteRune(c.r)
		}
	}
	repaired, p.dialled = number.String()+asRead(p.cells[found.body:found.end]), dialled.String()
	switch {
	case found.digits < localDigits || found.digits > 16 || yearRange.MatchString(repaired):
		p.number = 0.4
	case stray > 0:
		p.number = 0.7
	default:
		p.number = 1
	}
	return repaired
}
