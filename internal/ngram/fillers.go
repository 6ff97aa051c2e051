package ngram

import (
	"encoding/binary"
	"math/bits"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// Fillers knows the characters that most often fill a blank, by what stands around it, in the
// collection and in the lexicon. They propose what a character may be when it looks nothing like it.
//
// It is an open-addressed hash table, held as a model file stores it. A slot is a blank's key and
// its four fillers, eight bytes each.
type Fillers []byte

const (
	fillerSlotSize = 16
	// Words rarer than this propose nothing; it keeps about the commonest 70,000.
	minFillerWord = 3e-7
)

// Filling is up to four symbols, the unused ones 0.
type Filling [4]Symbol

// blankKey names a blank by its neighbours; 0 is any symbol.
func blankKey(farLeft, left, right, farRight Symbol) uint64 {
	return uint64(farLeft)<<48 | uint64(left)<<32 | uint64(right)<<16 | uint64(farRight)
}

// Around gives the fillings of the blank at s[at]: three by two neighbours, then two by one.
func (f Fillers) Around(s []Symbol, at int) [5]Filling {
	return [5]Filling{
		f.get(blankKey(s[at-2], s[at-1], 0, 0)), f.get(blankKey(0, s[at-1], s[at+1], 0)), f.get(blankKey(0, 0, s[at+1], s[at+2])),
		f.get(blankKey(0, s[at-1], 0, 0)), f.get(blankKey(0, 0, s[at+1], 0)),
	}
}

func (f Fillers) get(key uint64) Filling {
	if len(f) < fillerSlotSize {
		return Filling{}
	}
	v := binary.LittleEndian.Uint64(f.slot(key)[8:])
	return Filling{Symbol(v), Symbol(v >> 16), Symbol(v >> 32), Symbol(v >> 48)}
}

// slot gives the key's slot, or the free one where it belongs.
func (f Fillers) slot(key uint64) []byte {
	size := uint64(len(f) / fillerSlotSize)
	for i, _ := bits.Mul64(key*0x9E3779B97F4A7C15, size); ; i = (i + 1) % size {
		slot := f[i*fillerSlotSize:][:fillerSlotSize]
		if held := binary.LittleEndian.Uint64(slot); held == key || held == 0 {
			return slot
		}
	}
}

// NewFillers gathers the fillers of some counts.
func NewFillers(counts *Counts) Fillers {
	c := contest{numbers: map[uint64]int{}}
	least := 2 + counts.Length()/3_000_000
	for s, count := range counts.AllTriples() {
		if count >= least {
			c.offerTriple(s[0], s[1], s[2], float32(count))
		}
	}
	for s, count := range counts.AllPairs() {
		if count >= least {
			c.offerPair(s[0], s[1], float32(count))
		}
	}
	// A word weighs the count that it would have in the collection, or in a small one.
	words := float64(max(counts.Length(), 200_000)) / 2
	for word, p := range lexicon.ChineseWords(minFillerWord) {
		if len(word) == 2 {
			c.offerPair(Symbol(word[0]), Symbol(word[1]), float32(p*words))
		}
		for i := 2; i < len(word); i++ {
			c.offerTriple(Symbol(word[i-2]), Symbol(word[i-1]), Symbol(word[i]), float32(p*words))
		}
	}
	f := make(Fillers, (len(c.blanks)*3/2+1)*fillerSlotSize)
	for _, b := range c.blanks {
		slot := f.slot(b.key)
		binary.LittleEndian.PutUint64(slot, b.key)
		for i, s := range b.symbols {
			binary.LittleEndian.PutUint16(slot[8+2*i:], uint16(s))
		}
	}
	return f
}

// contest keeps each blank's weightiest symbols, in order. Ties go to the lower symbol, so the
// order of the offers does not matter.
type contest struct {
	numbers map[uint64]int
	blanks  []blank
}

type blank struct {
	key     uint64
	symbols Filling
	weights [4]float32
}

func (c *contest) offerPair(a, b Symbol, weight float32) {
	c.offer(blankKey(0, a, 0, 0), b, weight)
	c.offer(blankKey(0, 0, b, 0), a, weight)
}

func (c *contest) offerTriple(x, y, z Symbol, weight float32) {
	c.offer(blankKey(x, y, 0, 0), z, weight)
	c.offer(blankKey(0, x, z, 0), y, weight)
	c.offer(blankKey(0, 0, y, z), x, weight)
}

func (c *contest) offer(key uint64, s Symbol, weight float32) {
	if !s.IsCharacter() {
		return
	}
	number, known := c.numbers[key]
	if !known {
		number, c.numbers[key], c.blanks = len(c.blanks), len(c.blanks), append(c.blanks, blank{key: key})
	}
	b, offered := &c.blanks[number], s
	for i, held := range b.symbols {
		if weight > b.weights[i] || weight == b.weights[i] && s < held {
			b.symbols[i], b.weights[i], s, weight = s, weight, held, b.weights[i]
		}
		if held == offered {
			return
		}
	}
}
