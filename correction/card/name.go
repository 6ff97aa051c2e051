package card

// Names are the paper's errors that cannot be seen (section 1.5.1.2): 真司 read as 直司 is still a
// name. What can be done is done by a list of surnames, and of the characters of given names.

import "math"

const (
	// unlistedCost is that of a surname, or a character of a given name, that the lists lack.
	unlistedCost = 11
	// lostSurnameCost is added to that of any lost character.
	lostSurnameCost = 3
)

// readName gives the cheapest reading of the cells [from, to) as a surname and a given name. Each
// change costs caution more.
func (l *lattice) readName(from, to int, japanese bool, caution float64) phrase {
	// An honorific such as 先生 is no part of the name.
	for i := from + 2; i < to; i++ {
		for _, e := range l.starting[i] {
			if e.role() == honorific && e.to == to && e.mending == 0 {
				return l.readName(from, i, japanese, caution)
			}
		}
	}
	// lengths has the cost of a given name of each length.
	lengths := []float64{math.Inf(1), 1.6, 0.3}
	if japanese {
		lengths = []float64{math.Inf(1), 1.4, 0.5, 2, 4}
	}
	if to-from < 2 || to-from > len(lengths)+2 {
		return noPhrase
	}

	best := noPhrase
	for _, family := range l.surnames(from, japanese) {
		if family.to >= to || to-family.to >= len(lengths) {
			continue
		}
		reading := phrase{[]edge{family}, family.cost + family.mending + caution*truth(family.mending > 0) + lengths[to-family.to]}
		for i := from; i < to; i++ {
			if japanese && i > from && l.spaceBefore(i) && i != family.to {
				reading.cost += 3
			}
			if i >= family.to {
				character := l.givenCharacter(i, japanese, caution)
				reading.edges, reading.cost = append(reading.edges, character), reading.cost+character.cost+character.mending
			}
		}
		if reading.cost < best.cost {
			best = reading
		}
	}
	return best
}

// surnames gives the ways in which a name may begin at a cell.
func (l *lattice) surnames(from int, japanese bool) (ways []edge) {
	for _, e := range l.starting[from] {
		// A surname is mended only by what the engine or the shape offers, never by guessing.
		if e.role() == surname && e.to-e.from == len(e.word.keys) && e.mending < 9 {
			ways = append(ways, e)
		}
	}
	if !japanese {
		if l.cells[from].cjk {
			ways = append(ways, edge{from: from, to: from + 1, cost: unlistedCost + 1})
		}
		if from == 0 && l.lostCost < addedCost {
			ways = append(ways, edge{from: from, to: from, cost: l.lostCost + lostSurnameCost})
		}
		return ways
	}
	// Japan has very many surnames, made of few characters.
	cost := 1.5
	for to := from + 1; to <= min(from+3, len(l.cells)) && l.cells[to-1].cjk; to++ {
		if cost += 5; !l.words.surnameCharacters[l.cells[to-1].key] {
			cost += 4
		}
		ways = append(ways, edge{from: from, to: to, cost: cost + 3*truth(to-from != 2)})
	}
	return ways
}

// givenCharacter reads a cell as a character of a given name. Anything may stand in one, so it is
// changed only to a candidate of the engine's.
func (l *lattice) givenCharacter(i int, japanese bool, caution float64) edge {
	c := l.cells[i]
	best := edge{from: i, to: i + 1, cost: unlistedCost}
	switch listed := l.words.givenCharacter(c.r, c.key); {
	case listed != nil:
		best.word, best.cost = listed, listed.cost
	case japanese && isKana(c.r):
		best.cost = 4.5
	case !c.cjk:
		best.cost = 2 * unlistedCost
	}
	if c.candidates == "" {
		return best
	}
	for _, o := range c.others {
		if listed := l.words.givenCharacter(o.r, o.key); listed != nil && listed.cost+o.cost+caution < best.cost+best.mending {
			best.word, best.cost, best.mending = listed, listed.cost, o.cost+caution
		}
	}
	return best
}
