package search

// A page's score for a question is BM25 over the expected counts of its pieces, plus the weight of
// the different pieces in its best clause and its best sentence: an answer repeats the question's
// words close together. Every hit is scored on its characters as they were read. The best few are
// scored again with each character standing also for what the engine's candidates, the collection's
// confusions and its shape say that it may be.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
)

// The weights are round numbers near the best for 2,000 questions on Chinese Wikipedia pages that
// Tesseract and PP-OCR read; the ranking changes little around them. BM25 over whole words added
// nothing to the pieces, and is left out.
var kindWeights = [...]float64{character: 1, latinWord: 2, pair: 0.6}

const (
	clauseBytes, clauseWeight     = 45, 0.5
	sentenceBytes, sentenceWeight = 150, 2
	// rerankDepth hits are scored again. An answer that is not among them has next to no piece as read.
	rerankDepth = 30
)

// occurrence is a piece at the bytes [start, end) of a text.
type occurrence struct {
	start, end, piece int
	probability       float64
}

// questionScratch is memory that one goroutine reuses from page to page.
type questionScratch struct {
	units, all []occurrence
	offered    []occurrence
	// counts has each piece's expected count in the document, and inPage that in one of its texts.
	counts, inPage []float64
	// worth is each occurrence's part in a passage. best and held are each piece's greatest worth,
	// and its number of occurrences, in the present passage.
	worth, best []float64
	held        []int
}

// judge scores a document, and reports whether it is a hit.
func (q *question) judge(b *body, hit *Hit, s *questionScratch, guess bool) (isHit bool) {
	if n := len(q.pieces); s.counts == nil {
		s.counts, s.inPage, s.best, s.held = make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n)
	}
	clear(s.counts)
	hit.Score, hit.Probability = 0, 0
	for place, page := range [...]match.Page{InText: b.original, InCorrected: b.corrected, InTitle: {Text: b.title}} {
		if page.Text == "" {
			continue
		}
		q.findUnits(page, s, guess)
		q.addPairs(page.Text, s)
		clear(s.inPage)
		for _, o := range s.all {
			s.inPage[o.piece] += o.probability
			if q.pieces[o.piece].selects {
				hit.Probability = max(hit.Probability, o.probability)
			}
		}
		for i, count := range s.inPage {
			if Place(place) == InTitle {
				s.counts[i] += titleWeight * count
			} else {
				s.counts[i] = max(s.counts[i], count)
			}
		}
		hit.Score = max(hit.Score, q.nearness(s))
	}
	for i, count := range s.counts {
		if piece := &q.pieces[i]; count > 0 {
			hit.Score += kindWeights[piece.kind] * piece.rarity * q.collection.strength(count, b.length())
		}
	}
	hit.Guessed = hit.Probability < 1
	return hit.Probability > 0
}

// findUnits lists the question's characters and Latin words in a page, in order.
func (q *question) findUnits(page match.Page, s *questionScratch, guess bool) {
	s.units, s.offered = s.units[:0], s.offered[:0]
	alphabet := &q.asRead
	if guess {
		alphabet = &q.asMeant
		page.Candidates(func(position int, candidate rune, logScore float64) {
			for _, m := range q.asRead.of(candidate) {
				s.offered = append(s.offered, occurrence{start: position, piece: m.piece, probability: min(0.99, math.Exp(logScore/2))})
			}
		})
	}
	if len(alphabet.meanings) > 0 {
		position, offered := 0, s.offered
		for at, r := range page.Text {
			first := len(s.units)
			for _, m := range alphabet.of(r) {
				s.units = append(s.units, occurrence{at, at + utf8.RuneLen(r), m.piece, m.probability})
			}
			for ; len(offered) > 0 && offered[0].start == position; offered = offered[1:] {
				o := occurrence{at, at + utf8.RuneLen(r), offered[0].piece, offered[0].probability}
				if same := slices.IndexFunc(s.units[first:], func(u occurrence) bool { return u.piece == o.piece }); same >= 0 {
					s.units[first+same].probability = max(s.units[first+same].probability, o.probability)
				} else {
					s.units = append(s.units, o)
				}
			}
			position++
		}
	}
	inOrder := len(s.units)
	for i := range q.pieces {
		if piece := &q.pieces[i]; piece.kind == latinWord {
			for _, m := range piece.term.matching.narrow(piece.term.Find(page)).Matches {
				s.units = append(s.units, occurrence{m.Start, m.End, i, m.Probability})
			}
		}
	}
	if len(s.units) > inOrder {
		slices.SortFunc(s.units, func(a, b occurrence) int { return cmp.Or(a.start-b.start, a.piece-b.piece) })
	}
}

// addPairs lets a gap stand inside a pair, since engines take specks for punctuation.
func (q *question) addPairs(page string, s *questionScratch) {
	s.all = s.all[:0]
	for i, o := range s.units {
		s.all = append(s.all, o)
		next := o.end
		if next < len(page) && page[next] == ' ' {
			next++
		}
		for _, second := range s.units[i+1:] {
			if second.start > next {
				break
			} else if second.start < o.end {
				continue
			}
			if both, isPair := q.pairs[[2]int{o.piece, second.piece}]; isPair {
				s.all = append(s.all, occurrence{o.start, second.end, both, o.probability * second.probability})
			}
		}
	}
}

// nearness weighs the page's best passages. A doubtful occurrence counts by how much likelier it is
// than chance, so a faint trace of a rare piece still tells.
func (q *question) nearness(s *questionScratch) float64 {
	s.worth = s.worth[:0]
	for _, o := range s.all {
		piece := &q.pieces[o.piece]
		worth := piece.rarity
		if o.probability < 1 {
			worth = math.Log1p(o.probability * math.Expm1(piece.rarity))
		}
		s.worth = append(s.worth, kindWeights[piece.kind]*worth)
	}
	return clauseWeight*s.bestPassage(clauseBytes) + sentenceWeight*s.bestPassage(sentenceBytes)
}

// bestPassage is the most worth that any stretch of so many bytes has, with each piece counted once.
func (s *questionScratch) bestPassage(bytes int) (most float64) {
	clear(s.best)
	clear(s.held)
	first, sum := 0, 0.0
	for i, o := range s.all {
		for ; s.all[first].start < o.start-bytes; first++ {
			gone := s.all[first].piece
			if s.held[gone]--; s.worth[first] < s.best[gone] {
				continue
			}
			left := 0.0
			for j := i - 1; j > first && s.held[gone] > 0 && left < s.best[gone]; j-- {
				if s.all[j].piece == gone {
					left = max(left, s.worth[j])
				}
			}
			sum, s.best[gone] = sum+(left-s.best[gone]), left
		}
		if s.held[o.piece]++; s.worth[i] > s.best[o.piece] {
			sum, s.best[o.piece] = sum+(s.worth[i]-s.best[o.piece]), s.worth[i]
		}
		most = max(most, sum)
	}
	return most
}

// rerank scores the best hits again, with guesses. Their number is fixed and no score falls, so the
// order is the same however many hits are asked for.
func (p *Plan) rerank(ctx context.Context, hits []*Hit) error {
	hits = hits[:min(len(hits), rerankDepth)]
	if len(hits) == 0 || !p.question.guesses {
		return nil
	}
	byKey, probes := map[int64]*Hit{}, []probe.Probe(nil)
	for _, hit := range hits {
		byKey[hit.Key], probes = hit, append(probes, probe.Token(valueToken(query.FieldID, hit.ID)))
	}
	var b body
	var scratch questionScratch
	err := p.index.Engine.Scan(ctx, probe.Any(probes...), func(key int64, data []byte) error {
		hit := byKey[key]
		if err := b.parse(data); err != nil || hit == nil {
			return err
		}
		var again Hit
		p.question.judge(&b, &again, &scratch, true)
		hit.Score = max(hit.Score, again.Score)
		return nil
	})
	slices.SortFunc(hits, ByRelevance)
	return err
}
