package ngram

import (
	"encoding/binary"
	"errors"
	"iter"
)

// PassageLength is the most symbols that are counted as one passage.
const PassageLength = 1500

// Counts is ready to use when made by New. Any number may read it while none adds.
type Counts struct {
	singles [Symbols]single
	// pairs holds each pair's count, and above it the number of different symbols seen after it.
	pairs, triples table
	totals         totals
	seen           *passageSet
}

type single struct {
	// Passages hold the symbol. Pairs sums the counts of the pairs that it begins; Followers and
	// Preceders count the different symbols seen after it and before it.
	Passages, Pairs, Followers, Preceders uint32
}

type totals struct {
	Passages, Symbols int64
}

// New returns empty counts.
func New() *Counts { return &Counts{pairs: table{shift: 32}, triples: table{shift: 16}} }

func pairKey(a, b Symbol) uint64 { return uint64(a)<<16 | uint64(b) }

func tripleKey(a, b, c Symbol) uint64 { return uint64(a)<<32 | uint64(b)<<16 | uint64(c) }

// Passages cuts a document's symbols into passages of about equal length.
func Passages(symbols []Symbol) iter.Seq[[]Symbol] {
	return func(yield func([]Symbol) bool) {
		count := (len(symbols) + PassageLength - 1) / PassageLength
		for i := range count {
			// Two symbols of overlap keep every triple.
			if !yield(symbols[max(0, i*len(symbols)/count-2) : (i+1)*len(symbols)/count]) {
				return
			}
		}
	}
}

// Add counts one passage. It is taken to stand between gaps.
func (c *Counts) Add(passage []Symbol) {
	if c.seen == nil {
		c.seen = new(passageSet)
	}
	c.seen.reset()
	c.pairs.reserve(len(passage) + 2)
	c.triples.reserve(len(passage) + 2)
	c.totals.Passages++
	c.totals.Symbols += int64(len(passage))
	a, b := Gap, Gap
	for i := range len(passage) + 1 {
		s := Gap
		if i < len(passage) {
			s = passage[i]
		}
		if c.seen.add(tripleKey(a, b, s)) {
			c.addTriple(a, b, s)
		}
		a, b = b, s
	}
}

func (c *Counts) addTriple(a, b, s Symbol) {
	if c.triples.count(tripleKey(a, b, s), 0) {
		c.pairs.count(pairKey(a, b), 16)
	}
	if !c.seen.add(pairKey(b, s)) {
		return
	}
	c.singles[b].Pairs++
	if c.pairs.count(pairKey(b, s), 0) {
		c.singles[b].Followers++
		c.singles[s].Preceders++
	}
	if c.seen.add(uint64(s)) {
		c.singles[s].Passages++
	}
}

// passageSet holds the keys met in one passage. Each slot carries the passage's number, so that
// it need not be cleared between them.
type passageSet struct {
	slots [1 << 13]uint64
	stamp uint64
}

func (p *passageSet) reset() {
	if p.stamp += 1 << 48; p.stamp == 0 {
		*p = passageSet{stamp: 1 << 48}
	}
}

func (p *passageSet) add(key uint64) bool {
	for i := key * 0x9E3779B97F4A7C15 >> (64 - 13); ; i = (i + 1) % uint64(len(p.slots)) {
		if p.slots[i] == p.stamp|key {
			return false
		} else if p.slots[i]>>48 != p.stamp>>48 {
			p.slots[i] = p.stamp | key
			return true
		}
	}
}

// Passages is the number of passages counted.
func (c *Counts) Passages() int { return int(c.totals.Passages) }

// Length is the number of symbols counted.
func (c *Counts) Length() int { return int(c.totals.Symbols) }

// Smallness falls from 1, for no symbols counted, toward 0. It is a half at the given length.
func (c *Counts) Smallness(half float64) float64 { return half / (half + float64(c.totals.Symbols)) }

// Single is the number of passages that hold the symbol.
func (c *Counts) Single(s Symbol) int { return int(c.singles[s].Passages) }

// Pair is the number of passages that hold the pair, up to 65,535.
func (c *Counts) Pair(a, b Symbol) int {
	_, slot := c.pairs.find(pairKey(a, b))
	return int(slot & maxCount)
}

// Triple is the number of passages that hold the triple, up to 65,535.
func (c *Counts) Triple(a, b, s Symbol) int {
	_, slot := c.triples.find(tripleKey(a, b, s))
	return int(slot & maxCount)
}

// AtMost bounds the number of passages that hold the symbols in a row. Up to three it is that number.
func (c *Counts) AtMost(symbols []Symbol) int {
	switch len(symbols) {
	case 0:
		return c.Passages()
	case 1:
		return c.Single(symbols[0])
	case 2:
		return c.Pair(symbols[0], symbols[1])
	}
	least := maxCount
	for i := 2; i < len(symbols) && least > 0; i++ {
		least = min(least, c.Triple(symbols[i-2], symbols[i-1], symbols[i]))
	}
	return least
}

// AllPairs gives every pair with its count, in no set order.
func (c *Counts) AllPairs() iter.Seq2[[2]Symbol, int] {
	return func(yield func([2]Symbol, int) bool) {
		for i := range c.pairs.size() {
			if s := c.pairs.slot(i); s&maxCount != 0 && !yield([2]Symbol{Symbol(s >> 48), Symbol(s >> 32)}, int(s&maxCount)) {
				return
			}
		}
	}
}

// AllTriples gives every triple with its count, in no set order.
func (c *Counts) AllTriples() iter.Seq2[[3]Symbol, int] {
	return func(yield func([3]Symbol, int) bool) {
		for i := range c.triples.size() {
			if s := c.triples.slot(i); s != 0 && !yield([3]Symbol{Symbol(s >> 48), Symbol(s >> 32), Symbol(s >> 16)}, int(s&maxCount)) {
				return
			}
		}
	}
}

// Bytes is the memory that the tables take.
func (c *Counts) Bytes() int { return len(c.pairs.slots) + len(c.triples.slots) }

// Clone returns a copy with room for so many more symbols, and no more.
func (c *Counts) Clone(room int) *Counts {
	fitted := func(t table) table { return t.resized((t.used + room) * 8 / 5) }
	return &Counts{singles: c.singles, totals: c.totals, pairs: fitted(c.pairs), triples: fitted(c.triples)}
}

// Sections gives the counts as bytes. The large ones share its memory.
func (c *Counts) Sections() [3][]byte {
	var head []byte
	for _, n := range []int64{c.totals.Passages, c.totals.Symbols, int64(c.pairs.used), int64(c.triples.used)} {
		head = binary.AppendUvarint(head, uint64(n))
	}
	for symbol, s := range &c.singles {
		if s != (single{}) {
			for _, n := range []uint32{uint32(symbol), s.Passages, s.Pairs, s.Followers, s.Preceders} {
				head = binary.AppendUvarint(head, uint64(n))
			}
		}
	}
	return [3][]byte{head, c.pairs.slots, c.triples.slots}
}

var errSections = errors.New("the character counts are cut short")

// FromSections is the reverse of Sections, and goes on using their memory.
func FromSections(sections [3][]byte) (*Counts, error) {
	var n []int64
	for head := sections[0]; len(head) > 0; {
		value, size := binary.Uvarint(head)
		if size <= 0 {
			return nil, errSections
		}
		n, head = append(n, int64(value)), head[size:]
	}
	if len(n)%5 != 4 {
		return nil, errSections
	}
	c := New()
	c.totals, c.pairs.used, c.triples.used = totals{n[0], n[1]}, int(n[2]), int(n[3])
	c.pairs.slots, c.triples.slots = sections[1], sections[2]
	for n = n[4:]; len(n) > 0; n = n[5:] {
		c.singles[Symbol(n[0])] = single{uint32(n[1]), uint32(n[2]), uint32(n[3]), uint32(n[4])}
	}
	return c, nil
}
