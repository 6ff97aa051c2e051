package latin

import (
	"math"
	"strings"
)

// unit is a word of the term, or two of them that may have run together.
type unit struct {
	entry
	// first and last are the term's words that it begins and ends with.
	first, last entry
	prior       float64
	// pattern is nil for a unit that is matched only exactly.
	pattern *pattern
	// near is set for Taghva's method, which goes by the number of edits and not by their cost.
	near *pattern
}

// asked is the count that a word gains from being searched for: people look for what exists.
const asked = 0.5

func (t *Term) newUnit(words ...string) *unit {
	table := t.table
	u := &unit{entry: table.lookUp(strings.Join(words, " ")), first: table.lookUp(words[0]), last: table.lookUp(words[len(words)-1])}
	u.prior = table.share(u.count + asked + table.expected(u.entry))
	if len(words) > 1 {
		u.prior = table.share(table.pairCount(words[0], words[1]) + asked)
	}
	if len(u.text) <= longestWord && !strings.ContainsFunc(u.text, func(r rune) bool { return r > 'z' }) {
		u.pattern = newPattern(u.text, table.channel, table.budget())
		if t.clusters {
			u.pattern, u.near = newPattern(u.text, table.channel, flatBudget(beyond)), nearPattern(u.text)
		}
	}
	return u
}

// allows keeps numbers apart: 1856 is no misreading of 1850 that any context could show, but l850 is.
func (u *unit) allows(read string) bool {
	if !strings.ContainsFunc(u.text, isDigit) {
		return strings.ContainsFunc(read, isLetter)
	}
	if len(read) != len(u.text) {
		return false
	}
	for i := range len(read) {
		if meant := u.text[i : i+1]; read[i] != meant[0] && (!looksAlike(meant, read[i:i+1]) || isDigit(rune(meant[0])) == isDigit(rune(read[i]))) {
			return false
		}
	}
	return true
}

// reading is a stretch of a page taken for a unit, with all else that it could be. It does not
// depend on the page, so a term works each one out once.
type reading struct {
	unit  *unit
	text  string
	cost  float64
	edits int
	// touching counts the edits that follow straight on another, and so may be due to one blot.
	touching int
	joined   bool
	// known is the probability of the unit being meant at some place and read so.
	known float64
	// others has an account for each word of the text.
	others []account
	// centres is set for Taghva's method alone.
	centres candidateCentres
}

type readingKey struct {
	unit   *unit
	text   string
	joined bool
}

func (t *Term) probabilityOf(u *unit, cost float64) float64 {
	return u.prior * math.Exp(-cost-t.table.channel.shift)
}

// odds is the log of the odds on the unit, context aside.
func (r *reading) odds() float64 {
	odds := math.Log(r.known)
	for _, a := range r.others {
		odds -= math.Log(a.total())
	}
	return odds
}

// read gives nil unless the text, which may have gaps in it, could be a misreading of the unit.
func (t *Term) read(u *unit, text string) *reading {
	if u == nil || u.pattern == nil || text == u.text || !u.allows(text) {
		return nil
	}
	spacedOut := len(text) == 2*len(u.text)-1 && strings.ReplaceAll(text, " ", "") == u.text
	if !spacedOut && max(len(text)-len(u.text), len(u.text)-len(text)) > 1+len(u.text)/3 {
		return nil
	}
	return t.remember(readingKey{unit: u, text: text}, func(r *reading) bool {
		if spacedOut {
			r.cost, r.edits = float64(t.table.channel.add[gapSymbol]), 1
			return true
		}
		cost, edits := u.pattern.align(r.text)
		r.cost, r.edits = float64(cost), len(edits)
		for i := 1; i < len(edits); i++ {
			if edits[i-1].at+len(edits[i-1].meant) == edits[i].at {
				r.touching++
			}
		}
		if cost != beyond && t.clusters {
			r.centres = t.table.cluster(t.table.lookUp(r.text), u.near)
			return r.centres != nil
		}
		return cost != beyond && 2*len(edits) <= len(u.text)+1
	})
}

// readJoined takes a word for the unit run together with what stood before or after it.
func (t *Term) readJoined(u *unit, word string) *reading {
	before, after, _ := strings.Cut(word, u.text)
	if len(before) < 2 && len(after) < 2 {
		return nil
	}
	return t.remember(readingKey{u, word, true}, func(r *reading) bool {
		for _, side := range []string{before, after} {
			if side != "" {
				e := t.table.lookUp(side)
				r.cost += float64(t.table.channel.lose[gapSymbol]) - math.Log(t.table.prior(e)+t.table.ownAccount(e, 0).garbled)
				r.edits++
			}
		}
		return true
	})
}

// remember gives the reading that measure describes, or nil if it refuses.
func (t *Term) remember(key readingKey, measure func(*reading) bool) *reading {
	t.mutex.Lock()
	r, ok := t.readings[key]
	t.mutex.Unlock()
	if ok {
		return r
	}
	// The text may be in a page's memory, which is only lent.
	key.text = strings.Clone(key.text)
	r = &reading{unit: key.unit, text: key.text, joined: key.joined}
	if measure(r) {
		r.known = t.probabilityOf(r.unit, r.cost)
		if !strings.Contains(r.text, " ") {
			r.others = []account{t.table.account(t.table.lookUp(r.text), r.unit.text, r.known, min(3, r.edits+1))}
		} else {
			for piece := range strings.SplitSeq(r.text, " ") {
				r.others = append(r.others, t.table.account(t.table.lookUp(piece), "", 0, min(2, len(piece)/3)))
			}
		}
	} else {
		r = nil
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.readings) < mostRemembered {
		t.readings[key] = r
	}
	return r
}

const mostRemembered = 50000
