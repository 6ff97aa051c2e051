// Package ngram counts a collection's characters, pairs and triples, and gives the probability of a
// character after two others. A count is the number of passages that hold the string, not of its
// occurrences, so that a page cannot vouch for its own errors by repeating them, and leaving the
// page out is a matter of subtracting one.
package ngram

import "github.com/ocrsearch/ocrsearch/internal/text"

// Symbol is a folded character in 16 bits. Letters share one symbol and digits another; characters
// beyond the basic plane share the private use area.
type Symbol uint16

// The symbols that stand for more than one character.
const (
	Gap    Symbol = text.Gap
	Digit  Symbol = '0'
	Letter Symbol = 'a'

	firstPrivate = 0xE000
	privateCount = 0x1900
)

// Symbols is the number of different symbols.
const Symbols = 1 << 16

// SymbolOf gives the symbol of a character of folded text.
func SymbolOf(r rune) Symbol {
	switch {
	case r >= 0x4E00 && r <= 0x9FFF:
		return Symbol(r)
	case r == text.Gap || text.IsJoint(r):
		return Gap
	case r >= '0' && r <= '9':
		return Digit
	case !text.IsCJK(r):
		return Letter
	case r > 0xFFFF:
		return Symbol(firstPrivate + r%privateCount)
	}
	return Symbol(r)
}

// IsCJK reports whether the symbol is a CJK character's.
func (s Symbol) IsCJK() bool { return s > Letter }

// IsCharacter reports whether the symbol stands for one character only, the rune of the same number.
func (s Symbol) IsCharacter() bool {
	return s.IsCJK() && (s < firstPrivate || s >= firstPrivate+privateCount)
}

// AppendSymbols appends a symbol for each character of folded text.
func AppendSymbols(to []Symbol, folded string) []Symbol {
	for _, r := range folded {
		to = append(to, SymbolOf(r))
	}
	return to
}
