package match

import (
	"math"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// reach is how many characters on each side of a window are read with it.
const reach = 4

// leastOdds is the lowest first estimate that is looked at closely. In a large collection, going
// from -4 down to -9 gives seven times the windows, for a fifth of a point of recall. In a small one
// the estimate is poor, and there are few windows anyway.
func (g *windowGuesser) leastOdds() float64 { return -3.2 - 8*math.Sqrt(g.small) }

// bestFit is about the most, as a logarithm, that a term's surroundings add to its probability and their own.
const bestFit = 5

// evidence is the noisy channel's view of a window, in logarithms. The passage's probabilities come
// from the collection's counts, with this page left out.
type evidence struct {
	// misreading is the chance of the term coming out as the window.
	misreading float64
	// The window after what precedes it, and what follows after the window: as read, and with the term put in.
	readInside, readAfter, meantInside, meantAfter float64
}

// weigh fills in a window's evidence and odds, and reports whether they are worth a closer look.
func (s *scan) weigh(w *window) bool {
	n := len(s.term)
	first, last, chance := n, -1, 1.0
	for k, meant := range s.symbols {
		at := w.readAt(k, n)
		if at >= 0 && s.runes[at] == s.term[k] {
			continue
		}
		first, last = min(first, k), k
		chance *= s.editChance(meant, at)
	}
	if w.end-w.start > n {
		first, last = min(first, w.slip), max(last, w.slip-1)
		if chance *= additionChance; s.symbolAt(w.start+w.slip) != ngram.Gap {
			chance *= s.counts.Alone(s.symbolAt(w.start + w.slip))
		}
	}
	s.layOut(w)
	w.misreading = math.Log(chance)
	w.readInside, w.readAfter = s.logChances(s.asRead, -1, 0)
	// However well the term fitted here, it could not make up for so fluent a passage.
	if w.misreading+max(s.prior, s.alone)+bestFit-w.readInside-w.readAfter < s.leastOdds() {
		return false
	}
	w.meantInside, w.meantAfter = s.logChances(s.asMeant, reach+first, reach+last+1)
	// The counts underrate a term that the collection seldom has right, yet someone has asked for it.
	w.odds = w.misreading + w.meantInside + w.meantAfter - w.readInside - w.readAfter + max(0, s.prior-s.alone)
	return w.odds > s.leastOdds()
}

// editChance is that of a symbol of the term coming out as the one at a position, or as none.
func (s *scan) editChance(meant ngram.Symbol, at int) float64 {
	switch {
	case meant == ngram.Gap && at < 0:
		return 0.1
	case at < 0:
		return lossChance
	case !meant.IsCJK():
		return 0.005
	}
	return s.misreadChance(meant, at)
}

// misreadChance is that of a character coming out as the one at a position. The engine's score for
// it there counts, if it is a candidate.
func (s *scan) misreadChance(meant ngram.Symbol, at int) float64 {
	chance := s.table.Probability(meant, s.symbolAt(at))
	if score, found := s.page.choices.find(at, meant); found {
		return chance + 0.05*math.Exp(score/2)
	}
	return chance
}

func (s *scan) layOut(w *window) {
	s.asRead = s.asRead[:0]
	for at := w.start - reach; at < w.end+reach; at++ {
		s.asRead = append(s.asRead, s.symbolAt(at))
	}
	s.asMeant = append(append(append(s.asMeant[:0], s.asRead[:reach]...), s.symbols...), s.asRead[len(s.asRead)-reach:]...)
}

// logChances gives the log probability of a laid-out window, and of the two symbols after it.
func (g *windowGuesser) logChances(symbols []ngram.Symbol, from, to int) (inside, after float64) {
	end, product := len(symbols)-reach, 1.0
	for at := reach; at < end; at++ {
		if product *= g.counts.Probability(symbols, at, from, to); product < 1e-200 {
			inside, product = inside+math.Log(product), 1
		}
	}
	return inside + math.Log(product), math.Log(g.counts.Probability(symbols, end, from, to) * g.counts.Probability(symbols, end+1, from, to))
}
