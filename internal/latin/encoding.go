package latin

import (
	"fmt"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/packed"
)

// formatName opens the bytes. A new layout takes a new name, and the table is then mined again.
const formatName = "latin 1"

const numbersInVariant = 5

// AppendBinary appends the table in the form that Parse reads. Equal tables give equal bytes.
func (t *Table) AppendBinary(data []byte) ([]byte, error) {
	t = t.orEmpty()
	data = packed.AppendStrings(packed.AppendString(data, formatName), t.words)
	var variants, confusions []uint32
	for _, v := range t.variants {
		clustered := uint32(0)
		if v.clustered {
			clustered = 1
		}
		variants = append(variants, v.centre, v.word, v.missed, v.thousandths, clustered)
	}
	for _, c := range t.tally.confusions {
		confusions = append(confusions, c.sixteenths, c.words)
	}
	for _, column := range [][]uint32{t.counts, t.documents, t.traits, t.pairKeys, t.pairCounts, variants, t.tally.chances, confusions} {
		data = packed.AppendNumbers(data, column...)
	}
	for _, c := range t.tally.confusions {
		data = packed.AppendString(packed.AppendString(data, c.meant), c.read)
	}
	return data, nil
}

// Parse reads what AppendBinary wrote. It keeps no reference to data.
func Parse(data []byte) (*Table, error) {
	r := packed.NewReader(data)
	r.Require(r.Text() == formatName)
	t := &Table{words: r.Strings()}
	words := t.words.Len()
	t.counts, t.documents, t.traits = r.Column(words), r.Column(words), r.Column(words)
	for _, count := range t.counts {
		t.total += float64(count)
	}
	t.pairKeys = r.Numbers()
	t.pairCounts = r.Column(len(t.pairKeys))
	for n := range slices.Chunk(r.Numbers(), numbersInVariant) {
		if r.Require(len(n) == numbersInVariant && max(n[0], n[1]) < uint32(words)); len(n) == numbersInVariant {
			t.variants = append(t.variants, variant{n[0], n[1], n[2], n[3], n[4] != 0})
		}
	}
	t.tally.chances = r.Numbers()
	r.Require(len(t.tally.chances) == 0 || len(t.tally.chances) == chanceSlots)
	for n := range slices.Chunk(r.Numbers(), 2) {
		c := counted{meant: r.Text(), read: r.Text(), sixteenths: n[0], words: n[len(n)-1]}
		r.Require(len(c.meant) <= 2 && len(c.read) <= 2)
		t.tally.confusions = append(t.tally.confusions, c)
	}
	if err := r.Close(); err != nil {
		return nil, fmt.Errorf("reading the Latin words: %w", err)
	}
	return t.ready(), nil
}
