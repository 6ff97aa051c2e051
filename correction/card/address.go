package card

import (
	"context"
	"regexp"
	"slices"
	"strings"
)

// judgeAddress weighs the signs of an address in a Chinese or Japanese line: a region first, words
// such as 路, and numbers with words such as 號 after them.
func (l *lattice) judgeAddress(w *wording) {
	var regions, places, numbered, digits float64
	begun := false
	for i, edges := range l.starting {
		// A postcode is no house number.
		begun = begun || l.cells[i].cjk
		counted := i > 0 && (isDigit(l.cells[i-1].r) || isNumeral(l.cells[i-1]) || l.cells[i-1].r == '十')
		var here [3]float64
		for _, e := range edges {
			sure := clamp(1 - e.mending/(7*float64(e.to-e.from)))
			switch {
			case e.role() == region && e.to-e.from > 1:
				here[0] = max(here[0], sure)
			case e.role() == place && e.mending == 0:
				here[1] = 1
			case e.role() == afterNumber && counted:
				here[2] = max(here[2], sure)
			}
		}
		// Lot numbers such as 3-30-2, and floors such as 5F.
		if counted && begun && (isDigit(l.cells[i].r) && (l.spaceBefore(i) || l.cells[i].r == '-') || l.cells[i].r == '-' || l.cells[i].r == 'F') {
			here[2] = max(here[2], 0.7)
		}
		regions, places, numbered = max(regions, here[0]), places+here[1], numbered+here[2]
		digits += truth(isDigit(l.cells[i].r))
	}
	signs := 2*truth(l.cells[0].r == '〒') + 2*regions + min(places, 3) + 1.5*min(numbered, 3) + 0.5*truth(digits > 0)
	if numbered+digits == 0 {
		signs = min(signs, 3) * (1 - w.fit[company]) * (1 - w.fit[department])
	}
	w.fit[address] = clamp((signs - 1) / 4)
	w.addressPart = numbered > 0 || l.cells[0].r == '〒' || regions > 0.5 && digits > 0 || places > 0 && len(l.cells) > 3
	w.complete = (regions > 0.5 || places >= 2) && numbered > 0 && places > 0
	for k := range address {
		w.fit[k] *= 1 - w.fit[address]
	}
}

var japanesePostcode = regexp.MustCompile(`^[^\d]?\s*(\d{3})[-ー.]{0,2}(\d{4})\s*`)

// repairAddress mends a Chinese or Japanese address: by the clean addresses where they can know it,
// and otherwise only its regions, its digits and the words after them.
func (s *sheet) repairAddress(ctx context.Context, p *piece) (string, error) {
	cells, prefix := s.withDigitsMended(withoutInnerSpaces(p.cells)), ""
	// What stands before 〒 is a label that was misread.
	if mark := index(cells, '〒'); mark > 0 && mark <= 6 {
		cells = cells[mark:]
	}
	if read := asRead(cells); s.script == japanese {
		if code := japanesePostcode.FindStringSubmatch(read); code != nil && len(code[0]) < len(read) {
			if prefix = code[1] + "-" + code[2] + " "; !isDigit(cells[0].r) {
				prefix = "〒" + prefix
			}
			cells = cells[len([]rune(code[0])):]
		}
	}
	l := p.wording.lattice
	if asRead(cells) != asRead(p.cells) {
		l = s.newLattice(cells, 0)
	}
	if len(l.cells) == 0 {
		return asRead(p.cells), nil
	}
	corrected, err := s.addresses.correct(ctx, s, cells, l)
	if corrected == "" {
		return prefix + s.write(cells, l, l.addressPath()), err
	}
	return prefix + spell(s.newCells(corrected, nil), func(c cell) rune { return s.inScript(c, 0) }), nil
}

// withoutInnerSpaces drops the spaces that engines put between CJK characters.
func withoutInnerSpaces(cells []cell) (kept []cell) {
	for i, c := range cells {
		if c.r != ' ' || i == 0 || i+1 == len(cells) || !cells[i-1].cjk || !cells[i+1].cjk {
			kept = append(kept, c)
		}
	}
	return kept
}

// withDigitsMended reads as a digit a letter or mark that stands between a digit and a Han
// character or another digit. The letters of 5F, B1 and A棟 are meant.
func (s *sheet) withDigitsMended(cells []cell) []cell {
	cells = slices.Clone(cells)
	for i := 1; i+1 < len(cells); i++ {
		c, before, after := cells[i], cells[i-1], cells[i+1]
		counts := s.words.roles[string(after.key)]&afterNumber != 0
		if digit := s.digitOf(c); digit != 0 && !c.cjk && !strings.ContainsRune("ABCDEFG", c.r) &&
			(isDigit(after.r) || after.r == '-' || counts) && (isDigit(before.r) || before.cjk || before.r == '-') {
			cells[i].r, cells[i].key = digit, digit
		}
	}
	return cells
}

// repeats reports whether an edge's word follows it, as 大阪市 would in a misread 大阪府大阪市.
func (l *lattice) repeats(e edge) bool {
	return e.to < len(l.cells) && slices.ContainsFunc(l.starting[e.to], func(next edge) bool { return next.word == e.word && next.mending == 0 })
}

// addressPath reads an address as it stands, but for its leading regions and the words after numbers.
func (l *lattice) addressPath() (path []edge) {
	plain := l.bodies(0, 0, 0)
	// The lists have every prefecture but few wards, so only the first region is mended boldly.
	limit := 13.0
	for i, leading := 0, true; i < len(l.cells); i = path[len(path)-1].to {
		best, gain := edge{from: i, to: i + 1}, 0.0
		counted := i > 0 && isDigit(l.cells[i-1].r)
		sound := slices.ContainsFunc(l.starting[i], func(e edge) bool { return e.role()&(afterNumber|place) != 0 && e.mending == 0 })
		for _, e := range l.starting[i] {
			saved := plain[e.to].cost - plain[i].cost - e.cost - e.mending
			switch {
			case e.role() == region && leading && e.mending == 0:
				saved = 100
			case e.role() == region && leading && e.to-i == len(e.word.keys) && e.mending < limit && !l.repeats(e):
				saved -= 2
			case e.role() == afterNumber && counted && e.to == i+1 && l.cells[i].cjk && !sound && !l.inWord[i]:
			default:
				continue
			}
			if saved > gain {
				best, gain = e, saved
			}
		}
		leading = leading && (best.role() == region || !l.cells[i].cjk)
		if path = append(path, best); best.role() == region {
			limit = 4
		}
	}
	return path
}
