package english

import (
	"math"
	"strings"
)

// guess is what a read may stand for: a word, two words that ran together, or a number.
type guess struct {
	// text is in lower case.
	text string
	// second is 0 unless there are two words.
	first, second rune
	steps         []step
	cost          float32
	edits         int
}

const (
	// searchSlack is how much dearer than the read itself a guess may be before its neighbours are heard.
	searchSlack = 6
	// searchWidth is how far a guess may trail the best.
	searchWidth = 5
	// The most that the edits may cost: by the length of the read, at most, and for a name.
	editsBase      = 8
	editsPerLetter = 1.75
	editsMost      = 22
	editsName      = 15
	// dearest bounds the search for a read that looks like no word at all.
	dearest = 31
)

const (
	mostGuesses = 5
	// mostSearches bounds the memory of earlier searches.
	mostSearches = 200_000
)

// guessesFor lists what a read may stand for. The read may have several tokens, with their gaps.
func (m *Model) guessesFor(read string) []guess {
	if known, ok := m.searches.Load(read); ok {
		return known.([]guess)
	}
	var guesses []guess
	marks, lower := marksOf(read), strings.ToLower(read)
	add := func(g guess) {
		g.steps, g.cost = m.channel.align(marks, g.text, anyRun)
		for _, s := range g.steps {
			if !s.matches() {
				g.edits++
			}
		}
		guesses = append(guesses, g)
	}
	if len(marks) <= longestRead {
		for _, f := range m.trie.nearest(m.channel, marks, m.limitsFor(read, lower)) {
			if text := m.textOf(f.word); text != lower {
				add(guess{text: text, first: f.word})
			}
		}
		if g, ok := m.bestSplit(lower); ok {
			add(g)
		}
		if digits := asNumeral(read); digits != "" {
			add(guess{text: digits, first: number})
		}
	}
	if m.searchesKept.Add(1) > mostSearches {
		m.searches.Clear()
		m.searchesKept.Store(0)
	}
	m.searches.Store(strings.Clone(read), guesses)
	return guesses
}

// limitsFor spends the search where it pays: a long read can bear more edits than a short one, and
// a name or two words with a space between can bear few.
func (m *Model) limitsFor(read, lower string) limits {
	s := shapeOf(read)
	l := limits{edits: min(editsBase+editsPerLetter*float32(s.length), editsMost), total: min(m.ownCost(lower)+searchSlack, dearest), most: mostGuesses + 1}
	l.width = searchWidth + max(0, 9-2*float32(s.length))
	if strings.Contains(read, " ") || s.capital && s.odd+s.digits+s.strays == 0 {
		l.edits = min(l.edits, editsName)
	}
	return l
}

// ownCost is minus the log probability of a read as it stands, with no context and no collection.
func (m *Model) ownCost(lower string) float32 {
	cost := 0.0
	for i, t := range tokensOf(lower) {
		if word := m.usage.numbers[t.read]; word != 0 {
			cost -= math.Log(m.usage.share(word))
		} else if isNumeral(t.read) {
			cost -= math.Log(numberShare) - 2*float64(len(t.read))
		} else {
			cost -= math.Log(unknownShare) + m.usage.logSpelling(t.read)
		}
		if i > 0 && t.pauses() {
			cost -= math.Log(pauseShare)
		}
	}
	return float32(cost)
}

// bestSplit finds the likeliest two words in a read that is none, perhaps with a mark for the space.
func (m *Model) bestSplit(lower string) (best guess, ok bool) {
	if m.usage.level(m.usage.numbers[lower]) <= 5 {
		return best, false
	}
	likeliest := 1e-11
	for cut := 1; cut < len(lower); cut++ {
		for skipped, price := range [...]float64{1, 0.02} {
			left, right := lower[:cut], lower[min(cut+skipped, len(lower)):]
			first, second := m.usage.numbers[left], m.usage.numbers[right]
			if first == 0 || second == 0 || !standsAlone(left) || !standsAlone(right) || skipped > 0 && !strings.ContainsAny(lower[cut:cut+1], "ijl1^~|") {
				continue
			}
			if p := price * m.usage.share(first) * m.usage.after(first, second); p > likeliest {
				best, likeliest, ok = guess{text: left + " " + right, first: first, second: second}, p, true
			}
		}
	}
	return best, ok
}

func standsAlone(word string) bool { return len(word) > 1 || word == "a" || word == "i" }

var lettersForDigits = strings.NewReplacer("l", "1", "I", "1", "i", "1", "O", "0", "o", "0", "S", "5")

// asNumeral gives the number that a read with digits in it would be if some of its letters were digits too.
func asNumeral(read string) string {
	if !strings.ContainsAny(read, "0123456789") || isNumeral(read) {
		return ""
	}
	for end := len(read); end > 0; end-- {
		if digits := lettersForDigits.Replace(read[:end]) + read[end:]; isNumeral(digits) {
			return strings.ToLower(digits)
		}
	}
	return ""
}
