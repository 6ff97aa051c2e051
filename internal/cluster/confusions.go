package cluster

// Step three of the paper: the characters in which the pairs differ, counted and sorted.

import (
	"cmp"
	"slices"
)

// Confusion says that Wrong was read for Right in Count pairs of terms.
type Confusion struct {
	Right, Wrong rune
	Count        int
}

func countConfusions(pairs []pair) map[[2]rune]int {
	counts := map[[2]rune]int{}
	for _, p := range pairs {
		if p.dropped == Kept {
			counts[[2]rune{p.right, p.wrong}]++
		}
	}
	return counts
}

// Confusion is the number of kept pairs in which wrong was read for right.
func (t *Table) Confusion(right, wrong rune) int {
	if t == nil {
		return 0
	}
	return t.confusions[[2]rune{right, wrong}]
}

// Confusions is the confusion table, the highest count first.
func (t *Table) Confusions() []Confusion {
	if t == nil {
		return nil
	}
	table := make([]Confusion, 0, len(t.confusions))
	for characters, count := range t.confusions {
		table = append(table, Confusion{characters[0], characters[1], count})
	}
	slices.SortFunc(table, func(a, b Confusion) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Right, b.Right), cmp.Compare(a.Wrong, b.Wrong))
	})
	return table
}
