package ngram

// discount is taken from each count and shared among the symbols not seen, as Kneser and Ney do.
const discount = 0.85

// Alone is the probability of a symbol where nothing is known of what stands before it.
func (c *Counts) Alone(s Symbol) float64 {
	return (float64(c.singles[s].Preceders) + 0.3) / (float64(c.pairs.used) + 0.3*8000)
}

// After is the probability of s after b. If the pair is the page's own, the page is left out of its count.
func (c *Counts) After(b, s Symbol, own bool) float64 {
	count, total, kinds := float64(c.Pair(b, s)), float64(c.singles[b].Pairs), float64(c.singles[b].Followers)
	if own && count > 0 {
		count, total = count-1, total-1
		if count == 0 {
			kinds--
		}
	}
	return smooth(count, total, kinds, c.Alone(s))
}

func smooth(count, total, kinds, lower float64) float64 {
	if total <= 0 {
		return lower
	}
	// The added one keeps a context seen once or twice from being taken at its word.
	return (max(0, count-discount) + (discount*kinds+1)*lower) / (max(total, kinds) + 1)
}

// Probability is that of symbols[at] after the two before it. The symbols outside [from, to) are
// the page's own, and so is every string among them that does not cross that range, even an empty
// one; the page is left out of their counts. A negative from says that all are the page's own.
func (c *Counts) Probability(symbols []Symbol, at, from, to int) float64 {
	a, b, s := symbols[at-2], symbols[at-1], symbols[at]
	own := func(first, last int) bool { return from < 0 || last < from || first >= to }
	lower := c.After(b, s, own(at-1, at))
	_, slot := c.pairs.find(pairKey(a, b))
	total, kinds := float64(slot&maxCount), float64(slot>>16&maxCount)
	if own(at-2, at-1) {
		total--
	}
	if total <= 0 {
		return lower
	}
	count := float64(c.Triple(a, b, s))
	if own(at-2, at) && count > 0 {
		if count--; count == 0 {
			kinds--
		}
	}
	return smooth(count, total, kinds, lower)
}

// Through is the product of the three probabilities that symbols[at] has a part in.
func (c *Counts) Through(symbols []Symbol, at, from, to int) float64 {
	return c.Probability(symbols, at, from, to) * c.Probability(symbols, at+1, from, to) * c.Probability(symbols, at+2, from, to)
}
