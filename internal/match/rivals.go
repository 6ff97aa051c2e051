package match

import (
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// That a window is misread does not make it the term: 世界整球锦标赛 may be about 足球 or 篮球. The
// rivals of the term's character are the others that would fill its place.

const (
	// A window must clear the least odds by this much for its rivals to be worth the time.
	rivalMargin = 1.5
	// How many of the characters that the wrong one is known to be read for are rivals.
	knownRivals = 4
	// noRival is the log odds given where there is none.
	noRival = -12
)

// describeRivals looks at the first and last wrong character of a laid-out window. asMeant is how
// well the passage reads as words with the term put in.
func (s *scan) describeRivals(w *window, first, last int, asMeant float64) {
	f := &s.features
	// How many of the pages that have the longer unspoilt end of the term go on to have the rest.
	piece := s.symbols[:min(first-reach, len(s.symbols))]
	if tail := len(s.asRead) - reach - last - 1; tail > len(piece) {
		piece = s.symbols[max(0, len(s.symbols)-tail):]
	}
	f[fPieceShare] = bounded(math.Log(float64(s.pages+1)/float64(s.counts.AtMost(piece)+1)), -8, 0)

	f[fRivalByCounts], f[fRivalByWords], f[fRivals] = noRival, noRival, noRival
	if w.odds < s.leastOdds()+rivalMargin || len(s.asRead) != len(s.asMeant) {
		return
	}
	for _, at := range slices.Compact([]int{first, last}) {
		byCounts, byWords, both := s.rivalsAt(at, w.start+at-reach, asMeant)
		f[fRivalByCounts] = max(f[fRivalByCounts], bounded(math.Log(byCounts), noRival, 12))
		f[fRivalByWords] = max(f[fRivalByWords], bounded(math.Log(byWords), noRival, 12))
		f[fRivals] = max(f[fRivals], bounded(math.Log(both), noRival, 12))
	}
}

// rivalsAt gives the odds of any rival against the term's character, by each kind of evidence.
func (s *scan) rivalsAt(at, position int, asMeant float64) (byCounts, byWords, both float64) {
	passage, meant, read := s.asMeant, s.asMeant[at], s.asRead[at]
	if !meant.IsCJK() {
		return 0, 0, 0
	}
	var room [32]ngram.Symbol
	rivals := room[:0]
	add := func(rival ngram.Symbol) {
		if rival != 0 && rival != meant && rival != read && !slices.Contains(rivals, rival) {
			rivals = append(rivals, rival)
		}
	}
	for i, filling := range s.fillers.Around(passage, at) {
		for _, rival := range filling[:4-i/3*2] {
			add(rival)
		}
	}
	known := s.table.Meanings(read)
	for _, pair := range known[:min(len(known), knownRivals)] {
		add(pair.Meant)
	}
	for rival := range s.page.choices.at(position) {
		add(rival)
	}
	chance, counted := s.misreadChance(meant, position), s.counts.Through(passage, at, at, at+1)
	for _, rival := range rivals {
		// A rival that the collection never has beside either neighbour cannot win.
		if s.counts.Pair(passage[at-1], rival) == 0 && s.counts.Pair(rival, passage[at+1]) == 0 {
			continue
		}
		passage[at] = rival
		fit := s.counts.Through(passage, at, at, at+1) / counted
		// Even if it were always misread so, it would count for nothing.
		if fit < 1e-3*chance {
			continue
		}
		channel := s.misreadChance(rival, position) / chance
		if byCounts += channel * fit; channel*fit > 1e-3 {
			words := ngram.AsWords(passage) / asMeant
			byWords, both = byWords+channel*words, both+channel*math.Sqrt(fit*words)
		}
	}
	passage[at] = meant
	return byCounts, byWords, both
}
