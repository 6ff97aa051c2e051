package english

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// token is a run of letters, digits and the stray marks that engines make of letters. A word that
// is hyphenated over a line end is one token.
type token struct {
	ocr.Span
	// read leaves out the hyphen and line end.
	read string
	// gap is what stands between the token before and this one.
	gap string
}

// strays are marks that are far oftener a misread letter than themselves when they touch one.
const strays = "«»^~|\\<>■•§¡¿¬©®°±"

func inToken(r rune) bool {
	return (unicode.IsLetter(r) || unicode.IsDigit(r)) && !text.IsCJK(r) || unicode.Is(unicode.Mn, r) || strings.ContainsRune(strays, r)
}

var lineBreak = regexp.MustCompile(`^[-\x{AD}\x{2010}][ \t]*\r?\n[ \t]*$`)

func tokensOf(s string) []token {
	var tokens []token
	for at, last := 0, 0; at < len(s); {
		start := strings.IndexFunc(s[at:], inToken)
		if start < 0 {
			break
		}
		start += at
		if at = strings.IndexFunc(s[start:], func(r rune) bool { return !inToken(r) }); at < 0 {
			at = len(s)
		} else {
			at += start
		}
		t := token{Span: ocr.Span{Start: start, End: at}, read: s[start:at], gap: s[last:start]}
		last = at
		if n := len(tokens) - 1; n >= 0 && len(t.gap) > 1 && t.gap[0] != ' ' && isBroken(tokens[n], t) {
			tokens[n].End, tokens[n].read = t.End, tokens[n].read+t.read
		} else {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

func isBroken(first, second token) bool {
	end, _ := utf8.DecodeLastRuneInString(first.read)
	start, _ := utf8.DecodeRuneInString(second.read)
	return !first.broken() && !unicode.IsDigit(end) && !unicode.IsDigit(start) && lineBreak.MatchString(second.gap)
}

func (t token) broken() bool { return len(t.read) != t.End-t.Start }

// pauses reports whether punctuation, or text in another script, parts the token from the one before.
func (t token) pauses() bool {
	return strings.ContainsFunc(t.gap, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune("-'’", r) })
}

// numeral is a number with what may follow it in a date, a measure or a sum of old money.
var numeral = regexp.MustCompile(`^(?i)\d+(st|nd|rd|th|s|d|ft|in|lb|lbs|oz|cwt|yd|yds|am|pm|km|kg|cm|mm|m)?$`)

func isNumeral(read string) bool {
	return read[0] >= '0' && read[0] <= '9' && numeral.MatchString(read)
}

func isPlain(lower string) bool {
	return !strings.ContainsFunc(lower, func(r rune) bool { return r < 'a' || r > 'z' })
}

// shape is the letter case of a read.
type shape struct {
	capital, allCapitals bool
	// odd counts the capitals inside a word in lower case; digits and strays count those.
	odd, digits, strays, length int
}

func shapeOf(read string) (s shape) {
	upper, lower := 0, 0
	for _, r := range read {
		switch {
		case r < utf8.RuneSelf && unicode.IsUpper(r):
			upper++
			s.capital = s.capital || s.length == 0
		case r < utf8.RuneSelf && unicode.IsLower(r):
			lower++
		case unicode.IsDigit(r):
			s.digits++
		case r != ' ':
			s.strays++
		}
		s.length++
	}
	if s.allCapitals = upper >= 2 && upper > 2*lower || upper >= 4 && upper > lower; !s.allCapitals {
		if s.odd = upper; s.capital {
			s.odd--
		}
	}
	return s
}

// HasWords reports whether a text has Latin words to correct: any if it has no Chinese, else a run of them.
func HasWords(s string) bool {
	run, inWord, mixed := 0, false, false
	for _, r := range s {
		letter := r < utf8.RuneSelf && unicode.IsLetter(r)
		if letter && !inWord {
			run++
		} else if text.IsCJK(r) {
			run, mixed = 0, true
		}
		if inWord = letter; run >= shortestRun {
			return true
		}
	}
	return run > 0 && !mixed
}
