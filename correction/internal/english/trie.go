package english

import (
	"cmp"
	"math/bits"
	"slices"
)

// trie holds the words that a read may be corrected to. A search walks it with one row of the edit
// table for each letter, and turns back where the edits so far and the commonest word below cost
// too much together.
type trie struct{ nodes []trieNode }

type trieNode struct {
	// The children are the nodes [first, first+count), those with the commonest words first.
	first  int32
	count  uint8
	letter uint8
	word   rune
	// below has a bit for each letter of the words below.
	below uint32
	// cost is that of the word here; least is that of the commonest word here or below.
	cost, least float32
}

type entry struct {
	text string
	word rune
	cost float32
}

// newTrie takes words of the letters a to z, sorted.
func newTrie(entries []entry) *trie {
	t := &trie{nodes: make([]trieNode, 1, 3*len(entries)+1)}
	t.build(0, entries, 0)
	return t
}

func (t *trie) build(at int, entries []entry, depth int) {
	n := trieNode{first: int32(len(t.nodes)), letter: t.nodes[at].letter, least: never}
	if len(entries) > 0 && len(entries[0].text) == depth {
		n.word, n.cost, n.least, entries = entries[0].word, entries[0].cost, entries[0].cost, entries[1:]
	}
	for i, e := range entries {
		if i == 0 || e.text[depth] != entries[i-1].text[depth] {
			t.nodes = append(t.nodes, trieNode{letter: e.text[depth] - 'a'})
			n.count++
		}
	}
	for child := int(n.first); len(entries) > 0; child++ {
		same := 1
		for same < len(entries) && entries[same].text[depth] == entries[0].text[depth] {
			same++
		}
		t.build(child, entries[:same], depth+1)
		n.below |= t.nodes[child].below | 1<<t.nodes[child].letter
		n.least, entries = min(n.least, t.nodes[child].least), entries[same:]
	}
	slices.SortStableFunc(t.children(&n), func(a, b trieNode) int { return cmp.Compare(a.least, b.least) })
	t.nodes[at] = n
}

func (t *trie) children(n *trieNode) []trieNode { return t.nodes[n.first : n.first+int32(n.count)] }

// longestRead is the most characters that are tried as one word.
const longestRead = 24

// found is a word that a read may stand for. Total adds the word's own cost to that of the edits.
type found struct {
	word         rune
	edits, total float32
}

type search struct {
	*trie
	length int
	// The costs of the channel, by the place in the read that an edit ends at.
	swap, twoForOne [longestRead + 1]*[letters]float32
	oneForTwo       [longestRead + 1]*pairCosts
	added           [longestRead + 1]float32
	lost            *[letters]float32

	// rest has a bit for each letter of the read after a place, and strays what its other marks must cost at least.
	rest         [longestRead + 1]uint32
	strays       [longestRead + 1]float32
	dearestEdits float32

	rows         [longestRead + 4][longestRead + 1]float32
	bound, width float32
	most         int
	best         []found
}

// limits say which words a search is for: up to most, whose edits cost less than edits, and whose
// total is below total and within width of the best.
type limits struct {
	edits, total, width float32
	most                int
}

// cheapEdit is what the search supposes each edit still to come will cost. The commonest
// confusions of a collection can cost less, so a word at the very limit may be missed.
const cheapEdit = 3

// nearest gives the words within the limits, best first.
func (t *trie) nearest(c *channel, read []byte, l limits) []found {
	s := search{trie: t, length: len(read), lost: &c.lost, dearestEdits: l.edits, bound: l.total, width: l.width, most: l.most}
	for i := len(read) - 1; i >= 0; i-- {
		s.rest[i], s.strays[i] = s.rest[i+1], s.strays[i+1]
		if mark := lowerMark(read[i]); isLetter(mark) {
			s.rest[i] |= 1 << (mark - 'a')
		} else {
			s.strays[i] += cheapEdit
		}
	}
	for i, mark := range read {
		s.swap[i+1], s.oneForTwo[i+1], s.added[i+1] = &c.swap[mark], c.oneForTwo[mark], c.added[mark]
		if i > 0 {
			s.twoForOne[i+1] = c.twoForOne[[2]byte{read[i-1], mark}]
		}
		s.rows[0][i+1] = s.rows[0][i] + c.added[mark]
	}
	// A quick search for near words first: what it finds narrows the full one.
	s.dearestEdits = min(l.edits, 7)
	if s.walk(&t.nodes[0], 0, 0, s.length, 0); l.edits > s.dearestEdits {
		s.best, s.dearestEdits = nil, l.edits
		s.walk(&t.nodes[0], 0, 0, s.length, 0)
	}
	return slices.DeleteFunc(s.best, func(f found) bool { return f.total > s.bound })
}

// walk tries the children of a node. Only the cells [low, high] of its row, and of its parent's,
// can still lead to a word; the cheapest of them costs floor.
func (s *search) walk(n *trieNode, depth, low, high int, floor float32) {
	if depth+1 == len(s.rows) {
		return
	}
	above, row, twoAbove := &s.rows[depth], &s.rows[depth+1], &s.rows[max(depth-1, 0)]
	children := s.children(n)
	for i := range children {
		child := &children[i]
		allowed := least(s.bound-child.least, s.dearestEdits)
		if floor > allowed {
			return
		}
		letter, lost := child.letter, s.lost[child.letter]
		left, cheapest, from, to := float32(never), float32(never), s.length+1, -1
		j := low
		for ; j <= s.length && (j <= high+2 || left <= allowed); j++ {
			cost := float32(never)
			if j <= high {
				cost = above[j] + lost
			}
			if j > low {
				cost = least(cost, left+s.added[j])
				if j-1 <= high {
					cost = least(cost, above[j-1]+s.swap[j][letter])
					if pairs := s.oneForTwo[j]; pairs != nil && depth > 0 {
						cost = least(cost, twoAbove[j-1]+pairs[n.letter][letter])
					}
				}
				if runs := s.twoForOne[j]; runs != nil && j-2 >= low && j-2 <= high {
					cost = least(cost, above[j-2]+runs[letter])
				}
			}
			row[j], left = cost, cost
			// A cell of the row above lives on where this letter may be the first of two read as one.
			if j <= high && j < s.length && s.oneForTwo[j+1] != nil {
				cost = least(cost, above[j]+s.oneForTwo[j+1][letter][anySecond])
			}
			if cost += s.strays[j]; cost <= allowed && cost+cheapEdit*float32(bits.OnesCount32(s.rest[j]&^child.below)) <= allowed {
				cheapest, from, to = least(cheapest, cost), min(from, j), j
			}
		}
		if to < 0 {
			continue
		}
		if child.word != 0 && j > s.length {
			s.keep(found{child.word, row[s.length], row[s.length] + child.cost})
		}
		for ; j <= s.length; j++ {
			row[j] = never
		}
		if child.count > 0 {
			s.walk(child, depth+1, from, to, cheapest)
		}
	}
}

// least is min without its care for NaN, which makes min slow.
func least(a, b float32) float32 {
	if b < a {
		return b
	}
	return a
}

func (s *search) keep(f found) {
	if f.total > s.bound || f.edits > s.dearestEdits {
		return
	}
	at, _ := slices.BinarySearchFunc(s.best, f, func(a, b found) int { return cmp.Compare(a.total, b.total) })
	if s.best = slices.Insert(s.best, at, f); len(s.best) >= s.most {
		s.best = s.best[:s.most]
		s.bound = s.best[s.most-1].total
	}
	s.bound = min(s.bound, s.best[0].total+s.width)
}
