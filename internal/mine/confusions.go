package mine

import (
	"context"

	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// Confusions are learnt by expectation-maximisation. Reading a passage gives its doubts: places
// where another character would read better. Weighing the doubts by the present table gives each a
// probability, and those, summed by pair, give the next table. Weighing is cheap and is repeated;
// reading is dear and is done twice, the second time also proposing what the first has learnt.

const weighings = 4

// The first reading only has to find the commoner confusions, so it takes no more symbols than this.
const firstReading = 600_000

// student learns confusions from passages.
type student struct {
	counts  *ngram.Counts
	fillers ngram.Fillers
	ties    *ties
	// earlier is what was learnt from other passages, and is added to.
	earlier *confusion.Table
}

func (s student) learn(ctx context.Context, passages [][]ngram.Symbol) (*confusion.Table, error) {
	s.ties = newTies(s.counts)
	first, length := 0, 0
	for ; first < len(passages) && length < firstReading; first++ {
		length += len(passages[first])
	}
	table, err := s.read(ctx, passages[:first], s.earlier)
	if err != nil {
		return nil, err
	}
	return s.read(ctx, passages, table)
}

func (s student) read(ctx context.Context, passages [][]ngram.Symbol, table *confusion.Table) (*confusion.Table, error) {
	doubts := make([][]doubt, len(passages))
	err := inParallel(ctx, len(passages), func() func(int) error {
		r := &reader{counts: s.counts, fillers: s.fillers, ties: s.ties, table: table}
		return func(i int) error {
			doubts[i] = r.doubts(passages[i])
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	seen := new([ngram.Symbols]float32)
	for symbol := range seen {
		seen[symbol] = float32(s.earlier.Seen(ngram.Symbol(symbol)))
	}
	for _, passage := range passages {
		for _, symbol := range passage {
			seen[symbol]++
		}
	}
	scale := newScale(s.earlier, passages, doubts)
	for i := 0; i < weighings && ctx.Err() == nil; i++ {
		table = confusion.New(scale.weigh(table), seen)
	}
	return table, ctx.Err()
}

// scale weighs the doubts of some passages again and again.
type scale struct {
	doubts [][]doubt
	// pairs are the earlier ones, with their counts, and those that the doubts name; pairOf has each doubt's, in order.
	pairs    []confusion.Pair
	likeness []float64
	pairOf   []int32
}

func newScale(earlier *confusion.Table, passages [][]ngram.Symbol, doubts [][]doubt) *scale {
	s := &scale{doubts: doubts}
	numbers := map[uint32]int32{}
	number := func(p confusion.Pair) int32 {
		key := uint32(p.Meant)<<16 | uint32(p.Read)
		n, known := numbers[key]
		if !known {
			n, numbers[key] = int32(len(s.pairs)), int32(len(s.pairs))
			s.pairs, s.likeness = append(s.pairs, p), append(s.likeness, glyph.Likeness(rune(p.Meant), rune(p.Read)))
		}
		return n
	}
	for _, p := range earlier.Pairs() {
		number(p)
	}
	for i, list := range doubts {
		for _, d := range list {
			s.pairOf = append(s.pairOf, number(confusion.Pair{Meant: d.meant, Read: passages[i][d.at]}))
		}
	}
	return s
}

// A pair expected in fewer places than this is not kept.
const minPairCount = 0.15

// weigh gives the pairs that the doubts are expected to hold, if the table is right.
func (s *scale) weigh(table *confusion.Table) []confusion.Pair {
	chances, sums := make([]float64, len(s.pairs)), make([]float64, len(s.pairs))
	for i, p := range s.pairs {
		chances[i] = table.ProbabilityGiven(p.Meant, p.Read, table.Count(p.Meant, p.Read), s.likeness[i]) / (1 - min(0.9, table.Frailty(p.Read)))
	}
	pairOf := s.pairOf
	for _, list := range s.doubts {
		for start, end := 0, 0; start < len(list); start = end {
			total := 1.0
			for ; end < len(list) && list[end].at == list[start].at; end++ {
				total += float64(list[end].odds) * chances[pairOf[end]]
			}
			for i := start; i < end; i++ {
				sums[pairOf[i]] += float64(list[i].odds) * chances[pairOf[i]] / total
			}
		}
		pairOf = pairOf[len(list):]
	}
	var pairs []confusion.Pair
	for i, p := range s.pairs {
		if p.Count += float32(sums[i]); p.Count >= minPairCount {
			pairs = append(pairs, p)
		}
	}
	return pairs
}
