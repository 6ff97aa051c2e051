package lm

import "iter"

// A word list becomes a model of characters by summing over every way to cut the text into words
// drawn independently by frequency. That needs no segmenter, and scores half a word too: after 解放
// it expects 军 as much as the words that begin with 解放 do.

// longestWord is the longest word kept. Longer ones are nearly all made of shorter ones.
const longestWord = 5

// Words is a word list as a language model. It is safe for concurrent use.
type Words struct {
	prefixes table[prefix]
	// unlisted is the probability of a character that starts no word.
	unlisted float64
}

type prefix struct {
	// word is the probability of just this word; longer, of all that begin with it and go on.
	word, longer float32
}

// NewWords builds the model from words and their frequencies.
func NewWords(list iter.Seq2[[]rune, float64], expected int) *Words {
	w := &Words{prefixes: newTable[prefix](expected)}
	total := 0.0
	for word, frequency := range list {
		if len(word) == 0 || len(word) > longestWord {
			continue
		}
		total += frequency
		key := emptyKey
		for i, symbol := range word {
			key = extend(key, symbol)
			if p, _ := w.prefixes.add(key); i == len(word)-1 {
				p.word += float32(frequency)
			} else {
				p.longer += float32(frequency)
			}
		}
	}
	total = max(total, 1)
	for i := range w.prefixes.slots {
		p := &w.prefixes.slots[i].value
		p.word /= float32(total)
		p.longer /= float32(total)
	}
	w.unlisted = min(3/total, 1e-4)
	return w
}

// Probability is that of a whole word, or 0 if it is not listed.
func (w *Words) Probability(word ...rune) float64 {
	if p := w.prefixes.find(keyOf(word)); p != nil {
		return float64(p.word)
	}
	return 0
}

// Begins reports whether a longer word begins with these symbols.
func (w *Words) Begins(symbols ...rune) bool {
	p := w.prefixes.find(keyOf(symbols))
	return p != nil && p.longer > 0
}

// Cuts is the ways the text so far can end: between two words, or inside one.
type Cuts struct {
	between float64
	open    int
	inside  [longestWord - 1]openWord
}

type openWord struct {
	key    uint64
	weight float64
}

// StartCuts is the state at the start of a text.
func StartCuts() Cuts { return Cuts{between: 1} }

// Between is the probability that a word has just ended.
func (c *Cuts) Between() float64 { return c.between }

// Next moves c past symbol and returns its probability.
func (w *Words) Next(c *Cuts, symbol rune) float64 {
	ended, goesOn, kept := c.between*w.unlisted, 0.0, 0
	var inside [longestWord]openWord
	for i := 0; i <= c.open; i++ {
		from := openWord{emptyKey, c.between}
		if i < c.open {
			from = c.inside[i]
		}
		key := extend(from.key, symbol)
		p := w.prefixes.find(key)
		if p == nil {
			continue
		}
		ended += from.weight * float64(p.word)
		if p.longer > 0 {
			goesOn += from.weight * float64(p.longer)
			inside[kept] = openWord{key, from.weight}
			kept++
		}
	}
	total := ended + goesOn
	c.between, c.open = ended/total, kept
	for i := range kept {
		c.inside[i] = openWord{inside[i].key, inside[i].weight / total}
	}
	return total
}
