package card

import (
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// labelFit is how well some text fits the labels of each field, and at none those of other things.
type labelFit [none + 1]float64

func (f *labelFit) best() float64 { return slices.Max(f[:]) }

func (f *labelFit) ofNumber() float64 { return max(f[phone], f[fax], f[mobile]) }

// A label with half its characters wrong is a hint; one with a quarter wrong is believed.
const (
	hintedLabel   = 0.45
	believedLabel = 0.72
	// maxLabel is the most cells that a label and its marks may take.
	maxLabel = 24
)

type label struct {
	keys []rune
	// bits has a bit for each character, to pass over unlike labels quickly.
	bits  [2]uint64
	kinds []kind
}

type labelSet struct {
	exact    map[string]*label
	byLength [maxLabel + 3][]*label
}

func (s *labelSet) add(folded string, k kind) {
	keys := []rune(folded)
	if len(keys) > maxLabel {
		return
	}
	if s.exact == nil {
		s.exact = map[string]*label{}
	}
	l := s.exact[folded]
	if l == nil {
		l = &label{keys: keys}
		for _, key := range keys {
			setBit(&l.bits, key)
		}
		s.exact[folded], s.byLength[len(keys)] = l, append(s.byLength[len(keys)], l)
	}
	l.kinds = append(l.kinds, k)
}

func setBit(bits *[2]uint64, key rune) { bits[key>>6&1] |= 1 << (key & 63) }

// labelMarks may stand in or around a label without being part of it.
const labelMarks = " :;.,-_()/|>*·・【】「」"

// exactLabel gives the fit of a label as read, with any qualifier before it.
func (r *Rules) exactLabel(cells []cell) (fit labelFit) {
	folded := squeezed(cells)
	for at := range folded {
		if l := r.words.labels.exact[folded[at:]]; l != nil && (at == 0 || len(l.keys) > 1 && r.words.roles[folded[:at]]&qualifier != 0) {
			for _, k := range l.kinds {
				fit[k] = 1
			}
			break
		}
	}
	return fit
}

// fitLabel judges cells as a label, on their candidates as well as their first reading.
func (r *Rules) fitLabel(cells []cell) (fit labelFit) {
	cells = trim(cells, " :;.,-_()>*·・【】「」")
	if len(cells) == 0 || len(cells) > maxLabel {
		return fit
	}
	// TEL/FAX is two labels.
	if i := slices.IndexFunc(cells, func(c cell) bool { return strings.ContainsRune("/&・·、", c.r) }); i > 0 {
		first, second := r.fitLabel(cells[:i]), r.fitLabel(cells[i+1:])
		if min(first.best(), second.best()) >= believedLabel {
			for k := range fit {
				fit[k] = max(first[k], second[k])
			}
			return fit
		}
	}
	if fit = r.exactLabel(cells); fit.best() > 0 && !strings.ContainsRune("|[]!", cells[len(cells)-1].r) {
		return fit
	}

	cells = slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return strings.ContainsRune(" .-_", c.r) })
	var offered [2]uint64
	for _, c := range cells {
		setBit(&offered, c.key)
		for _, o := range c.others {
			setBit(&offered, o.key)
		}
	}
	for n := max(len(cells)-1, 2); n <= len(cells)+1; n++ {
		for _, l := range r.words.labels.byLength[n] {
			if !l.resembles(offered) {
				continue
			}
			quality := 1 - labelDistance(cells, l.keys)/float64(max(n, len(cells)))
			for _, k := range l.kinds {
				fit[k] = max(fit[k], quality)
			}
		}
	}
	// A field whose label fits worse than another's is not what the label says.
	best := fit.best()
	for k, quality := range fit {
		if fit[k] = quality - 2*(best-quality); fit[k] < hintedLabel {
			fit[k] = 0
		}
	}
	return fit
}

// resembles reports whether half of the label's characters may be among those offered.
func (l *label) resembles(offered [2]uint64) bool {
	if l.bits[0]&offered[0]|l.bits[1]&offered[1] == 0 {
		return false
	}
	found := 0
	for _, key := range l.keys {
		found += int(offered[key>>6&1] >> (key & 63) & 1)
	}
	return 2*found >= len(l.keys)
}

// labelDistance is an edit distance in which a candidate or a look-alike is less than a whole edit.
func labelDistance(cells []cell, keys []rune) float64 {
	var room [maxLabel + 1]float64
	row := room[:len(keys)+1]
	for j := range row {
		row[j] = float64(j)
	}
	for i := range cells {
		c := &cells[i]
		diagonal := row[0]
		row[0]++
		for j, key := range keys {
			if cost, offered := c.offers(key); offered {
				diagonal += cost / 10
			} else if c.cjk && i == j && glyph.Likeness(c.key, key) > 0.5 {
				diagonal += 0.5
			} else {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(keys)]
}

// labelStart finds the label that some cells end with. It gives -1 if they end with none.
func (r *Rules) labelStart(cells []cell) int {
	if fit := r.fitLabel(cells); fit.best() >= believedLabel {
		return 0
	}
	start := labelStartBy(r.exactLabel, cells)
	if start < 0 {
		start = labelStartBy(r.fitLabel, cells)
	}
	// A word that runs into a label qualifies it, as in 訂位專線. A name is no word.
	if start == 2 && lexicon.ChineseProbability(squeezed(cells[:start])) > 0 {
		return 0
	}
	return start
}

func labelStartBy(judge func([]cell) labelFit, cells []cell) int {
	start, best := -1, believedLabel
	for i := max(len(cells)-maxLabel, 1); i < len(cells); i++ {
		before, c := cells[i-1], cells[i]
		if !c.says() || !c.cjk && isLetter(before.r) && (before.r != before.key || c.r == c.key) {
			continue
		}
		n := count(cells[i:], cell.says)
		if n == 1 && before.r != ' ' && !isDigit(before.r) || c.cjk && n > 7 {
			continue
		}
		if fit := judge(cells[i:]); fit.best() > best {
			start, best = i, fit.best()
		}
	}
	return start
}
