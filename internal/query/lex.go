package query

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

type tokenKind uint8

const (
	tokenWord tokenKind = iota
	tokenPhrase
	tokenField
	tokenAnd
	tokenOr
	tokenNot
	tokenOpen
	tokenClose
)

type token struct {
	kind       tokenKind
	start, end int
	// field and equals are set on a tokenField, which the field's value follows.
	field  string
	equals bool
}

type lexer struct {
	typed   string
	isField func(name string) bool
	tokens  []token
	unknown []string
}

func (l *lexer) emit(kind tokenKind, start, end int) {
	l.tokens = append(l.tokens, token{kind: kind, start: start, end: end})
}

func (l *lexer) run() {
	for at := 0; at < len(l.typed); {
		r, size := utf8.DecodeRuneInString(l.typed[at:])
		switch next := at + size; {
		case closingQuotes(r) != "":
			at = l.phrase(next, closingQuotes(r))
			continue
		case r == '(' || r == '（':
			l.emit(tokenOpen, at, next)
		case r == ')' || r == '）':
			l.emit(tokenClose, at, next)
		case r == '|' || r == '｜':
			l.emit(tokenOr, at, next)
		case l.isMinus(r, at, next):
			l.emit(tokenNot, at, next)
		case !l.endsWord(r, at, next):
			at = l.word(at)
			continue
		}
		at += size
	}
}

// closingQuotes gives the marks that may close a phrase opened by r. Keyboards and word processors
// mix up the double quotes, so any of them closes any other.
func closingQuotes(r rune) string {
	const double = "\"“”„‟＂″〝〞〟"
	switch r {
	case '「', '｢':
		return "」｣"
	case '『':
		return "』"
	case '«':
		return "»"
	case '《':
		return "》"
	}
	if strings.ContainsRune(double, r) {
		return double
	}
	return ""
}

// phrase reads up to the closing quote. With none, the opening one was a stray and is passed over.
func (l *lexer) phrase(start int, closers string) int {
	length := strings.IndexAny(l.typed[start:], closers)
	if length < 0 {
		return start
	}
	l.emit(tokenPhrase, start, start+length)
	_, size := utf8.DecodeRuneInString(l.typed[start+length:])
	return start + length + size
}

// isMinus tells "-term" from a dash between words, and from one in a row of dashes.
func (l *lexer) isMinus(r rune, at, next int) bool {
	if r != '-' && r != '－' && r != '−' {
		return false
	}
	before, _ := utf8.DecodeLastRuneInString(l.typed[:at])
	after, _ := utf8.DecodeRuneInString(l.typed[next:])
	return (at == 0 || unicode.IsSpace(before) || before == '(' || before == '（') &&
		(unicode.IsLetter(after) || unicode.IsNumber(after) || after == '(' || after == '（' || closingQuotes(after) != "")
}

// endsWord is true of white space, of the marks of the language, and of the punctuation that parts
// Chinese terms in place of a space (台湾、铁路).
func (l *lexer) endsWord(r rune, at, next int) bool {
	if r == ',' || r == ';' || r == '+' || r == '＋' {
		before, _ := utf8.DecodeLastRuneInString(l.typed[:at])
		after, _ := utf8.DecodeRuneInString(l.typed[next:])
		return text.IsCJK(before) || text.IsCJK(after)
	}
	return unicode.IsSpace(r) || closingQuotes(r) != "" || strings.ContainsRune("()（）|｜，、；。？！」｣』»》", r)
}

func (l *lexer) wordEnd(start int) int {
	for i, r := range l.typed[start:] {
		if at := start + i; l.endsWord(r, at, at+utf8.RuneLen(r)) {
			return at
		}
	}
	return len(l.typed)
}

func (l *lexer) word(start int) int {
	end := l.wordEnd(start)
	if next, isField := l.field(start, end); isField {
		return next
	}
	switch width.Fold.String(l.typed[start:end]) {
	case "AND", "&", "&&":
		l.emit(tokenAnd, start, end)
	case "OR":
		l.emit(tokenOr, start, end)
	case "NOT":
		l.emit(tokenNot, start, end)
	default:
		l.emit(tokenWord, start, end)
	}
	return end
}

// field reads "name:" or "name=" and an unquoted value after it. A name that the archive does not
// have is plain text, as in 10:30 or a web address.
func (l *lexer) field(start, end int) (next int, isField bool) {
	length := strings.IndexAny(l.typed[start:end], ":：=＝")
	if length <= 0 {
		return 0, false
	}
	mark, size := utf8.DecodeRuneInString(l.typed[start+length:])
	name, value := FieldName(l.typed[start:start+length]), start+length+size
	if name == "" || strings.TrimSpace(l.typed[value:]) == "" {
		return 0, false
	}
	if name != FieldText && name != FieldTitle && name != FieldDate && name != FieldID && !l.isField(name) {
		if strings.ContainsFunc(name, unicode.IsLetter) && !strings.HasPrefix(l.typed[value:], "//") {
			l.unknown = append(l.unknown, l.typed[start:start+length])
		}
		return 0, false
	}
	l.tokens = append(l.tokens, token{kind: tokenField, start: start, end: value, field: name, equals: mark == '=' || mark == '＝'})
	if name == FieldDate && strings.HasPrefix(l.typed[value:], "[") {
		if length := strings.IndexByte(l.typed[value:], ']'); length >= 0 {
			l.emit(tokenPhrase, value+1, value+length)
			return value + length + 1, true
		}
	}
	if value < end {
		l.emit(tokenWord, value, end)
	}
	return end, true
}
