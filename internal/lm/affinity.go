package lm

import (
	"math"
	"math/bits"
)

// Affinity is a quick, rough table of how much likelier two symbols are together than apart, for
// sifting many candidates before a Model scores a few. All the pairs of one symbol lie together,
// so trying a hundred candidates beside it touches little memory. It takes symbols below 65,536.
type Affinity struct{ followers, forerunners []Neighbours }

// Neighbours is one symbol's affinities on one side: a hash table whose slots have the other
// symbol, and the affinity in eighths of a natural logarithm above that of strangers.
type Neighbours []uint32

const (
	affinityPlane = 1 << 16
	// strangers is the affinity of a pair that was never seen.
	strangers = -1.5
)

// NewAffinity builds the table from the probabilities of pairs, and of symbols alone.
func NewAffinity(pairs map[[2]rune]float32, alone func(rune) float64) *Affinity {
	sides := [2][]Neighbours{make([]Neighbours, affinityPlane), make([]Neighbours, affinityPlane)}
	sizes := make([][2]uint, affinityPlane)
	fits := func(pair [2]rune) bool { return uint32(pair[0]) < affinityPlane && uint32(pair[1]) < affinityPlane }
	for pair := range pairs {
		if fits(pair) {
			sizes[pair[0]][0]++
			sizes[pair[1]][1]++
		}
	}
	for pair, p := range pairs {
		if !fits(pair) {
			continue
		}
		lift := math.Log(math.Exp(strangers) + float64(p)/(alone(pair[0])*alone(pair[1])))
		for side, symbol := range pair {
			if sides[side][symbol] == nil {
				sides[side][symbol] = make(Neighbours, 1<<bits.Len(sizes[symbol][side]*3/2))
			}
			*sides[side][symbol].slot(pair[1-side]) = uint32(pair[1-side])<<16 | 1<<8 | uint32(min(8*(lift-strangers), 255))
		}
	}
	return &Affinity{sides[0], sides[1]}
}

// After gives the affinities of what follows a symbol.
func (a *Affinity) After(symbol rune) Neighbours { return a.followers[uint16(symbol)] }

// Before gives the affinities of what comes before a symbol.
func (a *Affinity) Before(symbol rune) Neighbours { return a.forerunners[uint16(symbol)] }

func (n Neighbours) slot(symbol rune) *uint32 {
	mask := uint32(len(n) - 1)
	for at := uint32(symbol) * 0x9e3779b1 >> 15; ; at++ {
		if slot := &n[at&mask]; *slot == 0 || *slot>>16 == uint32(symbol) {
			return slot
		}
	}
}

// With is about the natural logarithm of P(pair) / (P(first) P(second)).
func (n Neighbours) With(symbol rune) float32 {
	if len(n) == 0 {
		return strangers
	}
	return strangers + float32(*n.slot(symbol)&0xFF)/8
}
