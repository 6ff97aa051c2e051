package latin

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// trie holds the centres: every word that something else may be a misreading of. It answers the
// converse of a walk, and does so for many words, so it prunes by how common a word is too.
type trie struct {
	nodes   []node
	centres []centre
}

type node struct {
	letters uint32  // a bit for each child
	first   int32   // the children lie together, from here
	centre  int32   // the word that ends here, or -1
	best    float32 // the least cost of a word at or under this node
}

type centre struct {
	text string
	id   int32   // in the collection, or -1
	cost float32 // of its prior
}

func (t *Table) newTrie() *trie {
	tr := &trie{}
	var levelCosts [len(levelShare)]float32
	for level := 1; level < len(levelCosts); level++ {
		levelCosts[level] = float32(-math.Log(t.prior(entry{level: level})))
	}
	id := 0
	// addOwn adds the collection's centres up to a word, and reports whether the collection has it.
	addOwn := func(upTo string) (has bool) {
		for ; id < t.words.Len() && t.words.At(id) <= upTo; id++ {
			e := t.entry(id)
			if has = e.text == upTo; e.isCentre() && isPlain(e.text) {
				tr.centres = append(tr.centres, centre{e.text, int32(id), float32(-math.Log(t.prior(e)))})
			}
		}
		return has
	}
	for word, level := range lexicon.EnglishWords() {
		if !addOwn(word) && isPlain(word) {
			tr.centres = append(tr.centres, centre{word, -1, levelCosts[level]})
		}
	}
	addOwn("\xff")
	tr.nodes = make([]node, 1, 3*len(tr.centres))
	tr.build(0, 0, len(tr.centres), 0)
	return tr
}

// build fills the node for centres[from:to], which share a prefix of that depth.
func (tr *trie) build(at int32, from, to, depth int) {
	n := node{first: int32(len(tr.nodes)), centre: -1, best: beyond}
	if len(tr.centres[from].text) == depth {
		n.centre, n.best = int32(from), tr.centres[from].cost
		from++
	}
	for _, c := range tr.centres[from:to] {
		n.letters |= 1 << (c.text[depth] - 'a')
	}
	tr.nodes = append(tr.nodes, make([]node, bits.OnesCount32(n.letters))...)
	for child := n.first; from < to; child++ {
		end := from + 1
		for end < to && tr.centres[end].text[depth] == tr.centres[from].text[depth] {
			end++
		}
		tr.build(child, from, end, depth+1)
		n.best, from = min(n.best, tr.nodes[child].best), end
	}
	tr.nodes[at] = n
}

// descend follows the letters from a node. It gives nil where no word goes on so.
func (tr *trie) descend(n *node, letters string) *node {
	for i := range len(letters) {
		bit := uint32(1) << (letters[i] - 'a')
		if n.letters&bit == 0 {
			return nil
		}
		n = &tr.nodes[n.first+int32(bits.OnesCount32(n.letters&(bit-1)))]
	}
	return n
}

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

func (s *rivalSearch) visit(n *node, at int, cost float32, edits int) {
	if n == nil || cost+s.priors*n.best > s.bound {
		return
	}
	if at < len(s.read) {
		s.visit(s.descend(n, s.read[at:at+1]), at+1, cost, edits)
	} else if n.centre >= 0 {
		s.note(s.centres[n.centre], cost)
	}
	if edits == 0 {
		return
	}
	c, symbol, room := s.channel, -1, s.bound-cost-s.priors*n.best
	if at < len(s.read) {
		if symbol = symbolOf(s.read[at]); c.add[symbol] <= room {
			s.visit(n, at+1, cost+c.add[symbol], edits-1)
		}
		for i := range c.long[symbol] {
			if long := &c.long[symbol][i]; long.cost <= room && strings.HasPrefix(s.read[at:], long.read) {
				s.visit(s.descend(n, long.meant), at+len(long.read), cost+long.cost, edits-1)
			}
		}
	}
	for child, rest := n.first, n.letters; rest != 0; child, rest = child+1, rest&(rest-1) {
		letter := bits.TrailingZeros32(rest)
		if symbol >= 0 && letter != symbol && c.swap[letter][symbol] <= room {
			s.visit(&s.nodes[child], at+1, cost+c.swap[letter][symbol], edits-1)
		}
		if c.lose[letter] <= room {
			s.visit(&s.nodes[child], at, cost+c.lose[letter], edits-1)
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
