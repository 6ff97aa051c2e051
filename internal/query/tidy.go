package query

import (
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// tidy mends the tokens before they are parsed.
func (l *lexer) tidy() {
	l.dropStrayBrackets()
	l.joinSpacedCharacters()
	// A query of operators alone means the words: OR is Oregon too.
	if !slices.ContainsFunc(l.tokens, func(t token) bool { return t.kind == tokenWord || t.kind == tokenPhrase }) {
		for i := range l.tokens {
			l.tokens[i].kind = tokenWord
		}
	}
}

// dropStrayBrackets drops the closing brackets that close nothing. The parser closes the open ones.
func (l *lexer) dropStrayBrackets() {
	open := 0
	l.tokens = slices.DeleteFunc(l.tokens, func(t token) bool {
		switch {
		case t.kind == tokenOpen:
			open++
		case t.kind == tokenClose && open == 0:
			return true
		case t.kind == tokenClose:
			open--
		}
		return false
	})
}

// joinSpacedCharacters reads 糧 食 as 糧食, since engines put spaces between characters and patrons
// copy them. Two characters that make no word (煤 糖) stay two terms.
func (l *lexer) joinSpacedCharacters() {
	var kept []token
	for i := 0; i < len(l.tokens); i++ {
		first, last := l.tokens[i], i
		for l.isCharacter(last) && l.isCharacter(last+1) {
			last++
		}
		joined := text.Fold(l.typed[first.start:l.tokens[last].end])
		count := last - i + 1
		if count > 1 && utf8.RuneCountInString(joined) == count && (count > 2 || lexicon.ChineseProbability(joined) > 0) {
			first.end, i = l.tokens[last].end, last
		}
		kept = append(kept, first)
	}
	l.tokens = kept
}

func (l *lexer) isCharacter(i int) bool {
	if i >= len(l.tokens) || l.tokens[i].kind != tokenWord {
		return false
	}
	t := l.tokens[i]
	r, size := utf8.DecodeRuneInString(l.typed[t.start:t.end])
	return size == t.end-t.start && text.IsCJK(r)
}
