// Package markup parses XML and HTML into small trees, a page at a time, within limits. It never
// opens anything that a file refers to.
package markup

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
)

const (
	maxNesting = 200
	// maxNodes bounds what is held at once, which is one page. A broadsheet with an element for
	// each character has about 200,000.
	maxNodes = 2_000_000
	// maxToken bounds one tag or one run of text.
	maxToken = 32 << 20
)

var (
	errNesting  = fmt.Errorf("elements are nested deeper than the limit of %d; the file is damaged", maxNesting)
	errTooMany  = fmt.Errorf("a page has more elements than the limit of %d; split it", maxNodes)
	errBigToken = fmt.Errorf("a tag or a run of text is longer than the limit of %d MiB; the file is damaged", maxToken>>20)
)

// Node is an element, or a run of text if it has no Name. A nil Node is an empty element, so
// calls can be chained through elements that may be missing.
type Node struct {
	// Name and the attributes' names are in lower case, without a namespace.
	Name       string
	Attributes []Attribute
	Children   []*Node
	Text       string
}

// Attribute is a name with its value.
type Attribute struct{ Name, Value string }

// Visitor is called as each element ends. It returns true to have the element dropped from the
// tree, which is how a large file is read in little memory.
type Visitor func(*Node) (drop bool, err error)

// Attr is an attribute's value, or empty.
func (n *Node) Attr(name string) string {
	if n != nil {
		for _, attribute := range n.Attributes {
			if attribute.Name == name {
				return attribute.Value
			}
		}
	}
	return ""
}

// Number is an attribute's value as a number, or 0.
func (n *Node) Number(name string) float64 { return Number(n.Attr(name)) }

// Number reads a coordinate or a score, with a decimal point or comma. Anything else is 0.
func Number(text string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || !(math.Abs(value) < 1e9) {
		return 0
	}
	return value
}

// All gives the children with a name.
func (n *Node) All(name string) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n == nil {
			return
		}
		for _, child := range n.Children {
			if child.Name == name && !yield(child) {
				return
			}
		}
	}
}

// Child is the first child with a name, or nil.
func (n *Node) Child(name string) *Node {
	for child := range n.All(name) {
		return child
	}
	return nil
}

// Find returns the outermost elements below n that have a name, in the file's order.
func (n *Node) Find(name string) []*Node {
	var found []*Node
	n.Walk(func(below *Node) bool {
		if below.Name == name {
			found = append(found, below)
		}
		return below.Name != name
	})
	return found
}

// Walk calls enter for each node below n, and goes into those for which it returns true.
func (n *Node) Walk(enter func(*Node) bool) {
	if n == nil {
		return
	}
	for _, child := range n.Children {
		if enter(child) {
			child.Walk(enter)
		}
	}
}

// OwnText is the text directly inside n.
func (n *Node) OwnText() string {
	var text strings.Builder
	for child := range n.All("") {
		text.WriteString(child.Text)
	}
	return text.String()
}

// AllText is the text inside n at any depth.
func (n *Node) AllText() string {
	var text strings.Builder
	n.Walk(func(below *Node) bool {
		text.WriteString(below.Text)
		return true
	})
	return text.String()
}

// builder grows a tree from start tags, text and end tags.
type builder struct {
	visit Visitor
	// open starts with the root, and before has the count of nodes when each was opened.
	open   []*Node
	before []int
	nodes  int
}

func newBuilder(visit Visitor) *builder {
	return &builder{visit: visit, open: []*Node{{Name: "/"}}, before: []int{0}}
}

func (b *builder) add(node *Node) error {
	if b.nodes++; b.nodes > maxNodes {
		return errTooMany
	}
	parent := b.open[len(b.open)-1]
	parent.Children = append(parent.Children, node)
	return nil
}

func (b *builder) start(node *Node) error {
	if len(b.open) > maxNesting {
		return errNesting
	}
	b.before = append(b.before, b.nodes)
	err := b.add(node)
	b.open = append(b.open, node)
	return err
}

// endDownTo ends elements until depth are left open, the root among them.
func (b *builder) endDownTo(depth int) error {
	for last := len(b.open) - 1; last >= max(depth, 1); last-- {
		node, parent, before := b.open[last], b.open[last-1], b.before[last]
		b.open, b.before = b.open[:last], b.before[:last]
		drop, err := b.visit(node)
		if err != nil {
			return err
		}
		if drop {
			parent.Children[len(parent.Children)-1] = nil
			parent.Children, b.nodes = parent.Children[:len(parent.Children)-1], before
		}
	}
	return nil
}
