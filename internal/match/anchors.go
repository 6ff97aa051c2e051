package match

import (
	"cmp"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Scoring every window of every page would be too slow, so a misreading is only looked for around
// an anchor: one to three symbols that are a piece of the term, whole or misread. Each possible
// anchor has a worth, the share of the term's places that only it is expected to find, and a cost,
// the pages that hold it. The best bargains are taken until a budget of pages is spent. A rare
// piece is thus searched whatever stands beside it, and a common one only beside likely misreadings.

// anchor is a reading of the piece of the term that begins at offset.
type anchor struct {
	symbols [3]ngram.Symbol
	length  int8
	offset  int16
	// pages is how many hold it.
	pages float32
	// bargain is its worth over its cost.
	bargain float32
}

func (a *anchor) reading() []ngram.Symbol { return a.symbols[:a.length] }

const (
	// A term may read this many pages, and so many more for each that holds it exactly. Four times
	// the budget finds about half a point more, in twice the time.
	baseBudget, budgetPerHit = 100, 5
	// Past this many pages a term's usual misreadings are well known, and each hit adds a fifth as much.
	commonTerm = 20
	// A small collection has shown few of its confusions, so more of it is read.
	smallBudget = 300
	// An anchor must be expected to find a place for every 10,000 pages that it has read.
	poorestBargain = 1e-4
	// The worth of a piece that is whole, in a term of two or three characters.
	characterWorth, pairWorth, tripleWorth = 0.02, 0.05, 0.1
	// An anchor's tokens cost about as much to look up as this many pages do to read.
	lookupCost = 2
	// Longer terms always keep some piece whole, so their misread pieces are not worth listing.
	maxMisreadPieces = 8
	// How many of a character's known readings, and of its look-alikes, are tried in an anchor.
	knownReadings, alikeReadings = 60, 24
	// doubleReadings of each character are also tried beside each other.
	doubleReadings = 6
	// The chance of a character being lost, or of one being added after it.
	lossChance, additionChance = 0.003, 0.002
	// MaxAnchors bounds one term's expansion.
	MaxAnchors = 1500
)

// reading is what a character may come out as.
type reading struct {
	symbol ngram.Symbol
	chance float64
}

func (g *windowGuesser) readingsOf(meant ngram.Symbol) []reading {
	if !meant.IsCharacter() {
		return nil
	}
	known := g.table.Readings(meant)
	known = known[:min(len(known), knownReadings)]
	list := make([]reading, 0, len(known)+alikeReadings)
	// A typical likeness does for ranking anchors, and saves comparing the shapes.
	for _, pair := range known {
		list = append(list, reading{pair.Read, g.table.ProbabilityGiven(meant, pair.Read, float64(pair.Count), lookAlike)})
	}
	rank := 0
	for alike := range glyph.LookAlikes(rune(meant)) {
		if rank++; rank > alikeReadings {
			break
		}
		if read := ngram.Symbol(alike); !slices.ContainsFunc(known, func(p confusion.Pair) bool { return p.Read == read }) {
			list = append(list, reading{read, g.table.ProbabilityGiven(meant, read, 0, lookAlike+0.3/float64(rank+1))})
		}
	}
	slices.SortFunc(list, func(a, b reading) int { return cmp.Or(cmp.Compare(b.chance, a.chance), int(a.symbol)-int(b.symbol)) })
	return list
}

// offers gathers the possible anchors of a term.
type offers struct {
	*windowGuesser
	// least is the poorest bargain worth having.
	least float64
	list  []anchor
}

func (o *offers) add(offset int, worth float64, symbols ...ngram.Symbol) {
	if worth < o.least*(1+lookupCost) || !slices.ContainsFunc(symbols, ngram.Symbol.IsCJK) {
		return
	}
	pages := float64(o.counts.AtMost(symbols))
	if o.sampled < 1 {
		pages = (pages + 0.3) / o.sampled
	}
	if pages > 0 && worth >= o.least*(pages+lookupCost) {
		a := anchor{length: int8(len(symbols)), offset: int16(offset), pages: float32(pages), bargain: float32(worth / (pages + lookupCost))}
		copy(a.symbols[:], symbols)
		o.list = append(o.list, a)
	}
}

func (o *offers) addWholePieces() {
	t := o.symbols
	// A piece is worth less in a long term, which has many others.
	share := min(1, 9/float64(len(t)*len(t)))
	for i := range t {
		if len(t) > 1 && len(t) <= maxMisreadPieces {
			o.add(i, characterWorth*share*4/float64(len(t)*len(t)), t[i])
		}
		if len(t) > 2 && i+2 <= len(t) {
			o.add(i, pairWorth*share, t[i:i+2]...)
		}
		if len(t) > 3 && i+3 <= len(t) {
			o.add(i, tripleWorth, t[i:i+3]...)
		}
	}
}

func (o *offers) addMisreadPieces() {
	t := o.symbols
	if len(t) < 2 || len(t) > maxMisreadPieces {
		return
	}
	size := min(3, len(t))
	// In a longer term, one wrong character leaves other pieces to find it by.
	share := min(1, 9/float64(len(t)*len(t)))
	for i := 0; i+size <= len(t); i++ {
		var piece [3]ngram.Symbol
		for j := range size {
			for rank, first := range o.readings[i+j] {
				copy(piece[:], t[i:i+size])
				piece[j] = first.symbol
				o.add(i, share*first.chance, piece[:size]...)
				for k := j + 1; k < size && rank < doubleReadings; k++ {
					for _, second := range o.readings[i+k][:min(len(o.readings[i+k]), doubleReadings)] {
						piece[k] = second.symbol
						o.add(i, share*first.chance*second.chance, piece[:size]...)
					}
					piece[k] = t[i+k]
				}
			}
		}
		if size == 3 {
			o.add(i, share*lossChance, t[i], t[i+2])
		}
	}
	for i := 1; i < len(t); i++ {
		o.add(i-1, share*additionChance, t[i-1], ngram.Gap, t[i])
	}
}

// chooseAnchors sets the anchors, and reports whether MaxAnchors left out some that were affordable.
// The lower the threshold, the more pages it is worth reading.
func (g *windowGuesser) chooseAnchors(threshold float64) (cutOff bool) {
	generosity, pages := min(10, Balanced.Threshold()/threshold), float64(g.pages)/g.sampled+2
	o := offers{windowGuesser: g, least: poorestBargain / pages / generosity}
	o.addWholePieces()
	o.addMisreadPieces()
	slices.SortStableFunc(o.list, func(a, b anchor) int { return cmp.Compare(b.bargain, a.bargain) })
	budget := generosity * (baseBudget + smallBudget*g.small + budgetPerHit*min(pages, commonTerm+(pages-commonTerm)/5))
	for _, a := range o.list {
		if cost := float64(a.pages) + lookupCost; cost <= budget && !g.covered(a) {
			if len(g.anchors) == MaxAnchors {
				return true
			}
			// What the new anchor covers is given back.
			g.anchors = slices.DeleteFunc(g.anchors, func(b anchor) bool {
				if a.covers(b) {
					budget += float64(b.pages) + lookupCost
				}
				return a.covers(b)
			})
			g.anchors, budget = append(g.anchors, a), budget-cost
		}
	}
	return false
}

func (g *windowGuesser) covered(a anchor) bool {
	for i := range g.anchors {
		if g.anchors[i].covers(a) {
			return true
		}
	}
	return false
}

// covers reports whether a stands wherever b does, for the same place in the term.
func (a *anchor) covers(b anchor) bool {
	at := a.offset - b.offset
	return a.length < b.length && at >= 0 && int(at)+int(a.length) <= int(b.length) && slices.Equal(a.reading(), b.symbols[at:][:a.length])
}

// probe selects the pages that have an anchor, or that have the whole term among their candidates.
func (g *windowGuesser) probe() probe.Probe {
	parts := make([]probe.Probe, 0, len(g.anchors)+1)
	for i := range g.anchors {
		parts = append(parts, symbolsProbe(g.anchors[i].reading()))
	}
	offered := []probe.Probe{probe.Token(candidatesToken)}
	for _, s := range g.symbols {
		if s.IsCJK() {
			offered = append(offered, symbolProbe(s))
		}
	}
	return probe.Any(append(parts, probe.All(offered...))...)
}
