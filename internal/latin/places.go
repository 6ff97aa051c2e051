package latin

import (
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// mostPieces is the most words that a misread one is split into, unless it is merely spaced out.
const mostPieces = 3

// page is a page's words, with what has been worked out about them.
type page struct {
	text   string
	words  []text.Word
	counts map[string]int
	doubts []float32 // by word, plus one; 0 until it is needed
}

func newPage(folded string) *page {
	return &page{text: folded, words: slices.AppendSeq(make([]text.Word, 0, len(folded)/5), text.Words(folded))}
}

// stretch gives words[from:to] as one string, or "" if there are none such or CJK text parts them.
func (p *page) stretch(from, to int) string {
	if from < 0 || to > len(p.words) {
		return ""
	}
	for i := from + 1; i < to; i++ {
		if !adjoin(p.words[i-1], p.words[i]) {
			return ""
		}
	}
	if to == from+1 {
		return p.words[from].Text
	}
	return text.WithoutJoints(p.text[p.words[from].Start:p.words[to-1].End])
}

// beside gives the word next to words[at], a step of 1 or -1 away, or "".
func (p *page) beside(at, step int) string {
	if first := min(at, at+step); first < 0 || first+1 >= len(p.words) || !adjoin(p.words[first], p.words[first+1]) {
		return ""
	}
	return p.words[at+step].Text
}

func (p *page) count(word string) int {
	if p.counts == nil {
		p.counts = make(map[string]int, len(p.words)/2)
		for _, w := range p.words {
			p.counts[w.Text]++
		}
	}
	return p.counts[word]
}

// part is words[from:to] of a page taken for the term's words [first:last].
type part struct {
	from, to, first, last int
	// reading is nil where the page has the word itself.
	reading *reading
}

// place is the parts that make up the whole term at one place, in order.
type place struct {
	term  *Term
	page  *page
	parts []part
}

func (p *place) from() int { return p.parts[0].from }

func (p *place) to() int { return p.parts[len(p.parts)-1].to }

func (p *place) isClustered() bool {
	onPage := func(word string) bool { return p.page.count(word) > 0 }
	return !slices.ContainsFunc(p.parts, func(part part) bool {
		return part.reading != nil && part.reading.centres.choose(onPage) != part.reading.unit.text
	})
}

func (t *Term) hasCue(folded string) bool {
	if len(t.cues) > 0 {
		for word := range text.Words(folded) {
			if t.cues[word.Text] != 0 {
				return true
			}
		}
	}
	return false
}

// eachPlace visits the places where the page may have the term misread.
func (t *Term) eachPlace(pg *page, visit func(*place)) {
	var done []part
	for at, word := range pg.words {
		kind := t.cues[word.Text]
		if kind == 0 {
			continue
		}
		done = slices.DeleteFunc(done, func(p part) bool { return p.to <= at })
		for _, anchor := range t.anchorsAt(pg, at, kind) {
			if slices.Contains(done, anchor) {
				continue
			}
			done = append(done, anchor)
			if parts := t.extend(pg, anchor); slices.ContainsFunc(parts, func(p part) bool { return p.reading != nil }) {
				visit(&place{t, pg, parts})
			}
		}
	}
}

// anchorsAt gives the ways in which a cue may be part of the anchor.
func (t *Term) anchorsAt(pg *page, at int, kind cue) (parts []part) {
	u, word := t.units[t.anchor][0], pg.words[at].Text
	if word == u.text {
		return []part{{at, at + 1, t.anchor, t.anchor + 1, nil}}
	}
	add := func(from, to, first, last int, r *reading) {
		if r != nil {
			parts = append(parts, part{from, to, first, last, r})
		}
	}
	addSplit := func(from, to int) { add(from, to, t.anchor, t.anchor+1, t.readSplit(u, pg, from, to)) }
	if kind&cueWhole != 0 {
		add(at, at+1, t.anchor, t.anchor+1, t.read(u, word))
	}
	if kind&cueJoined != 0 {
		add(at, at+1, t.anchor, t.anchor+1, t.readJoined(u, word))
	}
	if kind&cueAfter != 0 {
		add(at, at+1, t.anchor, t.anchor+2, t.read(t.units[t.anchor][1], word))
	}
	if kind&cueBefore != 0 {
		add(at, at+1, t.anchor-1, t.anchor+1, t.read(t.units[t.anchor-1][1], word))
	}
	for pieces := 2; pieces <= mostPieces; pieces++ {
		if kind&cueHead != 0 {
			addSplit(at, at+pieces)
		}
		if kind&cueTail != 0 {
			addSplit(at+1-pieces, at+1)
		}
	}
	for _, pieces := range t.splits {
		if kind&cueSplit != 0 && slices.EqualFunc(pieces, pg.words[at:min(len(pg.words), at+len(pieces))], func(piece string, w text.Word) bool { return piece == w.Text }) {
			addSplit(at, at+len(pieces))
		}
	}
	return parts
}

// readSplit reads several words as one, if that is nearer to the unit than they are without the
// first or the last of them.
func (t *Term) readSplit(u *unit, pg *page, from, to int) *reading {
	stretch := pg.stretch(from, to)
	if t.clusters || u.pattern == nil || stretch == "" || len(stretch) >= 2*len(u.text) {
		return nil
	}
	if to-from < len(u.text) {
		_, cost := u.pattern.fill(stretch)
		if cost == beyond {
			return nil
		}
		for _, shorter := range []string{stretch[strings.IndexByte(stretch, text.Gap)+1:], stretch[:strings.LastIndexByte(stretch, text.Gap)]} {
			// A piece that mends the end of a word may cost a little more than losing it.
			if _, without := u.pattern.fill(shorter); without+1 < cost {
				return nil
			}
		}
	}
	return t.read(u, stretch)
}

// extend reads the rest of the term off the words on either side. It gives nil if it is not there.
func (t *Term) extend(pg *page, anchor part) []part {
	parts := []part{anchor}
	for last := anchor; last.last < len(t.units); {
		var ok bool
		if last, ok = t.nextPart(pg, last, 1); !ok {
			return nil
		}
		parts = append(parts, last)
	}
	for parts[0].first > 0 {
		first, ok := t.nextPart(pg, parts[0], -1)
		if !ok {
			return nil
		}
		parts = slices.Insert(parts, 0, first)
	}
	return parts
}

// nextPart gives the likeliest part after a part, or with a step of -1 before it.
func (t *Term) nextPart(pg *page, beside part, step int) (best part, ok bool) {
	span := func(from, to, size int) (int, int) {
		if step > 0 {
			return to, to + size
		}
		return from - size, from
	}
	edge, _ := span(beside.from, beside.to, 1)
	if pg.beside(edge-step, step) == "" {
		return part{}, false
	}
	// One word for one, two for a split one, and one for two that ran together.
	for _, shape := range [][2]int{{1, 1}, {2, 1}, {1, 2}} {
		var p part
		p.from, p.to = span(beside.from, beside.to, shape[0])
		if p.first, p.last = span(beside.first, beside.last, shape[1]); p.first < 0 || p.last > len(t.units) {
			continue
		}
		switch u := t.units[p.first][shape[1]-1]; {
		case shape[0] > 1:
			p.reading = t.readSplit(u, pg, p.from, p.to)
		case u != nil && pg.words[p.from].Text == u.text:
			return p, true
		default:
			p.reading = t.read(u, pg.words[p.from].Text)
		}
		if p.reading != nil && (!ok || p.reading.odds() > best.reading.odds()) {
			best, ok = p, true
		}
	}
	return best, ok
}
