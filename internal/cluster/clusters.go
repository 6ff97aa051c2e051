package cluster

// Step two of the paper: terms of one length that differ in one character are paired, and the one
// that stands in more pages is the centre.
//
// The paper compares every two terms. Here each position in turn is blanked out, and terms that
// are then equal fall in one group, so the time grows with the number of terms. To keep the pairs
// from growing with the square of a group, only its commonest few members may be centres. Terms in
// equally many pages make no pair, as nothing says which is right.

import (
	"cmp"
	"context"
	"slices"
	"unicode/utf8"
)

const centresInGroup = 4

// cluster pairs the table's terms.
func (t *Table) cluster(ctx context.Context) ([]pair, error) {
	var byLength [longestTerm + 1][]uint32
	for i := range t.terms.Len() {
		if length := utf8.RuneCountInString(t.terms.At(i)); length >= shortestTerm && length <= longestTerm {
			byLength[length] = append(byLength[length], uint32(i))
		}
	}
	var pairs []pair
	for length, ids := range byLength {
		slices.SortFunc(ids, func(a, b uint32) int { return cmp.Or(cmp.Compare(t.documents[b], t.documents[a]), cmp.Compare(a, b)) })
		terms := sameLength{ids: ids, length: length, runes: make([]rune, 0, length*len(ids))}
		for _, id := range ids {
			for _, r := range t.terms.At(int(id)) {
				terms.runes = append(terms.runes, r)
			}
		}
		for position := range length {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			pairs = terms.appendPairs(pairs, position, t.documents)
		}
	}
	slices.SortFunc(pairs, comparePairs)
	return pairs, nil
}

// sameLength is the terms of one length, the commonest first.
type sameLength struct {
	ids    []uint32
	length int
	runes  []rune
	groups numbering
}

func (s *sameLength) term(i int32) []rune { return s.runes[int(i)*s.length:][:s.length] }

// appendPairs appends the pairs that differ at the position.
func (s *sameLength) appendPairs(pairs []pair, position int, documents []uint32) []pair {
	type group struct {
		centres [centresInGroup]int32
		size    int32
	}
	groups := make([]group, 0, len(s.ids))
	s.groups.reset(len(s.ids))
	for i, id := range s.ids {
		term := s.term(int32(i))
		number, isNew := s.groups.number(hashWithout(term, position))
		if isNew {
			groups = append(groups, group{})
		}
		g := &groups[number]
		for _, c := range g.centres[:g.size] {
			centre := s.term(c)
			if documents[s.ids[c]] > documents[id] && slices.Equal(centre[:position], term[:position]) && slices.Equal(centre[position+1:], term[position+1:]) {
				pairs = append(pairs, pair{centre: s.ids[c], variant: id, right: centre[position], wrong: term[position]})
			}
		}
		if g.size < centresInGroup {
			g.centres[g.size] = int32(i)
			g.size++
		}
	}
	return pairs
}

func hashWithout(term []rune, position int) uint64 {
	var hash uint64
	for i, r := range term {
		if i != position {
			hash = (hash + uint64(r)) * 0xD6E8FEB86659FD93
			hash ^= hash >> 32
		}
	}
	return hash
}
