package search

// A question is cut into words by gse, and its asking words (谁, what) are dropped. What is left is
// scored by its pieces: each CJK character and Latin word, and each pair of those that are neighbours.
// Pieces need no segmentation of the page, which bad OCR defeats, and a misread character spoils only
// its own. answer.go has the score.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// maxQuestionPostings bounds the pages that a question reads, give or take its rarest piece.
	maxQuestionPostings = 20_000
	// All of a long question is scored, but it has evidence to spare, and guessing costs more than
	// in proportion. So only its first characters and words are guessed at, and its first words marked.
	maxGuessedUnits, maxGuessedWords, maxShownWords = 64, 24, query.MaxTerms
)

type pieceKind uint8

const (
	character pieceKind = iota
	latinWord
	pair
)

// piece is something of a question that a page may have.
type piece struct {
	kind pieceKind
	// term is exact, but for a Latin word, which is matched with it.
	term    *Term
	holders int
	rarity  float64
	// stands says that it means something alone, as 的 or a character of a longer word does not.
	stands bool
	// selects says that a page that has it is a hit.
	selects bool
}

// meaning is a piece that a character on a page may be.
type meaning struct {
	piece       int
	probability float64
}

// alphabet gives the meanings of characters.
type alphabet struct {
	meanings map[rune][]meaning
	// maybe has a bit for the low 16 bits of each character, to spare most look-ups.
	maybe [1 << 16 / 64]uint64
}

func (a *alphabet) add(r rune, m meaning) {
	if a.meanings == nil {
		a.meanings = map[rune][]meaning{}
	}
	a.meanings[r] = append(a.meanings[r], m)
	a.maybe[uint16(r)/64] |= 1 << (r % 64)
}

func (a *alphabet) of(r rune) []meaning {
	if a.maybe[uint16(r)/64]>>(r%64)&1 == 0 {
		return nil
	}
	return a.meanings[r]
}

type question struct {
	collection *collection
	pieces     []piece
	// units gives the piece of a character or a Latin word, and pairs that of two such pieces.
	units map[string]int
	pairs map[[2]int]int
	// asRead takes each character for itself; asMeant also for what it may be a misreading of.
	asRead, asMeant alphabet
	guesses         bool
}

// CompileQuestion prepares a question in ordinary language.
func (x Index) CompileQuestion(ctx context.Context, typed string, matching Matching) (*Plan, error) {
	c, err := x.collection(ctx)
	if err != nil {
		return nil, err
	}
	q := &question{collection: c, units: map[string]int{}, pairs: map[[2]int]int{}, guesses: matching.Mode.Threshold() > 0}
	p := &Plan{index: x, collection: c, question: q}
	folded := text.FoldWithOffsets(typed)
	words := Words(folded.Text)
	if telling := slices.DeleteFunc(slices.Clone(words), func(w text.Word) bool { return isAskingWord(w.Text) }); len(telling) > 0 {
		words = telling
	}
	before := -1
	for i, word := range words {
		if i > 0 && word.Start > words[i-1].End+1 {
			before = -1
		}
		span := folded.Original(word.Start, word.End)
		if before, err = p.addWord(ctx, word.Text, typed[span.Start:span.End], before, matching); err != nil {
			return nil, err
		}
	}
	p.selectPieces()
	return p, nil
}

// addWord is given the piece that stands just before the word, or -1, and returns its own last.
func (p *Plan) addWord(ctx context.Context, word, typed string, before int, matching Matching) (last int, err error) {
	length := utf8.RuneCountInString(word)
	if length > query.MaxTermLength {
		return 0, query.LongTerm()
	} else if match.Normalise(typed) != word {
		typed = word
	}
	if length == 1 || len(p.Terms)+len(p.shown) >= maxGuessedWords {
		matching = Matching{Mode: match.Exact}
	}
	if !text.HasCJK(word) {
		term, err := p.term(ctx, typed, "", matching, false)
		if err != nil {
			return 0, err
		}
		return p.addUnit(ctx, word, term, before, true)
	}
	tells := length > 1 || !isGrammar([]rune(word)[0])
	if tells && len(p.shown) < maxShownWords {
		p.shown = append(p.shown, shownWord{typed, matching})
	}
	for _, r := range word {
		if before, err = p.addUnit(ctx, string(r), nil, before, length == 1 && tells); err != nil {
			return 0, err
		}
	}
	return before, nil
}

// addUnit adds a character or a Latin word, which comes with its term, and its pair with the one before.
func (p *Plan) addUnit(ctx context.Context, unit string, term *Term, before int, stands bool) (number int, err error) {
	q := p.question
	number, known := q.units[unit]
	if !known {
		number, q.units[unit] = len(q.pieces), len(q.pieces)
		kind := latinWord
		if term == nil {
			kind = character
			p.addMeanings([]rune(unit)[0], number)
		}
		if err := p.addPiece(ctx, kind, unit, term); err != nil {
			return 0, err
		}
	}
	q.pieces[number].stands = q.pieces[number].stands || stands
	if _, known := q.pairs[[2]int{before, number}]; before < 0 || known {
		return number, nil
	}
	q.pairs[[2]int{before, number}] = len(q.pieces)
	first := q.pieces[before].term.Text()
	if utf8.RuneCountInString(first+" "+unit) > query.MaxTermLength {
		delete(q.pairs, [2]int{before, number})
		return number, nil
	}
	// Folding drops the space again beside a CJK character.
	return number, p.addPiece(ctx, pair, first+" "+unit, nil)
}

func (p *Plan) addPiece(ctx context.Context, kind pieceKind, folded string, term *Term) (err error) {
	if term == nil {
		if term, err = p.index.compileTerm(ctx, folded, "", Matching{Mode: match.Exact}); err != nil {
			return err
		}
	}
	holders, err := p.index.Engine.Count(ctx, term.exactProbe())
	term.Weight = p.collection.rarity(holders)
	p.question.pieces = append(p.question.pieces, piece{kind: kind, term: term, holders: holders, rarity: term.Weight, stands: kind == pair})
	return err
}

// addMeanings lists what a character may have been read as. The question is itself evidence that
// the page meant it, so the square root of the bare chance is taken.
func (p *Plan) addMeanings(meant rune, number int) {
	q, m := p.question, p.index.Model
	q.asRead.add(meant, meaning{number, 1})
	q.asMeant.add(meant, meaning{number, 1})
	symbol := ngram.SymbolOf(meant)
	if !q.guesses || m == nil || !symbol.IsCharacter() || len(q.units) > maxGuessedUnits {
		return
	}
	reads := slices.Collect(glyph.LookAlikes(meant))
	for _, confusion := range m.Table.Readings(symbol) {
		reads = append(reads, rune(confusion.Read))
	}
	slices.Sort(reads)
	for _, r := range slices.Compact(reads) {
		if read := ngram.SymbolOf(r); r != meant && read.IsCharacter() {
			chance := m.Table.Probability(symbol, read) * (m.Table.Seen(symbol) + 5) / (m.Table.Seen(read) + 5)
			q.asMeant.add(r, meaning{number, min(0.8, math.Sqrt(chance))})
		}
	}
}

// selectPieces makes the probe of the rarest pieces. The others still add to a hit's score.
func (p *Plan) selectPieces() {
	var standing []*piece
	anyStands := slices.ContainsFunc(p.question.pieces, func(p piece) bool { return p.stands })
	for i := range p.question.pieces {
		if piece := &p.question.pieces[i]; piece.stands || !anyStands {
			standing = append(standing, piece)
		}
	}
	slices.SortStableFunc(standing, func(a, b *piece) int { return cmp.Compare(a.holders, b.holders) })
	var probes []probe.Probe
	postings := 0
	for _, piece := range standing {
		if postings > 0 && postings+piece.holders > maxQuestionPostings {
			p.TooCommon = append(p.TooCommon, piece.term.Text())
			continue
		}
		piece.selects, postings, probes = true, postings+piece.holders, append(probes, piece.term.probe())
	}
	p.probe = probe.Any(probes...)
}

// shownWord is a CJK word of a question. It is compiled only if hits are shown with their matches.
type shownWord struct {
	typed    string
	matching Matching
}

// Highlight adds a question's CJK words to the Terms, for Examine to find. Call it before the plan is shared.
func (p *Plan) Highlight(ctx context.Context) error {
	for _, word := range p.shown {
		term, err := p.term(ctx, word.typed, "", word.matching, false)
		if err != nil {
			return err
		}
		holders, err := p.index.Engine.Count(ctx, term.exactProbe())
		if term.Weight = p.collection.rarity(holders); err != nil {
			return err
		}
	}
	p.shown = nil
	return nil
}
