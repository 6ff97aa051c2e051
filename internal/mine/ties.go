package mine

import (
	"math"
	"math/bits"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// ties says, quickly and roughly, how strongly two symbols go together: the logarithm of how much
// likelier the second is after the first, by the collection's pairs and the lexicon's words. It
// sifts some fifty proposals for each character, so that only a few are weighed properly.
type ties struct {
	// A slot has a byte of the pair's hash below a byte of its tie, in tenths. Of two pairs that
	// meet in a slot the stronger stays.
	slots []uint16
	shift uint
	// alone is the logarithm of each symbol's probability.
	alone [ngram.Symbols]float32
}

// noTie is that of a pair seen on no other page and in no word.
const noTie = -2

func newTies(counts *ngram.Counts) *ties {
	size := uint(min(23, max(20, bits.Len(uint(counts.Length())))))
	t := &ties{slots: make([]uint16, 1<<size), shift: 64 - size}
	for s := range t.alone {
		t.alone[s] = float32(math.Log(counts.Alone(ngram.Symbol(s))))
	}
	for pair, count := range counts.AllPairs() {
		if count > 1 {
			t.set(pair[0], pair[1], counts.After(pair[0], pair[1], true))
		}
	}
	for word, p := range lexicon.ChineseWords(1e-7) {
		for i := 1; i < len(word); i++ {
			t.set(ngram.Symbol(word[i-1]), ngram.Symbol(word[i]), 0.3*p/lexicon.CharacterProbability(word[i-1]))
		}
	}
	return t
}

func (t *ties) locate(a, b ngram.Symbol) (slot *uint16, check uint16) {
	hash := (uint64(a)<<16 | uint64(b)) * 0x9E3779B97F4A7C15
	return &t.slots[hash>>t.shift], uint16(hash>>32)&0xFF | 1
}

func (t *ties) set(a, b ngram.Symbol, follows float64) {
	slot, check := t.locate(a, b)
	tenths := 10 * (math.Log(follows) - float64(t.alone[b]) - noTie)
	*slot = max(*slot, uint16(max(0, min(255, tenths)))<<8|check)
}

func (t *ties) tie(a, b ngram.Symbol) float32 {
	slot, check := t.locate(a, b)
	tenths := *slot >> 8
	if *slot&0xFF != check {
		tenths = 0
	}
	return float32(tenths)*0.1 + noTie
}
