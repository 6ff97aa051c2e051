package cluster

// The paper's use of clean text. A variant that stands in it is a real word (中苏关系 beside 中日关系)
// and is dropped. Its two characters are then known to be no confusion, in either direction, which
// drops other pairs too (美苏冲突 beside 美日冲突).
//
// Beyond the paper, a word list may drop variants as well. It condemns no characters: it is so large
// that nearly any true confusion turns one of its words into another.

// Drop says why a variant is not searched for.
type Drop uint8

const (
	// Kept is a variant that nothing speaks against.
	Kept Drop = iota
	// InCleanText is a variant that stands in the clean text.
	InCleanText
	// NoConfusion is a variant whose characters tell two real words apart in another pair.
	NoConfusion
	// InWordList is a variant that Options.IsWord knows.
	InWordList
)

// String gives the reason in words, or "" for a variant that is kept.
func (d Drop) String() string {
	switch d {
	case InCleanText:
		return "it stands in the clean text"
	case NoConfusion:
		return "the clean text shows that its characters are no confusion"
	case InWordList:
		return "it is a word in its own right"
	default:
		return ""
	}
}

func (t *Table) dropRealWords(isWord func(string) bool) {
	unordered := func(p pair) [2]rune { return [2]rune{min(p.right, p.wrong), max(p.right, p.wrong)} }
	noConfusion := map[[2]rune]bool{}
	for _, p := range t.pairs {
		if t.inClean[p.variant] != 0 {
			noConfusion[unordered(p)] = true
		}
	}
	for i, p := range t.pairs {
		switch {
		case t.inClean[p.variant] != 0:
			t.pairs[i].dropped = InCleanText
		case noConfusion[unordered(p)]:
			t.pairs[i].dropped = NoConfusion
		case isWord != nil && isWord(t.terms.At(int(p.variant))):
			t.pairs[i].dropped = InWordList
		}
	}
}
