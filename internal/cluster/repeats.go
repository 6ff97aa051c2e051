package cluster

// Step one of the paper: the maximally repeated strings of one page.
//
// The page is cut into bigrams. Neighbours that both occur twice or more are merged into a string
// one longer, and so on until nothing merges; a repeated string that could not grow at some place
// is kept. BACDBCDABACD gives CD:3 and BACD:2.
//
// Two departures. The paper throws two neighbours away as soon as they merge, even if what they
// merge into occurs only once; here they are then kept, being maximal. And growth stops past
// longestTerm, so that a page which repeats a whole paragraph costs no more than any other.

import "github.com/ocrsearch/ocrsearch/internal/text"

const (
	// shortestTerm is the paper's: two-character words that differ in one are nearly all real.
	shortestTerm = 3
	longestTerm  = 20

	// gap stands for all that is not CJK. No term runs over it.
	gap rune = 0
)

// appendCJK appends the page's characters with a gap for each stretch that is not CJK, and at the end.
func appendCJK(page []rune, folded string) []rune {
	for _, r := range folded {
		if r >= 0x80 && text.IsCJK(r) {
			page = append(page, r)
		} else if len(page) > 0 && page[len(page)-1] != gap {
			page = append(page, gap)
		}
	}
	return append(page, gap)
}

// repeatFinder holds scratch space that is reused from page to page.
type repeatFinder struct {
	classes numbering
	places  []place
	counts  []int32
	longest []repeat // by position: the longest repeated string that starts there
}

// place is a position whose string is still growing. Equal strings have the same class.
type place struct{ at, class int32 }

type repeat struct{ length, count int32 }

// find calls visit for each place where a maximally repeated string stands, with its count in the page.
func (f *repeatFinder) find(page []rune, visit func(term []rune, count int)) {
	f.longest = append(f.longest[:0], make([]repeat, len(page))...)
	f.places = f.places[:0]
	for i, r := range page {
		if r != gap {
			f.places = append(f.places, place{int32(i), r})
		}
	}
	for length := int32(2); length <= longestTerm+1 && len(f.places) > 0; length++ {
		f.merge(length)
	}
	for i, found := range f.longest {
		growsLeft := i > 0 && f.longest[i-1].length > found.length
		if found.length > 0 && found.length <= longestTerm && !growsLeft {
			visit(page[i:i+int(found.length)], int(found.count))
		}
	}
}

// merge joins neighbouring places into strings of the given length, and keeps those that repeat.
func (f *repeatFinder) merge(length int32) {
	f.classes.reset(len(f.places))
	f.counts = f.counts[:0]
	merged := f.places[:0]
	for i := 0; i+1 < len(f.places); i++ {
		left, right := f.places[i], f.places[i+1]
		if right.at != left.at+1 {
			continue
		}
		class, isNew := f.classes.number(uint64(left.class)<<32 | uint64(right.class))
		if isNew {
			f.counts = append(f.counts, 0)
		}
		f.counts[class]++
		merged = append(merged, place{left.at, class})
	}
	f.places = merged[:0]
	for _, p := range merged {
		if count := f.counts[p.class]; count > 1 {
			f.longest[p.at] = repeat{length, count}
			f.places = append(f.places, p)
		}
	}
}
