package lm

import (
	"math"
	"slices"
)

// Gap is a place in a text, named by the symbols around it.
type Gap uint32

// The kinds of gap. In each name the underscore of the comment is the symbol asked for.
func After(a rune) Gap         { return gap(1, a, 0) } // a_
func Before(a rune) Gap        { return gap(2, a, 0) } // _a
func Between(a, b rune) Gap    { return gap(3, a, b) } // a_b
func AfterPair(a, b rune) Gap  { return gap(4, a, b) } // ab_
func BeforePair(a, b rune) Gap { return gap(5, a, b) } // _ab

func gap(kind, a, b rune) Gap { return Gap(extend(extend(extend(emptyKey, kind), a), b) >> 32) }

// A filler is packed as gap, rank and symbol, so that sorting groups a gap's fillers, best first.
const (
	symbolBits  = 21
	symbolMask  = 1<<symbolBits - 1
	lowestRank  = 1<<(32-symbolBits) - 1
	mostFillers = 24
)

// Fillers says which symbols were seen in a gap. Gaps are hashed to 32 bits, so once in a thousand
// times it adds a symbol that belongs to another: score what it returns.
type Fillers struct {
	packed []uint64
	// starts has, for each value of a gap's top bits, where in packed such gaps begin.
	starts []uint32
	shift  uint
}

// FillersBuilder collects sequences for a Fillers. Its zero value is ready to use.
type FillersBuilder struct {
	// Wanted, if set, says which symbols are worth offering.
	Wanted func(rune) bool
	packed []uint64
}

// Add counts a sequence as seen that many times.
func (b *FillersBuilder) Add(symbols []rune, times float64) {
	rank := rankOf(times)
	for i, symbol := range symbols {
		if b.Wanted != nil && !b.Wanted(symbol) {
			continue
		}
		put := func(g Gap) { b.packed = append(b.packed, uint64(g)<<32|uint64(symbol)<<(32-symbolBits)|rank) }
		left, right := i, len(symbols)-1-i
		if left > 0 {
			put(After(symbols[i-1]))
		}
		if right > 0 {
			put(Before(symbols[i+1]))
		}
		if left > 0 && right > 0 {
			put(Between(symbols[i-1], symbols[i+1]))
		}
		if left > 1 {
			put(AfterPair(symbols[i-2], symbols[i-1]))
		}
		if right > 1 {
			put(BeforePair(symbols[i+1], symbols[i+2]))
		}
	}
}

func rankOf(times float64) uint64 {
	if times <= 1 {
		return lowestRank
	}
	return uint64(max(0, lowestRank-64*math.Log2(times)))
}

func timesOf(rank uint64) float64 {
	if rank == lowestRank {
		return 1
	}
	return math.Exp2(float64(lowestRank-rank) / 64)
}

// Build sums what was added and keeps the commonest fillers of each gap. It empties the builder.
func (b *FillersBuilder) Build() *Fillers {
	all := sortByTopBits(b.packed)
	b.packed = nil
	kept := all[:0]
	for i := 0; i < len(all); {
		g, first := all[i]>>32, len(kept)
		for i < len(all) && all[i]>>32 == g {
			same, times := all[i]>>(32-symbolBits), 0.0
			for ; i < len(all) && all[i]>>(32-symbolBits) == same; i++ {
				times += timesOf(all[i] & lowestRank)
			}
			kept = append(kept, g<<32|rankOf(times)<<symbolBits|same&symbolMask)
		}
		slices.Sort(kept[first:])
		kept = kept[:min(len(kept), first+mostFillers)]
	}
	f := &Fillers{packed: slices.Clone(kept), shift: 32}
	for 1<<(32-f.shift) < len(kept)/4 {
		f.shift--
	}
	f.starts = make([]uint32, 1<<(32-f.shift)+1)
	for _, p := range kept {
		f.starts[p>>32>>f.shift+1]++
	}
	for i := 1; i < len(f.starts); i++ {
		f.starts[i] += f.starts[i-1]
	}
	return f
}

// sortByTopBits sorts hashes about three times as fast as a plain sort, by spreading them first.
func sortByTopBits(values []uint64) []uint64 {
	bits := 1
	for 1<<bits < len(values)/16 {
		bits++
	}
	ends := make([]uint32, 1<<bits+1)
	for _, v := range values {
		ends[v>>(64-bits)+1]++
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	sorted := make([]uint64, len(values))
	for _, v := range values {
		sorted[ends[v>>(64-bits)]] = v
		ends[v>>(64-bits)]++
	}
	start := uint32(0)
	for _, end := range ends[:1<<bits] {
		slices.Sort(sorted[start:end])
		start = end
	}
	return sorted
}

// Append appends up to most fillers of a gap to symbols, commonest first.
func (f *Fillers) Append(symbols []rune, g Gap, most int) []rune {
	top := uint64(g) >> f.shift
	for _, p := range f.packed[f.starts[top]:f.starts[top+1]] {
		if Gap(p>>32) > g || most == 0 {
			break
		}
		if Gap(p>>32) == g {
			symbols = append(symbols, rune(p&symbolMask))
			most--
		}
	}
	return symbols
}
