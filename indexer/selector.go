package indexer

// A probe is answered a segment at a time, on the roaring bitmaps that the segment's postings are,
// read in place from the mapped file. Bleve's searchers would build a tree of objects for each
// token and step through it a document at a time. Here each distinct token is looked up at most
// once; "all of" begins with its rarest part, and hands what is left down to the others, so a part
// that cannot matter is never evaluated.

import (
	"cmp"
	"slices"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/blevesearch/bleve/v2/index/scorch"
	segment "github.com/blevesearch/scorch_segment_api/v2"

	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// node is a Probe with its tokens numbered.
type node struct {
	op    probe.Op
	token int
	parts []node
	// bound is the most documents that the node can select in the present segment.
	bound uint64
}

// tokenPostings is one token's documents in the present segment.
type tokenPostings struct {
	token     string
	loaded    bool
	documents *roaring.Bitmap
	count     uint64
	list      segment.PostingsList // kept for its memory
}

type selector struct {
	root     node
	nodes    []node // backs the parts of all nodes
	numbers  map[string]int
	postings []tokenPostings
	nothing  *roaring.Bitmap

	size       uint64
	dictionary segment.TermDictionary
	iterator   segment.PostingsIterator
	term       []byte
	err        error
}

var selectors = sync.Pool{New: func() any {
	return &selector{numbers: map[string]int{}, nothing: roaring.New()}
}}

func newSelector(p Probe) *selector {
	s := selectors.Get().(*selector)
	s.root = s.compile(p)
	return s
}

func (s *selector) release() {
	clear(s.numbers)
	s.nodes, s.postings, s.dictionary, s.err = s.nodes[:0], s.postings[:0], nil, nil
	selectors.Put(s)
}

func (s *selector) compile(p Probe) node {
	if p.Op == probe.OpToken {
		return node{op: p.Op, token: s.number(p.Token)}
	}
	start := len(s.nodes)
	s.nodes = slices.Grow(s.nodes, len(p.Parts))[:start+len(p.Parts)]
	parts := s.nodes[start:]
	for i, part := range p.Parts {
		parts[i] = s.compile(part)
	}
	return node{op: p.Op, parts: parts}
}

func (s *selector) number(token string) int {
	number, known := s.numbers[token]
	if !known {
		number = len(s.postings)
		s.numbers[token] = number
		s.postings = slices.Grow(s.postings, 1)[:number+1]
		s.postings[number].token = token
	}
	return number
}

// selectIn gives the live documents of a segment that the probe selects. The caller must not change them.
func (s *selector) selectIn(snapshot *scorch.SegmentSnapshot) (*roaring.Bitmap, error) {
	s.size = snapshot.Segment().Count()
	if s.dictionary, s.err = snapshot.Segment().Dictionary(tokenField); s.err != nil {
		return nil, s.err
	}
	for i := range s.postings {
		s.postings[i].loaded = false
	}
	s.measure(&s.root)
	selected := s.evaluate(&s.root, nil)
	if deleted := snapshot.Deleted(); deleted != nil {
		selected = roaring.AndNot(selected, deleted)
	}
	return selected, s.err
}

// measure sets the bounds of a node and of the parts that evaluate will reach.
func (s *selector) measure(n *node) uint64 {
	n.bound = 0
	switch n.op {
	case probe.OpEverything:
		n.bound = s.size
	case probe.OpToken:
		n.bound = s.load(n.token).count
	case probe.OpAny:
		for i := range n.parts {
			n.bound += s.measure(&n.parts[i])
		}
	case probe.OpAll:
		n.bound = s.size
		for i := 0; i < len(n.parts) && n.bound > 0; i++ {
			n.bound = min(n.bound, s.measure(&n.parts[i]))
		}
	}
	return n.bound
}

// evaluate gives the documents among within that a node selects; nil stands for all.
func (s *selector) evaluate(n *node, within *roaring.Bitmap) *roaring.Bitmap {
	switch {
	case n.bound == 0:
		return s.nothing
	case n.op == probe.OpToken:
		return narrow(s.postings[n.token].documents, within)
	case n.op == probe.OpAny:
		return s.evaluateAny(n, within)
	}
	slices.SortFunc(n.parts, func(a, b node) int { return cmp.Compare(a.bound, b.bound) })
	for i := range n.parts {
		if within = s.evaluate(&n.parts[i], within); within.IsEmpty() {
			break
		}
	}
	if within == nil {
		within = roaring.New()
		within.AddRange(0, s.size)
	}
	return within
}

func (s *selector) evaluateAny(n *node, within *roaring.Bitmap) *roaring.Bitmap {
	// A token rarer than what is left costs less to unite first and narrow with the others, once.
	var rare uint64
	if within != nil {
		rare = within.GetCardinality()
	}
	found := make([]*roaring.Bitmap, 0, len(n.parts))
	narrowed := true
	for i := range n.parts {
		part := &n.parts[i]
		if part.op == probe.OpToken && part.bound > 0 && part.bound < rare {
			found, narrowed = append(found, s.postings[part.token].documents), false
		} else if selected := s.evaluate(part, within); !selected.IsEmpty() {
			found = append(found, selected)
		}
	}
	union := s.nothing
	if len(found) == 1 {
		union = found[0]
	} else if len(found) > 1 {
		union = roaring.FastOr(found...)
	}
	if narrowed {
		return union
	}
	return narrow(union, within)
}

func narrow(documents, within *roaring.Bitmap) *roaring.Bitmap {
	if within == nil {
		return documents
	}
	return roaring.And(documents, within)
}

func (s *selector) load(number int) *tokenPostings {
	p := &s.postings[number]
	if p.loaded {
		return p
	}
	p.loaded, p.count = true, 0
	s.term = append(s.term[:0], p.token...)
	list, err := s.dictionary.PostingsList(s.term, nil, p.list)
	if err != nil {
		s.err = err
		return p
	}
	p.list = list
	if p.count = list.Count(); p.count > 0 {
		s.iterator = list.Iterator(false, false, false, s.iterator)
		raw := s.iterator.(segment.OptimizablePostingsIterator)
		if only, single := raw.DocNum1Hit(); single {
			p.documents = roaring.BitmapOf(uint32(only))
		} else {
			p.documents = raw.ActualBitmap()
		}
	}
	return p
}
