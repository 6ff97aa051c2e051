package lm

// table is an open-addressing hash table keyed by the hash of a symbol sequence. The sequence
// itself is not kept: with 64 bits, a collision among ten million keys has odds of 1 in 400,000.
type table[V any] struct {
	slots []slot[V]
	used  int
}

type slot[V any] struct {
	key   uint64 // 0 marks a free slot
	value V
}

// emptyKey is the key of the sequence of no symbols.
const emptyKey uint64 = 0x243f6a8885a308d3

// extend gives the key of a sequence with one more symbol at its end.
func extend(key uint64, symbol rune) uint64 {
	key = (key ^ uint64(symbol)) * 0x9e3779b97f4a7c15
	key ^= key >> 29
	key *= 0xbf58476d1ce4e5b9
	return key | 1
}

func keyOf(symbols []rune) uint64 {
	key := emptyKey
	for _, symbol := range symbols {
		key = extend(key, symbol)
	}
	return key
}

func newTable[V any](expected int) table[V] {
	return table[V]{slots: make([]slot[V], expected*3/2+8)}
}

// place returns the slot that holds key, or the free one where it belongs.
func (t *table[V]) place(key uint64) *slot[V] {
	i := int((key >> 32) * uint64(len(t.slots)) >> 32)
	for {
		if s := &t.slots[i]; s.key == key || s.key == 0 {
			return s
		}
		if i++; i == len(t.slots) {
			i = 0
		}
	}
}

// find returns nil for a key that is not there.
func (t *table[V]) find(key uint64) *V {
	if s := t.place(key); s.key != 0 {
		return &s.value
	}
	return nil
}

// add returns the value of key, and whether it is new. The pointer is good until the next add.
func (t *table[V]) add(key uint64) (*V, bool) {
	if t.used*3 >= len(t.slots)*2 {
		t.grow()
	}
	s := t.place(key)
	if s.key != 0 {
		return &s.value, false
	}
	s.key = key
	t.used++
	return &s.value, true
}

func (t *table[V]) grow() {
	old := t.slots
	t.slots = make([]slot[V], 2*len(old))
	for _, s := range old {
		if s.key != 0 {
			*t.place(s.key) = s
		}
	}
}
