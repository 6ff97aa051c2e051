// Package lexicon has the built-in word lists, Chinese and English, in folded form. Both are read
// in place from the binary, so using them costs no start-up time and no memory.
package lexicon

import (
	_ "embed"
	"iter"
	"math"
	"sync"
)

//go:generate go run ./gen

// chineseTable is a trie, breadth first. A node is six bytes, little-endian: its character (2), its
// word's cost (1; 0 if no word ends here) and its first child (3). Its children end where the next
// node's begin, so a last, empty node closes the table.
//
//go:embed chinese.bin
var chineseTable string

// characterCosts has a cost for each character of the basic plane.
//
//go:embed characters.bin
var characterCosts string

const nodeSize = 6

// CostScale is the number of steps of a stored cost to one natural logarithm.
const CostScale = 10

// Node is a prefix of some Chinese words. The zero Node is the empty prefix.
type Node uint32

var firstCharacters = sync.OnceValue(func() *[0x10000]Node {
	var nodes [0x10000]Node
	for r, node := range Node(0).Children() {
		nodes[r] = node
	}
	return &nodes
})

var probabilities = sync.OnceValue(func() *[256]float64 {
	var p [256]float64
	for cost := 1; cost < len(p); cost++ {
		p[cost] = math.Exp(-float64(cost) / CostScale)
	}
	return &p
})

func (n Node) character() rune {
	return rune(chineseTable[n*nodeSize]) | rune(chineseTable[n*nodeSize+1])<<8
}

func (n Node) firstChild() Node {
	b := chineseTable[n*nodeSize+3 : n*nodeSize+6]
	return Node(b[0]) | Node(b[1])<<8 | Node(b[2])<<16
}

// Next is the prefix one folded character longer, or 0 if no word begins so.
func (n Node) Next(r rune) Node {
	if n == 0 && r <= 0xFFFF {
		return firstCharacters()[r]
	}
	for low, high := n.firstChild(), (n + 1).firstChild(); low < high; {
		switch middle := (low + high) / 2; {
		case middle.character() == r:
			return middle
		case middle.character() < r:
			low = middle + 1
		default:
			high = middle
		}
	}
	return 0
}

// Children gives every character that can follow the prefix, with the longer prefix.
func (n Node) Children() iter.Seq2[rune, Node] {
	return func(yield func(rune, Node) bool) {
		for child, end := n.firstChild(), (n + 1).firstChild(); child < end; child++ {
			if !yield(child.character(), child) {
				return
			}
		}
	}
}

// Probability is the prefix's share of all running words, or 0 if it is not a word itself.
func (n Node) Probability() float64 { return costProbability(n.cost()) }

func (n Node) cost() byte { return chineseTable[n*nodeSize+2] }

func costProbability(cost byte) float64 { return probabilities()[cost] }

// CharacterProbability is a folded character's share of running text.
func CharacterProbability(r rune) float64 {
	if r > 0xFFFF {
		return 0
	}
	return costProbability(characterCosts[r])
}

// ChineseProbability is a folded word's share of all running words, or 0 if it is not listed.
func ChineseProbability(word string) float64 {
	var node Node
	for _, r := range word {
		if node = node.Next(r); node == 0 {
			return 0
		}
	}
	return node.Probability()
}

// ChineseWords gives the words of at least the given probability, in order, each with its own.
// A word is only valid until the next.
func ChineseWords(least float64) iter.Seq2[[]rune, float64] {
	return func(yield func([]rune, float64) bool) {
		var walk func(node Node, word []rune) bool
		walk = func(node Node, word []rune) bool {
			if p := node.Probability(); p > 0 && p >= least && !yield(word, p) {
				return false
			}
			for child, end := node.firstChild(), (node + 1).firstChild(); child < end; child++ {
				if !walk(child, append(word, child.character())) {
					return false
				}
			}
			return true
		}
		walk(0, make([]rune, 0, 32))
	}
}
