package confusion

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// A record is a pair's two symbols and its count. One with no meant symbol holds the places of the other.
const recordSize = 8

// AppendBinary appends the table in the form that Parse reads.
func (t *Table) AppendBinary(data []byte) ([]byte, error) {
	add := func(p Pair) {
		data = binary.LittleEndian.AppendUint64(data, uint64(key(p.Meant, p.Read))<<32|uint64(math.Float32bits(p.Count)))
	}
	for _, p := range t.byMeant {
		add(p)
	}
	for s := range t.symbols {
		if seen := t.symbols[s].seen; seen > 0 {
			add(Pair{Read: ngram.Symbol(s), Count: seen})
		}
	}
	return data, nil
}

// Parse reads what AppendBinary wrote.
func Parse(data []byte) (*Table, error) {
	if len(data)%recordSize != 0 {
		return nil, errors.New("the confusion table is cut short")
	}
	pairs, seen := make([]Pair, 0, len(data)/recordSize), new([ngram.Symbols]float32)
	for ; len(data) > 0; data = data[recordSize:] {
		record := binary.LittleEndian.Uint64(data)
		if p := (Pair{ngram.Symbol(record >> 48), ngram.Symbol(record >> 32), math.Float32frombits(uint32(record))}); p.Meant == 0 {
			seen[p.Read] = p.Count
		} else {
			pairs = append(pairs, p)
		}
	}
	return New(pairs, seen), nil
}
