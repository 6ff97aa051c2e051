package latin

import (
	"cmp"
	"slices"
)

// Word is a word of the collection, with the number of pages that hold it.
type Word struct {
	Text      string
	Documents int
}

// Complete gives up to n words that begin with a folded prefix, the commonest first. Misreadings
// are left out, and so are unlisted words that only one page has.
func (t *Table) Complete(prefix string, n int) []Word {
	if t.Words() == 0 || prefix == "" || n <= 0 {
		return nil
	}
	var best []Word
	from, to := t.words.Prefixed(prefix)
	for id := from; id < to; id++ {
		if len(best) == n && int(t.documents[id]) <= best[n-1].Documents {
			continue
		}
		if e := t.entry(id); e.isCentre() && (e.level > 0 || e.documents > 1) {
			word := Word{e.text, int(e.documents)}
			at, _ := slices.BinarySearchFunc(best, word, func(a, b Word) int { return cmp.Or(cmp.Compare(b.Documents, a.Documents), -1) })
			best = slices.Insert(best, at, word)
			best = best[:min(n, len(best))]
		}
	}
	return best
}

// Suggest gives the word of the collection that was likely meant by a folded one, be it mistyped
// or copied from the OCR. It reports false for a word that is fine as it is, or near to none.
func (t *Table) Suggest(word string) (Word, bool) {
	if t.Words() == 0 || len(word) < shortestExamined || len(word) > longestWord || !mostlyLetters(word) {
		return Word{}, false
	}
	typed := t.lookUp(word)
	if typed.doubt < 0.5 && (typed.level > 0 || typed.documents > 1) {
		return Word{}, false
	}
	search := rivalSearch{trie: t.centres(), channel: t.channel, budget: t.budget(), read: word, ownOnly: true, priors: 1, bound: 40}
	// Two letters in the wrong order are a slip that typists make and engines do not.
	const swapCost = 6
	for i := 1; i < len(word); i++ {
		if n := search.descend(&search.nodes[0], word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:]); n != nil && n.centre >= 0 {
			search.note(search.centres[n.centre], swapCost)
		}
	}
	rivals := search.run(min(2, max(1, len(word)/3)))
	if len(rivals) == 0 || float64(t.documents[rivals[0].id]) < typed.documents {
		return Word{}, false
	}
	return Word{rivals[0].text, int(t.documents[rivals[0].id])}, true
}
