package search

// Did-you-mean tries each small change to a term: a character for one that it is known to be read
// for, that looks like it or that fits its neighbours, a character more or fewer, two the other way
// round. The model's counts rule out nearly all of them without touching the index. A change is
// offered when the slips that so common a term would suffer account for what was typed, and the
// term reads better as words for it.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// maxRespelledLength is in characters. A longer phrase was pasted, not typed.
	maxRespelledLength = 16
	triedConfusions    = 12
	triedLookAlikes    = 12
	// slipChance is that of a typist's slip, which no table of the engine's confusions foresees.
	slipChance = 0.002
	// minOdds is below even, since a needless suggestion costs a glance and a missing one the search.
	minOdds = 0.1
	// checkedSpellings is how many of the best are counted in the index.
	checkedSpellings = 3
)

// Respell gives the term that was likely meant by a typed one, in its script, or "" if it seems
// right. holders is the number of documents that hold it exactly, or -1 if that is not known.
func (x Index) Respell(ctx context.Context, typed string, holders int) (string, error) {
	folded := match.Normalise(typed)
	if x.Model == nil || len(folded) > 4*maxRespelledLength {
		return "", nil
	}
	if !text.HasCJK(folded) {
		return x.respellWords(ctx, folded, holders)
	}
	meant, err := x.respellCharacters(ctx, folded, holders)
	if meant == "" {
		return "", err
	}
	return text.InScriptOf(meant, typed), nil
}

// holders is about how many documents hold a folded term.
func (x Index) holders(ctx context.Context, folded string) (int, error) {
	term, err := match.Compile(ctx, nil, folded, match.Options{Mode: match.Exact})
	if err != nil {
		return 0, err
	}
	return x.Engine.Count(ctx, term.Probe())
}

// verdict is what staff said of a variant, if anything.
func (x Index) verdict(term, variant string) (accepted, decided bool) {
	if x.Decisions != nil {
		for _, d := range x.Decisions(term) {
			if d.Variant == variant {
				return d.Accepted, true
			}
		}
	}
	return false, false
}

func (x Index) isRejected(term, variant string) bool {
	accepted, decided := x.verdict(term, variant)
	return decided && !accepted
}

func (x Index) respellWords(ctx context.Context, folded string, holders int) (string, error) {
	words := strings.Fields(folded)
	for i, word := range words {
		if meant, found := x.Model.Latin().Suggest(word); found && !x.isRejected(meant.Text, word) {
			words[i] = meant.Text
		}
	}
	meant := strings.Join(words, " ")
	if meant == folded {
		return "", nil
	}
	count, err := x.holders(ctx, meant)
	if err != nil || count == 0 || count < holders {
		return "", err
	}
	return meant, nil
}

// spelling is a term that may have been meant.
type spelling struct {
	text string
	// chance is that of its coming out as what was typed, raised by how much better it reads.
	chance float64
	pages  int
}

func (s spelling) odds(holders int) float64 {
	if s.pages <= holders {
		return 0
	}
	return float64(s.pages) * s.chance / (float64(holders) + 0.1)
}

func (x Index) respellCharacters(ctx context.Context, folded string, holders int) (meant string, err error) {
	if lexicon.ChineseProbability(folded) > 0 || holders != 0 && isAllWords(folded) {
		return "", nil
	}
	spellings := slices.DeleteFunc(nearSpellings(x.Model, []rune(folded)), func(s spelling) bool {
		return s.odds(max(0, holders)) < minOdds || x.isRejected(s.text, folded)
	})
	if len(spellings) > 0 && holders < 0 {
		if holders, err = x.holders(ctx, folded); err != nil {
			return "", err
		}
	}
	slices.SortFunc(spellings, func(a, b spelling) int {
		return cmp.Or(cmp.Compare(b.odds(0), a.odds(0)), strings.Compare(a.text, b.text))
	})
	best := minOdds
	for _, s := range spellings[:min(len(spellings), checkedSpellings)] {
		// The index counts pages that have the term's pairs, the model those that have its triples.
		count, err := x.holders(ctx, s.text)
		if err != nil {
			return "", err
		}
		if s.pages = min(s.pages, count); s.odds(holders) > best {
			meant, best = s.text, s.odds(holders)
		}
	}
	return meant, nil
}

// isAllWords reports whether text can be cut into common words of two characters or more.
func isAllWords(folded string) bool {
	reached := make([]bool, len(folded)+1)
	reached[0] = true
	for start := range folded {
		var node lexicon.Node
		for i, r := range folded[start:] {
			if node = node.Next(r); node == 0 || !reached[start] {
				break
			} else if i > 0 && node.Probability() > 10*minWord {
				reached[start+i+utf8.RuneLen(r)] = true
			}
		}
	}
	return reached[len(folded)]
}

// speller gathers the spellings near one term that the collection has.
type speller struct {
	model   *model.Model
	asTyped float64
	typed   []rune
	// symbols has two gaps on either side of the term's, as Fillers.Around needs.
	symbols, changed []ngram.Symbol
	found            []spelling
}

func nearSpellings(m *model.Model, typed []rune) []spelling {
	if len(typed) < 2 || len(typed) > maxRespelledLength {
		return nil
	}
	s := speller{model: m, typed: typed, symbols: ngram.AppendSymbols(nil, "  "+string(typed)+"  ")}
	own := s.symbols[2 : len(typed)+2]
	for at, read := range own {
		if !read.IsCharacter() {
			continue
		}
		s.replace(at, read)
		if len(typed) < 3 {
			continue
		}
		if at > 0 && own[at-1].IsCharacter() {
			s.try(at-1, at+1, slipChance, read, own[at-1])
			s.fill(at, at)
		}
		// Any term is commoner without its end, and that is no sign of a slip.
		if at > 0 && at < len(own)-1 {
			s.try(at, at+1, slipChance/10)
		}
		s.fill(at, at+1)
	}
	s.lookUp()
	return s.found
}

func (s *speller) replace(at int, read ngram.Symbol) {
	pairs := s.model.Table.Meanings(read)
	for _, pair := range pairs[:min(len(pairs), triedConfusions)] {
		s.try(at, at+1, 0, pair.Meant)
	}
	tried := 0
	for r := range glyph.LookAlikes(rune(read)) {
		if s.try(at, at+1, 0, ngram.SymbolOf(r)); tried == triedLookAlikes {
			break
		}
		tried++
	}
}

// fill tries what the collection and the lexicon have between the neighbours of [start, end).
func (s *speller) fill(start, end int) {
	around := [5]ngram.Symbol{s.symbols[start], s.symbols[start+1], 0, s.symbols[end+2], s.symbols[end+3]}
	fillings := s.model.Fillers.Around(around[:], 2)
	for _, filling := range fillings[:3] {
		for _, filler := range filling {
			// These fit nearly any blank, and so say nothing.
			if !isGrammar(rune(filler)) {
				s.try(start, end, slipChance, filler)
			}
		}
	}
}

// lookUp tries the lexicon's words that differ from the term in one character after the first.
func (s *speller) lookUp() {
	prefix := lexicon.Node(0).Next(s.typed[0])
	for at := 1; at < len(s.typed) && len(s.typed) > 2 && prefix != 0; at++ {
		for r, node := range prefix.Children() {
			for i := at + 1; i < len(s.typed) && node != 0; i++ {
				node = node.Next(s.typed[i])
			}
			if node != 0 && node.Probability() > 0 {
				s.try(at, at+1, slipChance, ngram.SymbolOf(r))
			}
		}
		prefix = prefix.Next(s.typed[at])
	}
}

// try puts some characters in place of [start, end). chance is the least that the slip has.
func (s *speller) try(start, end int, chance float64, put ...ngram.Symbol) {
	own := s.symbols[2 : len(s.typed)+2]
	if slices.Equal(put, own[start:end]) || slices.ContainsFunc(put, func(s ngram.Symbol) bool { return !s.IsCharacter() }) {
		return
	}
	s.changed = append(append(append(s.changed[:0], own[:start]...), put...), own[end:]...)
	if s.model.Counts.AtMost(s.changed[max(0, start-2):min(len(s.changed), start+len(put)+2)]) == 0 {
		return
	}
	pages := s.model.Counts.AtMost(s.changed)
	if pages == 0 {
		return
	}
	if len(put) == 1 && end-start == 1 {
		chance = max(chance, s.model.Table.Probability(put[0], own[start]))
	}
	if s.asTyped == 0 {
		s.asTyped = ngram.AsWords(own)
	}
	better := ngram.AsWords(s.changed) / s.asTyped
	if better < minBetter {
		return
	}
	meant := string(s.typed[:start])
	for _, symbol := range put {
		meant += string(rune(symbol))
	}
	meant += string(s.typed[end:])
	if !slices.ContainsFunc(s.found, func(other spelling) bool { return other.text == meant }) {
		pages = int(float64(pages) / cmp.Or(s.model.Sampled, 1))
		s.found = append(s.found, spelling{meant, chance * math.Sqrt(min(better, maxBetter)), pages})
	}
}

// A change must read at least minBetter times as well as what was typed, which keeps one real term
// from being offered for another. Past maxBetter, what was typed is nonsense either way.
const minBetter, maxBetter = 30, 1e5
