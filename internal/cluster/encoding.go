package cluster

import (
	"fmt"

	"github.com/ocrsearch/ocrsearch/internal/packed"
)

// formatName opens the bytes. A new layout takes a new name, and the table is then mined again.
const formatName = "clusters 1"

const numbersInPair = 6

// AppendBinary appends the table in the form that Parse reads. Equal tables give equal bytes.
func (t *Table) AppendBinary(data []byte) ([]byte, error) {
	if t == nil {
		t = &Table{}
	}
	data = packed.AppendStrings(packed.AppendString(data, formatName), t.terms)
	pairs := make([]uint32, 0, numbersInPair*len(t.pairs))
	for _, p := range t.pairs {
		pairs = append(pairs, p.centre, p.variant, uint32(p.right), uint32(p.wrong), p.missed, uint32(p.dropped))
	}
	for _, column := range [][]uint32{t.documents, t.inClean, t.overlap, pairs} {
		data = packed.AppendNumbers(data, column...)
	}
	return data, nil
}

// Parse reads what AppendBinary wrote. It keeps no reference to data.
func Parse(data []byte) (*Table, error) {
	r := packed.NewReader(data)
	r.Require(r.Text() == formatName)
	t := &Table{terms: r.Strings()}
	terms := t.terms.Len()
	t.documents, t.inClean, t.overlap = r.Column(terms), r.Column(terms), r.Column(terms)
	numbers := r.Numbers()
	t.pairs = make([]pair, len(numbers)/numbersInPair)
	for i := range t.pairs {
		n := numbers[i*numbersInPair:]
		t.pairs[i] = pair{centre: n[0], variant: n[1], right: rune(n[2]), wrong: rune(n[3]), missed: n[4], dropped: Drop(n[5])}
		r.Require(max(n[0], n[1]) < uint32(terms) && (i == 0 || comparePairs(t.pairs[i-1], t.pairs[i]) < 0))
	}
	if err := r.Close(); err != nil {
		return nil, fmt.Errorf("reading the clusters: %w", err)
	}
	t.confusions = countConfusions(t.pairs)
	return t, nil
}
