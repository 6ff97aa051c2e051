package cluster

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/packed"
)

// Source calls visit with the folded text of each page. It is read twice, and the result does not
// depend on the order of the pages.
type Source = func(ctx context.Context, visit func(folded string) error) error

// Options names what is known beside the collection. Both are optional.
type Options struct {
	// Clean is folded text known to be right. It is read once.
	Clean Source
	// IsWord reports whether a folded string is a real word.
	IsWord func(folded string) bool
}

// Mine runs the whole method over a collection.
func Mine(ctx context.Context, pages Source, options Options) (*Table, error) {
	return (*Table)(nil).Update(ctx, pages, options)
}

// Update gives the table for the collection with the added pages, reading only those. A term that
// is first repeated in them is counted in them alone, so its counts may be low until the next Mine.
// What earlier clean text showed is remembered, but new terms are checked only against options.Clean.
func (t *Table) Update(ctx context.Context, added Source, options Options) (*Table, error) {
	if t == nil {
		t = &Table{}
	}
	repeats, err := gatherRepeats(ctx, added)
	if err != nil {
		return nil, fmt.Errorf("finding repeated terms: %w", err)
	}
	terms, origins := t.terms.Merge(repeats)
	next := &Table{
		terms:     terms,
		documents: packed.Carry(t.documents, origins),
		inClean:   packed.Carry(t.inClean, origins),
		overlap:   make([]uint32, terms.Len()),
	}

	// Which of two terms is the centre is known only when all pages are counted. Noting each
	// page's terms, at some 3 bytes a term, saves reading the collection a third time.
	var held []byte
	scanner := newScanner(terms)
	err = scanner.scan(ctx, added, func(terms []uint32) {
		for _, term := range terms {
			next.documents[term]++
			held = binary.AppendUvarint(held, uint64(term)+1)
		}
		held = append(held, 0)
	})
	if err != nil {
		return nil, fmt.Errorf("counting terms: %w", err)
	}
	if options.Clean != nil {
		err = scanner.scan(ctx, options.Clean, func(terms []uint32) {
			for _, term := range terms {
				next.inClean[term] = 1
			}
		})
		if err != nil {
			return nil, fmt.Errorf("reading the clean text: %w", err)
		}
	}

	if next.pairs, err = next.cluster(ctx); err != nil {
		return nil, err
	}
	next.dropRealWords(options.IsWord)
	next.confusions = countConfusions(next.pairs)
	next.carryCounts(t, origins)
	next.countMissed(held)
	return next, ctx.Err()
}

// gatherRepeats gives, sorted, every string long enough to cluster that some page repeats.
func gatherRepeats(ctx context.Context, source Source) ([]string, error) {
	var finder repeatFinder
	var spelt []byte
	found := map[string]struct{}{}
	err := eachPage(ctx, source, func(page []rune) {
		finder.find(page, func(term []rune, _ int) {
			if len(term) < shortestTerm {
				return
			}
			spelt = spelt[:0]
			for _, r := range term {
				spelt = utf8.AppendRune(spelt, r)
			}
			if _, ok := found[string(spelt)]; !ok {
				found[string(spelt)] = struct{}{}
			}
		})
	})
	return slices.Sorted(maps.Keys(found)), err
}

// carryCounts fills in the eighth and ninth columns for the pages that old was mined from.
func (t *Table) carryCounts(old *Table, origins []int32) {
	// A centre's overlap still holds only if it has kept all its old variants.
	lost := make([]int32, old.terms.Len())
	for _, p := range old.pairs {
		if p.dropped == Kept {
			lost[p.centre]++
		}
	}
	for i, p := range t.pairs {
		centre, variant := origins[p.centre], origins[p.variant]
		t.pairs[i].missed = old.missed(centre, variant)
		if was, ok := old.pair(centre, variant); ok && was.dropped == Kept && p.dropped == Kept {
			lost[centre]--
		}
	}
	for term, origin := range origins {
		if origin >= 0 && lost[origin] == 0 {
			t.overlap[term] = old.overlap[origin]
		}
	}
}

func (t *Table) pair(centre, variant int32) (pair, bool) {
	if centre >= 0 && variant >= 0 {
		if i, ok := slices.BinarySearchFunc(t.pairs, pair{centre: uint32(centre), variant: uint32(variant)}, comparePairs); ok {
			return t.pairs[i], true
		}
	}
	return pair{}, false
}

// missed is the number of pages that hold the variant and not the centre, where -1 is a term that
// the table lacks. Terms that were not paired are taken never to have shared a page.
func (t *Table) missed(centre, variant int32) uint32 {
	if variant < 0 {
		return 0
	}
	if p, ok := t.pair(centre, variant); ok {
		return p.missed
	}
	if reversed, ok := t.pair(variant, centre); ok {
		both := t.documents[centre] - min(t.documents[centre], reversed.missed)
		return t.documents[variant] - min(t.documents[variant], both)
	}
	return t.documents[variant]
}

// countMissed adds pages to the eighth and ninth columns. Each page is its terms plus one, then 0.
func (t *Table) countMissed(held []byte) {
	// The pairs of each variant, as linked lists: first by term, following by pair, both plus one.
	first, following := make([]int32, t.terms.Len()), make([]int32, len(t.pairs))
	for i, p := range t.pairs {
		following[i], first[p.variant] = first[p.variant], int32(i+1)
	}
	seenIn, missedIn := make([]int32, t.terms.Len()), make([]int32, t.terms.Len())
	var terms []uint64
	for page := int32(1); len(held) > 0; {
		term, size := binary.Uvarint(held)
		held = held[size:]
		if term > 0 {
			terms, seenIn[term-1] = append(terms, term-1), page
			continue
		}
		for _, variant := range terms {
			for i := first[variant]; i > 0; i = following[i-1] {
				p := &t.pairs[i-1]
				if seenIn[p.centre] == page {
					continue
				}
				p.missed++
				if p.dropped == Kept {
					if missedIn[p.centre] == page {
						t.overlap[p.centre]++
					}
					missedIn[p.centre] = page
				}
			}
		}
		terms, page = terms[:0], page+1
	}
}
