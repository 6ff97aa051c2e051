package expansion

import (
	"slices"
	"unicode/utf8"

	"github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/registry"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Analyzer names the bleve analyzer that makes a Query fast. Importing this package registers it.
//
// It folds width, case, accents and the traditional, simplified and Japanese forms, and closes up
// line ends. It gives each word, each CJK character and each pair of them, with positions, so
// bleve's own match and phrase queries work on the field too.
const Analyzer = "ocrsearch"

func init() {
	err := registry.RegisterAnalyzer(Analyzer, func(map[string]any, *registry.Cache) (analysis.Analyzer, error) {
		return analyzer{}, nil
	})
	if err != nil {
		panic(err)
	}
}

type analyzer struct{}

func (analyzer) Analyze(input []byte) analysis.TokenStream {
	folded := text.FoldWithOffsets(string(input))
	tokens := make([]analysis.Token, 0, len(folded.Text)*3/4)
	given := make(map[string]bool, cap(tokens))
	position := 0
	add := func(term string, start, end int, kind analysis.TokenType) {
		span := folded.Original(start, end)
		tokens = append(tokens, analysis.Token{Term: []byte(term), Start: span.Start, End: span.End, Position: position, Type: kind})
		given[term] = true
	}
	words := slices.Collect(text.Words(folded.Text))
	for at, r := range folded.Text {
		if len(words) > 0 && words[0].Start == at {
			position++
			add(words[0].Text, at, words[0].End, analysis.AlphaNumeric)
			words = words[1:]
		} else if text.IsCJK(r) {
			position++
			end := at + utf8.RuneLen(r)
			add(folded.Text[at:end], at, end, analysis.Single)
			if next, size := utf8.DecodeRuneInString(folded.Text[end:]); text.IsCJK(next) {
				add(folded.Text[at:end+size], at, end+size, analysis.Double)
			}
		}
	}
	// A probe may ask for a few more, such as a character beside punctuation. At the first position
	// they are mere alternatives to a phrase query, and so do not hinder it.
	position = 1
	for _, token := range (match.Page{Text: folded.Text}).Tokens() {
		if !given[token] {
			add(token, 0, 0, analysis.Shingle)
		}
	}
	stream := make(analysis.TokenStream, len(tokens))
	for i := range tokens {
		stream[i] = &tokens[i]
	}
	return stream
}
