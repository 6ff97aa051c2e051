package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
)

var (
	KindWeights    = [...]float64{character: 1, pair: 0.5, latinWord: 1.5}
	PassageWeights = [...]float64{character: 1, pair: 0.5, latinWord: 1.5}
	WordWeight     = 0.5
	PassageBytes   = 120
	RerankDepth    = 20
)

// occurrence is a piece at a byte offset of a text.
type occurrence struct {
	at, piece   int
	probability float64
}

// questionScratch is memory that one goroutine reuses from page to page.
type questionScratch struct {
	occurrences []occurrence
	// counts has each piece's expected count in the document, and inPage that in one of its texts.
	counts, inPage []float64
	inPassage      []int
	exact          bool
}

// judge gives a document its first score, and reports whether it is a hit.
func (q *question) judge(b *body, hit *Hit, s *questionScratch) (isHit bool) {
	if s.counts == nil {
		s.counts, s.inPage, s.inPassage = make([]float64, len(q.pieces)), make([]float64, len(q.pieces)), make([]int, len(q.pieces))
	}
	clear(s.counts)
	passage := 0.0
	s.exact = false
	for place, page := range [...]match.Page{InText: b.original, InCorrected: b.corrected, InTitle: {Text: b.title}} {
		if page.Text == "" {
			continue
		}
		q.locate(page, s)
		clear(s.inPage)
		for _, o := range s.occurrences {
			if s.inPage[o.piece] += o.probability; q.pieces[o.piece].selects {
				hit.Probability, s.exact = max(hit.Probability, o.probability), s.exact || o.probability == 1
			}
		}
		for i, count := range s.inPage {
			if Place(place) == InTitle {
				s.counts[i] += titleWeight * count
			} else {
				s.counts[i] = max(s.counts[i], count)
			}
		}
		passage = max(passage, q.bestPassage(s))
	}
	hit.Score, hit.Guessed = passage, !s.exact
	for i, count := range s.counts {
		if piece := &q.pieces[i]; count > 0 {
			hit.Score += KindWeights[piece.kind] * piece.rarity * q.collection.strength(count, b.length())
		}
	}
	return hit.Probability > 0
}

// locate lists the occurrences of the pieces in a page, in order.
func (q *question) locate(page match.Page, s *questionScratch) {
	s.occurrences = s.occurrences[:0]
	if len(q.characters) > 0 {
		before := -1
		for at, r := range page.Text {
			number, known := 0, q.maybe[uint16(r)/64]>>(r%64)&1 == 1
			if known {
				number, known = q.characters[r]
			}
			if !known {
				before = -1
				continue
			}
			s.occurrences = append(s.occurrences, occurrence{at, number, 1})
			if before >= 0 {
				if both, isPair := q.pairs[[2]int{before, number}]; isPair {
					s.occurrences = append(s.occurrences, occurrence{at, both, 1})
				}
			}
			before = number
		}
	}
	inOrder := len(s.occurrences)
	for i := range q.pieces {
		if piece := &q.pieces[i]; piece.kind == latinWord {
			for _, m := range cmp.Or(piece.term.narrowed, piece.term.Term).Find(page).Matches {
				s.occurrences = append(s.occurrences, occurrence{m.Start, i, m.Probability})
			}
		}
	}
	if len(s.occurrences) > inOrder {
		slices.SortFunc(s.occurrences, func(a, b occurrence) int { return cmp.Or(a.at-b.at, a.piece-b.piece) })
	}
}

// bestPassage is the greatest weight of different pieces that any stretch of a page has.
func (q *question) bestPassage(s *questionScratch) (best float64) {
	clear(s.inPassage)
	weight := func(number int) float64 { return PassageWeights[q.pieces[number].kind] * q.pieces[number].rarity }
	first, sum := 0, 0.0
	for _, o := range s.occurrences {
		for ; s.occurrences[first].at < o.at-PassageBytes; first++ {
			gone := s.occurrences[first].piece
			if s.inPassage[gone]--; s.inPassage[gone] == 0 {
				sum -= weight(gone)
			}
		}
		if s.inPassage[o.piece]++; s.inPassage[o.piece] == 1 {
			sum += weight(o.piece)
		}
		best = max(best, sum)
	}
	return best
}

// rerank adds the words' score to the best hits. Their number is fixed and no score falls, so the
// order is the same however many hits are asked for.
func (p *Plan) rerank(ctx context.Context, hits []*Hit) error {
	hits = hits[:min(len(hits), RerankDepth)]
	if len(hits) == 0 || len(p.question.words) == 0 {
		return nil
	}
	byKey, probes := map[int64]*Hit{}, []probe.Probe(nil)
	for _, hit := range hits {
		byKey[hit.Key], probes = hit, append(probes, probe.Token(valueToken(query.FieldID, hit.ID)))
	}
	var b body
	err := p.index.Engine.Scan(ctx, probe.Any(probes...), func(key int64, data []byte) error {
		hit := byKey[key]
		if err := b.parse(data); err != nil || hit == nil {
			return err
		}
		for _, word := range p.question.words {
			hit.Score += WordWeight * word.Weight * p.collection.strength(expectedCount(word.find(nil, &b, true)), b.length())
		}
		return nil
	})
	slices.SortFunc(hits, ByRelevance)
	return err
}
