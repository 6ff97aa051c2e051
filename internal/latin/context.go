package latin

import "math"

// contextOdds are the logs of the odds on the term: over all else, and over each other explanation.
type contextOdds struct{ all, overRivals, overItself, overGarble float64 }

// lift is how much likelier the second word is after the first than anywhere, by the collection's
// pairs. extra is added to the pair's count: -1 leaves out the place being judged.
func (t *Table) lift(first, second entry, extra float64) float64 {
	if first.text == "" || second.text == "" {
		return 1
	}
	pairs := max(0, t.pairCount(first.text, second.text)+extra)
	// About this many of a word's occurrences are followed by a word that never followed it before.
	novel := 2 + math.Pow(first.count, 0.8)
	return (pairs/t.share(second.count+asked) + novel) / (first.count + novel)
}

// oddsInContext weighs a misread part between its neighbours. Within the phrase those are taken to
// be the phrase's words, however they were read.
func (p *place) oddsInContext(part part) contextOdds {
	table, r := p.term.table, part.reading
	// A pair that the patron typed exists; one that the page has counts this very place.
	var before, after entry
	var typedBefore, typedAfter, seenBefore, seenAfter float64
	wordBefore, wordAfter := p.page.beside(part.from, -1), p.page.beside(part.to-1, 1)
	if part.first > 0 {
		before, typedBefore = p.term.units[part.first-1][0].entry, asked
	} else if wordBefore != "" {
		before = table.lookUp(wordBefore)
	}
	if part.last < len(p.term.units) {
		after, typedAfter = p.term.units[part.last][0].entry, asked
	} else if wordAfter != "" {
		after = table.lookUp(wordAfter)
	}
	if before.text == wordBefore {
		seenBefore = -1
	}
	if after.text == wordAfter {
		seenAfter = -1
	}

	term := r.known
	if !r.joined {
		term *= table.lift(before, r.unit.first, typedBefore) * table.lift(r.unit.last, after, typedAfter)
	}
	first, last := r.others[0], r.others[len(r.others)-1]
	asRead := table.lift(before, first.entry, seenBefore) * table.lift(last.entry, after, seenAfter)
	garbled := table.lift(before, entry{text: "?"}, 0)
	var itself, rivals float64
	if len(r.others) == 1 {
		itself, garbled = first.itself*asRead, garbled*first.garbled
		for _, rival := range first.rivals {
			e := entry{text: rival.text}
			if rival.id >= 0 {
				e = table.entry(int(rival.id))
			}
			rivals += table.probability(rival) * table.lift(before, e, 0) * table.lift(e, after, 0)
		}
	} else {
		// Pieces are either each what they seem, or garble together.
		itself, garbled = asRead, garbled*table.channel.rate*math.Exp(-spellingCost(r.text))
		for i, piece := range r.others {
			itself *= piece.total()
			if i > 0 {
				itself *= table.lift(r.others[i-1].entry, piece.entry, -1)
			}
		}
	}
	over := func(other float64) float64 { return math.Log(term / max(other, math.SmallestNonzeroFloat64)) }
	return contextOdds{over(itself + rivals + garbled), over(rivals), over(itself), over(garbled)}
}
