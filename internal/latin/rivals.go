package latin

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
)

// rival is a centre that a word may be a misreading of.
type rival struct {
	centre
	// total is the cost of the misreading, with that of the centre if priors are counted.
	total float32
}

// rivalSearch finds the centres that best explain a word, by branch and bound.
type rivalSearch struct {
	*trie
	channel *channel
	budget  budget
	read    string
	// except is a centre to pass over, as the word itself always is.
	except string
	// bound is the greatest total worth finding. It falls to the best total found plus margin.
	bound, margin float32
	// priors is 1 to count what the centre itself costs, and 0 to go by the edits alone.
	priors float32
	// ownOnly passes over the centres that the collection lacks.
	ownOnly bool
	found   []rival
}

// run gives the rivals within that many edits, the best first. It allows one edit more at a time,
// as a near rival makes the bound so tight that the wider searches end at once.
func (s *rivalSearch) run(edits int) []rival {
	for allowed := 1; allowed <= edits; allowed++ {
		s.visit(&s.nodes[0], 0, 0, allowed)
	}
	s.found = slices.DeleteFunc(s.found, func(r rival) bool { return r.total > s.bound })
	slices.SortFunc(s.found, func(a, b rival) int { return cmp.Or(cmp.Compare(a.total, b.total), cmp.Compare(a.text, b.text)) })
	return s.found
}

// visit goes on from a node, with read[:at] accounted for and one edit or more still allowed.
func (s *rivalSearch) visit(n *node, at int, cost float32, edits int) {
	for ; n != nil; n, at = s.descend(n, s.read[at:at+1]), at+1 {
		room := min(s.bound-s.priors*n.best, s.budget.at(at+1)) - cost
		// An edit changes the length by one letter at most.
		shortest := min(max(0, len(s.read)-at-edits), 31)
		if room < 0 || n.lengths>>shortest&(1<<(2*edits+1)-1) == 0 {
			return
		}
		s.branch(n, at, cost, room, edits-1)
		if at == len(s.read) {
			if n.centre >= 0 {
				s.note(s.centres[n.centre], cost)
			}
			return
		}
	}
}

// branch tries each edit at a node that costs no more than room.
func (s *rivalSearch) branch(n *node, at int, cost, room float32, edits int) {
	c, symbol := s.channel, -1
	if at < len(s.read) {
		if symbol = symbolOf(s.read[at]); c.add[symbol] <= room {
			s.after(n, at+1, cost+c.add[symbol], edits)
		}
		for i := range c.long[symbol] {
			if long := &c.long[symbol][i]; long.cost <= room && strings.HasPrefix(s.read[at:], long.read) {
				s.after(s.descend(n, long.meant), at+len(long.read), cost+long.cost, edits)
			}
		}
	}
	for child, rest := n.first, n.letters; rest != 0; child, rest = child+1, rest&(rest-1) {
		letter := bits.TrailingZeros32(rest)
		if symbol >= 0 && letter != symbol && c.swap[letter][symbol] <= room {
			s.after(&s.nodes[child], at+1, cost+c.swap[letter][symbol], edits)
		}
		if c.lose[letter] <= room {
			s.after(&s.nodes[child], at, cost+c.lose[letter], edits)
		}
	}
}

// after goes on from an edit. After the last one, the rest of the word must follow as it is.
func (s *rivalSearch) after(n *node, at int, cost float32, edits int) {
	if edits > 0 {
		s.visit(n, at, cost, edits)
	} else if n != nil && n.lengths>>min(len(s.read)-at, 31)&1 != 0 {
		if n = s.descend(n, s.read[at:]); n != nil && n.centre >= 0 {
			s.note(s.centres[n.centre], cost)
		}
	}
}

func (s *rivalSearch) note(c centre, cost float32) {
	total := cost + s.priors*c.cost
	if total > s.bound || c.text == s.read || c.text == s.except || s.ownOnly && c.id < 0 {
		return
	}
	s.bound = min(s.bound, total+s.margin)
	if i := slices.IndexFunc(s.found, func(r rival) bool { return r.text == c.text }); i >= 0 {
		s.found[i].total = min(s.found[i].total, total)
	} else {
		s.found = append(s.found, rival{c, total})
	}
}
