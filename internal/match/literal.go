package match

import (
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// literal is a folded string to be found as it stands.
type literal struct {
	text string
	// plain is set when it has only CJK characters, so that joints and word edges cannot matter.
	plain bool
}

func newLiteral(folded string) literal {
	return literal{folded, !strings.ContainsFunc(folded, func(r rune) bool { return !text.IsCJK(r) })}
}

// next finds the first occurrence that starts at or after from. The start is -1 if there is none.
func (l literal) next(page string, from int) (start, end int) {
	if l.plain {
		return l.nextPlain(page, from)
	}
	_, firstSize := utf8.DecodeRuneInString(l.text)
	for {
		at := strings.Index(page[from:], l.text[:firstSize])
		if at < 0 {
			return -1, -1
		}
		start = from + at
		if end = l.endFrom(page, start); end >= 0 && isWordEdge(page, start) && isWordEdge(page, end) {
			return start, end
		}
		from = start + firstSize
	}
}

// nextPlain looks for the last byte first: a Han character's first byte is one of only six.
func (l literal) nextPlain(page string, from int) (start, end int) {
	last := l.text[len(l.text)-1]
	for end = from + len(l.text) - 1; end < len(page); {
		at := strings.IndexByte(page[end:], last)
		if at < 0 {
			break
		}
		if end += at + 1; page[end-len(l.text):end] == l.text {
			return end - len(l.text), end
		}
	}
	return -1, -1
}

// endFrom reads the literal at start, taking a joint as a gap or as nothing. It gives -1 on a mismatch.
func (l literal) endFrom(page string, at int) int {
	for i := 0; i < len(l.text); at++ {
		switch {
		case at == len(page):
			return -1
		case page[at] == l.text[i]:
			i++
		case !text.IsJoint(rune(page[at])):
			return -1
		case l.text[i] == text.Gap:
			i++
		}
	}
	return at
}

// isWordEdge reports whether a term may begin or end at the offset: not inside a word.
func isWordEdge(page string, at int) bool {
	if at == 0 || at == len(page) {
		return true
	}
	parts := func(r rune) bool { return r == text.Gap || r == text.OpenJoint || text.IsCJK(r) }
	before, _ := utf8.DecodeLastRuneInString(page[:at])
	after, _ := utf8.DecodeRuneInString(page[at:])
	return parts(before) || parts(after)
}
