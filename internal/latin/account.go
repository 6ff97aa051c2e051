package latin

import "math"

// account is every way in which a word could come to stand at one place, each as a probability.
type account struct {
	entry
	// itself is the word being right, and garbled its being the wreck of nothing in particular.
	itself, garbled float64
	// rivals are the centres that it may be a misreading of, and misread is their sum.
	rivals  []rival
	misread float64
}

const (
	// rivalMargin is how much less likely than the best explanation a rival is still worth finding.
	rivalMargin = 3
	mostRivals  = 4
	// Errors repeat, so an unlisted word's other occurrences vouch for it less than a listed one's.
	unlistedRepeats = 0.3
	// One word is often misread one way several times as often as its letters alone would have it.
	clumping = 2.5
)

// ownAccount leaves out the rivals, which are the costly part. The place itself is not counted,
// nor the occurrences that the known probability of a misreading already accounts for.
func (t *Table) ownAccount(e entry, known float64) account {
	repeats := max(0.02*t.share(e.count-1), t.share(e.count-1)-clumping*known, 0)
	if e.level == 0 {
		repeats *= unlistedRepeats
	}
	return account{entry: e, itself: t.share(t.expected(e)) + repeats, garbled: t.channel.rate * math.Exp(-spellingCost(e.text))}
}

// account explains a word. A term that is already known to explain it with some probability is
// left out of the rivals.
func (t *Table) account(e entry, term string, known float64, edits int) account {
	own := t.ownAccount(e, known)
	search := rivalSearch{trie: t.centres(), channel: t.channel, budget: t.budget(), read: e.text, except: term, margin: rivalMargin, priors: 1}
	search.bound = float32(-math.Log(max(known, own.itself+own.garbled))-t.channel.shift) + rivalMargin
	rivals := search.run(edits)
	rivals = rivals[:min(len(rivals), mostRivals)]
	misread := 0.0
	for _, r := range rivals {
		misread += t.probability(r)
	}
	a := t.ownAccount(e, known+misread)
	a.rivals, a.misread = rivals, misread
	return a
}

// probability is that of the rival being meant at some place and misread so.
func (t *Table) probability(r rival) float64 { return math.Exp(-float64(r.total) - t.channel.shift) }

func (a account) total() float64 { return a.itself + a.garbled + a.misread }
