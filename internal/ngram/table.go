package ngram

import (
	"encoding/binary"
	"math/bits"
)

// table is an open-addressed hash table held in the bytes that a model file stores, so that
// loading costs no more than reading. A slot is 64 bits: the key above, counts below; 0 is free.
type table struct {
	slots []byte
	used  int
	// shift is the number of bits that hold counts.
	shift uint
}

const (
	slotSize = 8
	maxCount = 1<<16 - 1
)

func (t *table) size() int { return len(t.slots) / slotSize }

func (t *table) slot(i int) uint64 { return binary.LittleEndian.Uint64(t.slots[i*slotSize:]) }

func (t *table) set(i int, slot uint64) { binary.LittleEndian.PutUint64(t.slots[i*slotSize:], slot) }

// find gives the key's slot, or the free one where it belongs.
func (t *table) find(key uint64) (int, uint64) {
	size := t.size()
	if size == 0 {
		return 0, 0
	}
	home, _ := bits.Mul64(key*0x9E3779B97F4A7C15, uint64(size))
	for i := int(home); ; {
		if slot := t.slot(i); slot == 0 || slot>>t.shift == key {
			return i, slot
		}
		if i++; i == size {
			i = 0
		}
	}
}

// count adds one to the 16-bit count at the given bit of the key's slot, and reports whether the key is new.
func (t *table) count(key uint64, bit uint) bool {
	i, slot := t.find(key)
	isNew := slot == 0
	if isNew {
		slot = key << t.shift
		t.used++
	}
	if slot>>bit&maxCount < maxCount {
		t.set(i, slot+1<<bit)
	}
	return isNew
}

// reserve makes room for more keys.
func (t *table) reserve(more int) {
	if (t.used+more)*4 >= t.size()*3 {
		*t = t.resized((t.used + more) * 5 / 2)
	}
}

// resized copies the table into one of the given size. Slots keep their order, so this streams.
func (t *table) resized(size int) table {
	other := table{make([]byte, (size+1)*slotSize), t.used, t.shift}
	for i := range t.size() {
		if slot := t.slot(i); slot != 0 {
			free, _ := other.find(slot >> t.shift)
			other.set(free, slot)
		}
	}
	return other
}
