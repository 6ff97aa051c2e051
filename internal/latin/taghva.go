package latin

// The method of Taghva, Borsack, Condit and Erva (1994), as Tseng's paper reports it.
//
// The collection's words that a word list holds are centres, and the rest are misspellings. A
// misspelling goes to its nearest centres. If it has several, those that its page lacks are struck
// out; if several remain, the confusion table decides: transporation is transportation, since t is
// seen to be lost and i is not seen to be read as o.
//
// Departures: the term searched for is a centre, and so is a name that the collection repeats,
// though no list has them; rn for m and its like are one edit; and since a table that was mined
// holds nearly every confusion a few times, it chooses the commonest and not the only possible one.

import (
	"math"
	"slices"
)

// nearness is the most edits that a centre's misspellings may have.
func nearness(centre string) int {
	switch {
	case len(centre) >= 10:
		return 3
	case len(centre) >= 6:
		return 2
	case len(centre) >= 4:
		return 1
	}
	return 0
}

func nearPattern(term string) *pattern {
	return newPattern(term, editCounter(), flatBudget(float32(nearness(term))))
}

// candidateCentre is one of a misspelling's nearest centres.
type candidateCentre struct {
	text string
	// support is the count of the rarest confusion that it takes.
	support float64
}

type candidateCentres []candidateCentre

// cluster gives a word's nearest centres, or none if it is no misspelling or the term is not among them.
func (t *Table) cluster(word entry, near *pattern) candidateCentres {
	if word.level > 0 || word.isCentre() && word.documents > 1 {
		return nil
	}
	term := near.word
	_, distance := near.fill(word.text)
	if distance == beyond {
		return nil
	}
	search := rivalSearch{trie: t.centres(), channel: editCounter(), budget: flatBudget(distance), read: word.text, except: term, bound: distance, ownOnly: true}
	nearest := []string{term}
	for _, r := range search.run(int(distance)) {
		if r.total < distance {
			return nil
		}
		nearest = append(nearest, r.text)
	}
	centres := make(candidateCentres, len(nearest))
	for i, text := range nearest {
		centres[i] = candidateCentre{text, math.Inf(1)}
		if len(nearest) > 1 {
			for _, e := range t.channel.edits(text, word.text) {
				centres[i].support = min(centres[i].support, t.tally.find(e.meant, e.read).places())
			}
		}
	}
	return centres
}

// choose gives the one centre that is left for a page, or "".
func (centres candidateCentres) choose(onPage func(word string) bool) string {
	if len(centres) > 1 {
		if local := slices.DeleteFunc(slices.Clone(centres), func(c candidateCentre) bool { return !onPage(c.text) }); len(local) > 0 {
			centres = local
		}
	}
	best := candidateCentre{support: -1}
	for _, c := range centres {
		if c.support > best.support {
			best = c
		} else if c.support == best.support {
			best.text = ""
		}
	}
	return best.text
}
