package match

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Tokens made here never hold "=" or ":", which leaves those to an index's other tokens.
const (
	// candidatesToken marks the pages that have the engine's candidates.
	candidatesToken = "~"
	maxTokenBytes   = 64
	// maxJoined is how many pieces of a word broken at several joints are closed up in one token.
	maxJoined = 4
)

// Tokens lists, once each, what a probe can ask of the page: its CJK characters and their
// candidates, its pairs of symbols with a CJK character in them, and its words. A broken word
// gives its pieces as well as the whole.
func (p Page) Tokens() []string {
	symbols := ngram.AppendSymbols(make([]ngram.Symbol, 0, len(p.Text)/2), p.Text)
	keys := make([]uint32, 0, 2*len(symbols)+p.choices.len())
	for i, symbol := range symbols {
		if symbol.IsCJK() {
			keys = append(keys, uint32(symbol)<<16)
		}
		if i > 0 && (symbol.IsCJK() || symbols[i-1].IsCJK()) {
			keys = append(keys, uint32(symbols[i-1])<<16|uint32(symbol))
		}
	}
	for i := range p.choices.len() {
		keys = append(keys, uint32(p.choices.symbol(i))<<16)
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)

	// One buffer backs all these tokens, which saves an allocation for each.
	var buffer strings.Builder
	buffer.Grow(6 * len(keys))
	tokens := make([]string, 0, len(keys)+16)
	for _, key := range keys {
		start := buffer.Len()
		buffer.WriteRune(tokenRune(ngram.Symbol(key >> 16)))
		if second := ngram.Symbol(key); second != 0 {
			buffer.WriteRune(tokenRune(second))
		}
		tokens = append(tokens, buffer.String()[start:])
	}
	if p.choices != "" {
		tokens = append(tokens, candidatesToken)
	}
	return append(tokens, p.wordTokens()...)
}

func (p Page) wordTokens() []string {
	var tokens []string
	for word := range text.Words(p.Text) {
		tokens = append(tokens, wordToken(word.Text))
		if word.Broken() {
			pieces := strings.FieldsFunc(p.Text[word.Start:word.End], text.IsJoint)
			for i := range pieces {
				for j := i + 1; j <= min(len(pieces), i+maxJoined); j++ {
					tokens = append(tokens, wordToken(strings.Join(pieces[i:j], "")))
				}
			}
		}
	}
	for other := range p.alternatives.all() {
		for word := range text.Words(other.text) {
			tokens = append(tokens, wordToken(word.Text))
		}
	}
	slices.Sort(tokens)
	return slices.Compact(tokens)
}

func wordToken(word string) string {
	end := min(len(word), maxTokenBytes)
	for end < len(word) && !utf8.RuneStart(word[end]) {
		end--
	}
	return word[:end]
}

func tokenRune(s ngram.Symbol) rune {
	if s == ngram.Gap {
		return '.'
	}
	return rune(s)
}

func symbolProbe(s ngram.Symbol) probe.Probe { return probe.Token(string(tokenRune(s))) }

// symbolsProbe selects the pages that may hold the symbols in a row.
func symbolsProbe(symbols []ngram.Symbol) probe.Probe {
	if len(symbols) == 1 && symbols[0].IsCJK() {
		return symbolProbe(symbols[0])
	}
	var parts []probe.Probe
	for i := 1; i < len(symbols); i++ {
		if a, b := symbols[i-1], symbols[i]; a.IsCJK() || b.IsCJK() {
			parts = append(parts, probe.Token(string([]rune{tokenRune(a), tokenRune(b)})))
		}
	}
	return probe.All(parts...)
}

// literalProbe selects the pages that may hold the folded string.
func literalProbe(folded string) probe.Probe {
	parts := []probe.Probe{symbolsProbe(ngram.AppendSymbols(nil, folded))}
	for word := range text.Words(folded) {
		parts = append(parts, probe.Token(wordToken(word.Text)))
	}
	return probe.All(parts...)
}
