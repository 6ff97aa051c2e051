package search

// A question is ranked in two steps. Every page that has one of its rarer pieces gets BM25 over the
// question's characters, pairs of characters and Latin words, plus the weight of the pieces that
// stand together in its best passage. Characters and pairs need no segmentation of the page, and a
// misread character spoils only its own. The best few pages then gain BM25 over gse's words, counted
// by the matcher with their likely misreadings and the engine's candidates.

import (
	"cmp"
	"context"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// maxQuestionPostings bounds the pages that a question reads, give or take its rarest piece.
const maxQuestionPostings = 20_000

type pieceKind uint8

const (
	character pieceKind = iota
	pair
	latinWord
)

// piece is something of a question that a page may have.
type piece struct {
	kind pieceKind
	// term is exact but for a Latin word, and is used to match only such a word.
	term    *Term
	holders int
	rarity  float64
	// stands says that it means something alone: any piece but a character of a longer word.
	stands bool
	// selects says that a page that has it is a hit.
	selects bool
}

type question struct {
	collection *collection
	pieces     []piece
	// The maps give a piece's number; pairs are keyed by the numbers of their characters.
	characters map[rune]int
	pairs      map[[2]int]int
	// maybe has a bit for the low 16 bits of each character, to spare most look-ups.
	maybe [1 << 16 / 64]uint64
	// words are the CJK words of two characters or more.
	words []*Term
}

// CompileQuestion prepares a question in ordinary language.
func (x Index) CompileQuestion(ctx context.Context, typed string, matching Matching) (*Plan, error) {
	c, err := x.collection(ctx)
	if err != nil {
		return nil, err
	}
	q := &question{collection: c, characters: map[rune]int{}, pairs: map[[2]int]int{}}
	p := &Plan{index: x, collection: c, question: q}
	folded := text.FoldWithOffsets(typed)
	words := Words(folded.Text)
	if len(words) == 0 {
		return nil, query.Empty()
	}
	if telling := slices.DeleteFunc(slices.Clone(words), func(w text.Word) bool { return isAskingWord(w.Text) }); len(telling) > 0 {
		words = telling
	}
	for i, word := range words {
		span := folded.Original(word.Start, word.End)
		var before rune
		if i > 0 && words[i-1].End == word.Start {
			before, _ = utf8.DecodeLastRuneInString(words[i-1].Text)
		}
		if err := p.addWord(ctx, word.Text, typed[span.Start:span.End], before, matching); err != nil {
			return nil, err
		}
	}
	p.selectPieces()
	return p, nil
}

func (p *Plan) addWord(ctx context.Context, word, typed string, before rune, matching Matching) error {
	q, known, single := p.question, len(p.Terms), utf8.RuneCountInString(word) == 1
	if match.Normalise(typed) != word {
		typed = word
	}
	if utf8.RuneCountInString(word) > query.MaxTermLength {
		return query.LongTerm()
	}
	// A long question is still answered; only its first words are worth the cost of guessing.
	if single || known >= query.MaxTerms {
		matching = Matching{Mode: match.Exact}
	}
	term, err := p.term(ctx, typed, "", matching, false)
	if err != nil {
		return err
	}
	if isNew := len(p.Terms) > known; isNew && !(single && text.HasCJK(word)) {
		holders, err := p.index.Engine.Count(ctx, term.exactProbe())
		if term.Weight = p.collection.rarity(holders); err != nil {
			return err
		} else if text.HasCJK(word) {
			q.words = append(q.words, term)
		} else {
			q.pieces = append(q.pieces, piece{kind: latinWord, term: term, holders: holders, rarity: term.Weight, stands: true})
		}
	}
	for _, r := range word {
		if !text.IsCJK(r) {
			break
		}
		if err := p.addCharacter(ctx, before, r, single); err != nil {
			return err
		}
		before = r
	}
	return nil
}

func (p *Plan) addCharacter(ctx context.Context, before, r rune, stands bool) error {
	q := p.question
	number, known := q.characters[r]
	if !known {
		number = len(q.pieces)
		q.characters[r] = number
		q.maybe[uint16(r)/64] |= 1 << (r % 64)
		if err := p.addPiece(ctx, character, string(r)); err != nil {
			return err
		}
	}
	q.pieces[number].stands = q.pieces[number].stands || stands
	first, follows := q.characters[before]
	if _, known := q.pairs[[2]int{first, number}]; !follows || known {
		return nil
	}
	q.pairs[[2]int{first, number}] = len(q.pieces)
	return p.addPiece(ctx, pair, string([]rune{before, r}))
}

func (p *Plan) addPiece(ctx context.Context, kind pieceKind, folded string) error {
	term, err := p.index.compileTerm(ctx, folded, "", match.Options{Mode: match.Exact})
	if err != nil {
		return err
	}
	holders, err := p.index.Engine.Count(ctx, term.probe())
	p.question.pieces = append(p.question.pieces, piece{kind: kind, term: term, holders: holders, rarity: p.collection.rarity(holders), stands: kind == pair})
	return err
}

// selectPieces makes the probe of the rarest pieces. The others still add to a hit's score.
func (p *Plan) selectPieces() {
	var standing []*piece
	for i := range p.question.pieces {
		if piece := &p.question.pieces[i]; piece.stands {
			standing = append(standing, piece)
		}
	}
	slices.SortStableFunc(standing, func(a, b *piece) int { return cmp.Compare(a.holders, b.holders) })
	var probes []probe.Probe
	postings := 0
	for _, piece := range standing {
		if postings > 0 && postings+piece.holders > maxQuestionPostings {
			p.TooCommon = append(p.TooCommon, piece.term.Typed)
			continue
		}
		piece.selects, postings, probes = true, postings+piece.holders, append(probes, piece.term.probe())
	}
	p.probe = probe.Any(probes...)
}
