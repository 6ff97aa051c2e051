// Package lm holds the language models that correction scores a reading with: n-grams counted from
// the user's text, a word list read as a model of characters, and an index of what fills a gap.
//
// A symbol is a rune: a folded character, or the number of a word. Edge stands before and after
// every sequence.
package lm

// The n-gram model is interpolated Kneser-Ney with three fixed discounts (Chen and Goodman). They
// are fixed, and all sums are whole numbers, so that Without can take one page's counts out again
// and give exactly the model that never saw the page.

// Edge is the symbol before the start and after the end of a sequence.
const Edge rune = 0

// MaxOrder is the longest n-gram that can be counted.
const MaxOrder = 6

// discounts are in tenths, for a weight of 0, 1, 2 and more. They are on the high side because
// much of what OCR text shows once is an error.
var discounts = [...]uint32{0, 8, 12, 15}

func discount(weight uint32) uint32 { return discounts[min(weight, 3)] }

type gram struct {
	count uint32
	// weight is the count at the highest order, and the number of distinct predecessors below it.
	weight uint32
	// total and spare sum the weights and the discounts of the n-grams one symbol longer.
	total, spare uint32
}

// NGrams is an n-gram model. Once no more is added, it is safe for concurrent use.
type NGrams struct {
	order int
	grams table[gram]
	// under is the model that this one was made from by Without; grams then has only what differs.
	under *NGrams
}

// NewNGrams returns an empty model. The order is brought into the range 1 to MaxOrder.
func NewNGrams(order int) *NGrams {
	return &NGrams{order: min(max(order, 1), MaxOrder), grams: newTable[gram](1024)}
}

// Order is the length of the longest n-grams.
func (m *NGrams) Order() int { return m.order }

// Add counts a sequence.
func (m *NGrams) Add(symbols []rune) { m.change(symbols, 1) }

// Without returns the model as it would be had symbols, which must have been added, never been.
// It costs time and memory in proportion to the sequence, and shares the rest.
func (m *NGrams) Without(symbols []rune) *NGrams {
	if len(symbols) == 0 {
		return m
	}
	rest := &NGrams{order: m.order, grams: newTable[gram]((len(symbols) + 1) * m.order), under: m}
	rest.change(symbols, ^uint32(0))
	return rest
}

// change adds step, which is 1 or -1 in two's complement, to the count of every n-gram.
func (m *NGrams) change(symbols []rune, step uint32) {
	if len(symbols) == 0 {
		return
	}
	contexts := m.startKeys()
	for i := 0; i <= len(symbols); i++ {
		symbol := Edge
		if i < len(symbols) {
			symbol = symbols[i]
		}
		weighs := true
		for n := m.order - 1; n >= 0; n-- {
			key := extend(contexts[n], symbol)
			g := m.edit(key)
			was, counted := g.weight, g.count
			g.count += step
			// An n-gram that comes or goes changes the number of predecessors of its suffix.
			comesOrGoes := counted == 0 || g.count == 0
			if weighs {
				g.weight += step
				context := m.edit(contexts[n])
				context.total += step
				context.spare += discount(was+step) - discount(was)
			}
			weighs = comesOrGoes
			if n+1 < m.order {
				contexts[n+1] = key
			}
		}
	}
}

// startKeys are the contexts of each length at the start of a sequence.
func (m *NGrams) startKeys() (keys [MaxOrder]uint64) {
	keys[0] = emptyKey
	for n := 1; n < m.order; n++ {
		keys[n] = extend(keys[n-1], Edge)
	}
	return keys
}

func (m *NGrams) edit(key uint64) *gram {
	g, fresh := m.grams.add(key)
	if fresh && m.under != nil {
		*g = m.under.get(key)
	}
	return g
}

func (m *NGrams) get(key uint64) gram {
	if g := m.grams.find(key); g != nil {
		return *g
	}
	if m.under != nil {
		return m.under.get(key)
	}
	return gram{}
}

// Count is how often the symbols, no more than Order of them, stand together.
func (m *NGrams) Count(symbols ...rune) int { return int(m.get(keyOf(symbols)).count) }

// Context is the end of a sequence, as far back as the model has seen it. Equal contexts give
// equal probabilities to all that follows.
type Context struct {
	length int
	ends   [MaxOrder]ending
}

type ending struct {
	key          uint64
	total, spare uint32
}

// Key is equal for equal contexts of one model.
func (c *Context) Key() uint64 {
	if c.length == 0 {
		return emptyKey
	}
	return c.ends[c.length-1].key
}

// Length is how many of the last symbols the model has seen together.
func (c *Context) Length() int { return max(c.length-1, 0) }

// Start is the context at the start of a sequence.
func (m *NGrams) Start() Context {
	var c Context
	keys := m.startKeys()
	for _, key := range keys[:m.order] {
		g := m.get(key)
		if g.total == 0 {
			break
		}
		c.ends[c.length] = ending{key, g.total, g.spare}
		c.length++
	}
	return c
}

// Next moves c past symbol and returns its probability. Base is the probability to fall back on
// when the counts say nothing. Trust, from 0 to 1, is how far base also replaces the unigram
// counts: it should be high when base itself looks at the context.
func (m *NGrams) Next(c *Context, symbol rune, base, trust float64) float64 {
	p, length := base, c.length
	if length == 0 {
		return p
	}
	c.length = 1
	end, seen := c.ends[0], true
	for n := range length {
		var g gram
		var key uint64
		if seen {
			key = extend(end.key, symbol)
			g = m.get(key)
			seen = g.count > 0
		}
		p = (float64(10*g.weight-discount(g.weight)) + float64(end.spare)*p) / float64(10*end.total)
		if n == 0 {
			p += trust * (base - p)
		}
		if n+1 < m.order {
			end = c.ends[n+1]
			if g.total > 0 {
				c.ends[n+1] = ending{key, g.total, g.spare}
				c.length = n + 2
			}
		}
	}
	return p
}
