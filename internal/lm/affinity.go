package lm

import "math"

// Affinity is a quick, rough table of how much likelier two symbols are together than apart. It
// is small enough to stay in the processor's cache, for sifting many candidates before a Model
// scores a few. Of two pairs that want one slot, the commoner keeps it.
type Affinity struct {
	// slots hold 8 bits of the pair's hash and its affinity in eighths of a natural logarithm.
	slots []uint16
	shift uint
}

// strangers is the affinity of a pair that was never seen.
const strangers = -1.5

// NewAffinity builds the table from the probabilities of pairs, and of symbols alone.
func NewAffinity(pairs map[[2]rune]float32, alone func(rune) float64) *Affinity {
	a := &Affinity{shift: 64 - 8}
	for 1<<(64-a.shift) < 3*len(pairs) {
		a.shift--
	}
	a.slots = make([]uint16, 1<<(64-a.shift))
	holders := make([]float32, len(a.slots))
	for pair, p := range pairs {
		at, check := a.place(pair[0], pair[1])
		lift := math.Log(math.Exp(strangers) + float64(p)/(alone(pair[0])*alone(pair[1])))
		if slot := check<<8 | uint16(min(8*(lift-strangers), 255)); p > holders[at] || p == holders[at] && slot > a.slots[at] {
			a.slots[at], holders[at] = slot, p
		}
	}
	return a
}

func (a *Affinity) place(first, second rune) (at uint64, check uint16) {
	hash := (uint64(first)<<symbolBits ^ uint64(second)) * 0x9e3779b97f4a7c15
	return hash >> a.shift, uint16(hash>>(a.shift-8)) & 0xFF
}

// Of is about the natural logarithm of P(first, second) / (P(first) P(second)).
func (a *Affinity) Of(first, second rune) float32 {
	at, check := a.place(first, second)
	if slot := a.slots[at]; slot>>8 == check {
		return strangers + float32(slot&0xFF)/8
	}
	return strangers
}
