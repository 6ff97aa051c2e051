package latin

import (
	"math"
	"math/bits"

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
	lengths uint32  // bit n is set if a word ends n letters further down; the last stands for all longer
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
		n.centre, n.best, n.lengths = int32(from), tr.centres[from].cost, 1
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
		n.lengths |= tr.nodes[child].lengths<<1 | tr.nodes[child].lengths&(1<<31)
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
