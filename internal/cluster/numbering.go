package cluster

import "math/bits"

// numbering gives keys the numbers 0, 1, 2… in the order it meets them. It stands in for a map,
// which costs three times as much here, where it is asked once or twice for every character mined.
type numbering struct {
	slots []slot
	shift uint
	count int32
}

type slot struct {
	low, high uint32 // the key, in halves so that a slot takes 12 bytes
	next      int32  // the key's number plus one; 0 in an empty slot
}

// reset empties it and makes room for that many keys, which is as many as it may be given.
func (n *numbering) reset(keys int) {
	width := bits.Len(uint(keys + keys/2 + 1))
	n.slots = append(n.slots[:0], make([]slot, 1<<width)...)
	n.shift, n.count = uint(64-width), 0
}

func (n *numbering) slot(key uint64) *slot {
	for i := key * 0x9E3779B97F4A7C15 >> n.shift; ; i = (i + 1) & uint64(len(n.slots)-1) {
		if s := &n.slots[i]; s.next == 0 || s.low == uint32(key) && s.high == uint32(key>>32) {
			return s
		}
	}
}

func (n *numbering) number(key uint64) (number int32, isNew bool) {
	s := n.slot(key)
	if isNew = s.next == 0; isNew {
		n.count++
		*s = slot{uint32(key), uint32(key >> 32), n.count}
	}
	return s.next - 1, isNew
}

// lookUp gives -1 for a key that has no number.
func (n *numbering) lookUp(key uint64) int32 { return n.slot(key).next - 1 }
