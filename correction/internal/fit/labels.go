package main

import (
	"regexp"
	"slices"
	"sort"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// token is a unit of error: a character, or an English word. Punctuation is none.
type token struct {
	ocr.Span
	text string
}

func characterTokens(s string) (tokens []token) {
	for at, r := range s {
		if folded := text.FoldRune(r); folded != text.Gap {
			tokens = append(tokens, token{ocr.Span{Start: at, End: at + len(string(r))}, string(folded)})
		}
	}
	return tokens
}

var (
	word       = regexp.MustCompile(`[\pL\pN]+(-[ \t]*\n\s*\pL[\pL\pN]*)?`)
	hyphenated = regexp.MustCompile(`-\s+`)
)

func wordTokens(s string) (tokens []token) {
	for _, at := range word.FindAllStringIndex(s, -1) {
		tokens = append(tokens, token{ocr.Span{Start: at[0], End: at[1]}, strings.ToLower(hyphenated.ReplaceAllString(s[at[0]:at[1]], ""))})
	}
	return tokens
}

// alignment has the edit distances of every start, and every end, of a page to those of its truth.
// With both, what one change does to the whole distance takes one pass over the truth.
type alignment struct {
	read, truth  []token
	starts, ends [][]int32
}

func newAlignment(read, truth []token) *alignment {
	backwards := func(tokens []token) []token {
		tokens = slices.Clone(tokens)
		slices.Reverse(tokens)
		return tokens
	}
	return &alignment{read, truth, distances(read, truth), distances(backwards(read), backwards(truth))}
}

func distances(read, truth []token) [][]int32 {
	rows := [][]int32{make([]int32, len(truth)+1)}
	for j := range rows[0] {
		rows[0][j] = int32(j)
	}
	for i, t := range read {
		rows = append(rows, nextRow(rows[i], t, truth, 1))
	}
	return rows
}

// nextRow takes one more token. A miss is what it costs for that token not to be in the truth.
func nextRow(above []int32, t token, truth []token, miss int32) []int32 {
	row := make([]int32, len(above))
	row[0] = above[0] + miss
	for j, right := range truth {
		cost := miss
		if right.text == t.text {
			cost = 0
		}
		row[j+1] = min(above[j]+cost, above[j+1]+miss, row[j]+1)
	}
	return row
}

// mends reports whether putting tokens in place of a span brings the page nearer to its truth, with
// every one of them right.
func (a *alignment) mends(span ocr.Span, tokens []token) bool {
	from := sort.Search(len(a.read), func(i int) bool { return a.read[i].End > span.Start })
	to := max(from, sort.Search(len(a.read), func(i int) bool { return a.read[i].Start >= span.End }))
	row := a.starts[from]
	for _, t := range tokens {
		row = nextRow(row, t, a.truth, 1000)
	}
	rest, now := a.ends[len(a.read)-to], a.starts[len(a.read)][len(a.truth)]
	for j, before := range row {
		if before+rest[len(a.truth)-j] < now {
			return true
		}
	}
	return false
}
