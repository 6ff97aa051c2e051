package match

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	maxCandidates = 10
	// A letter's candidate makes another reading of its word only when it is this likely, and
	// the word is no longer than this.
	minLetterScore = 0.02
	maxWordBytes   = 40
)

// choice is one CJK candidate for the character at a position, counted in characters.
type choice struct {
	position int
	symbol   ngram.Symbol
	// logScore is the logarithm of the engine's score, or of a guess from the rank.
	logScore float64
}

// choices packs choices in order of position: the position (4 bytes), the symbol (2), and tenths
// of the negated logScore (1).
type choices string

const choiceSize = 7

func (c choices) len() int { return len(c) / choiceSize }

func (c choices) position(i int) int {
	b := c[i*choiceSize:][:4]
	return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 | int(b[3])<<24
}

func (c choices) symbol(i int) ngram.Symbol {
	return ngram.Symbol(c[i*choiceSize+4]) | ngram.Symbol(c[i*choiceSize+5])<<8
}

func (c choices) logScore(i int) float64 { return -float64(c[i*choiceSize+6]) / 10 }

// at gives the candidates at a position, with their log scores.
func (c choices) at(position int) iter.Seq2[ngram.Symbol, float64] {
	return func(yield func(ngram.Symbol, float64) bool) {
		i := sort.Search(c.len(), func(i int) bool { return c.position(i) >= position })
		for i < c.len() && c.position(i) == position && yield(c.symbol(i), c.logScore(i)) {
			i++
		}
	}
}

// find gives the engine's log score for a symbol at a position, if it is a candidate there.
func (c choices) find(position int, symbol ngram.Symbol) (float64, bool) {
	for candidate, score := range c.at(position) {
		if candidate == symbol {
			return score, true
		}
	}
	return 0, false
}

// alternative is another reading of the folded bytes [start, end), for text in words.
type alternative struct {
	start, end int
	text       string
	score      float64
}

// alternatives packs one alternative to a line: its text, start, end and score, parted by tabs.
type alternatives string

func (a alternatives) all() iter.Seq[alternative] {
	return func(yield func(alternative) bool) {
		for line := range strings.Lines(string(a)) {
			fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
			if len(fields) != 4 {
				return
			}
			start, _ := strconv.Atoi(fields[1])
			end, _ := strconv.Atoi(fields[2])
			score, _ := strconv.ParseFloat(fields[3], 64)
			if !yield(alternative{start, end, fields[0], score}) {
				return
			}
		}
	}
}

func wordsOf(doc ocr.Document) iter.Seq[ocr.Word] {
	return func(yield func(ocr.Word) bool) {
		for _, page := range doc.Pages {
			for _, line := range page.Lines {
				for _, word := range line.Words {
					if !yield(word) {
						return
					}
				}
			}
		}
	}
}

func hasAlternatives(doc ocr.Document) bool {
	for word := range wordsOf(doc) {
		if len(word.Alternatives) > 0 {
			return true
		}
	}
	return false
}

// scoreByRank stands in where an engine orders its readings but gives no scores.
func scoreByRank(rank int) float64 { return 0.8 * math.Pow(float64(rank+1), -3) }

// readings gathers a document's candidates and alternatives on its folded text.
type readings struct {
	folded text.Folded
	// positions has the number of characters before each folded byte.
	positions []int32
	choices   []choice
	words     strings.Builder
}

func packReadings(doc ocr.Document, folded text.Folded) (choices, alternatives) {
	r := readings{folded: folded, positions: make([]int32, len(folded.Text)+1)}
	count := int32(0)
	for at := range folded.Text {
		r.positions[at] = count
		count++
	}
	r.addCandidates(doc)
	for word := range wordsOf(doc) {
		r.addAlternatives(word)
	}
	slices.SortStableFunc(r.choices, func(a, b choice) int { return cmp.Compare(a.position, b.position) })
	packed := make([]byte, 0, len(r.choices)*choiceSize)
	for _, c := range r.choices {
		packed = append(packed, byte(c.position), byte(c.position>>8), byte(c.position>>16), byte(c.position>>24),
			byte(c.symbol), byte(c.symbol>>8), byte(max(0, min(255, math.Round(-10*c.logScore)))))
	}
	return choices(packed), alternatives(r.words.String())
}

func (r *readings) addCandidates(doc ocr.Document) {
	index := -1
	for at, read := range doc.Text {
		if unicode.IsSpace(read) {
			continue
		}
		if index++; index >= len(doc.Candidates) {
			return
		}
		start, end := r.folded.Locate(ocr.Span{Start: at, End: at + 1})
		if start == end {
			continue
		}
		candidates := []rune(doc.Candidates[index])
		for rank, candidate := range candidates[:min(len(candidates), maxCandidates)] {
			score := scoreByRank(rank)
			if index < len(doc.Scores) && rank < len(doc.Scores[index]) {
				score = max(float64(doc.Scores[index][rank]), 1e-9)
			} else if doc.Unranked {
				score = 1 / float64(len(candidates))
			}
			r.addCandidate(start, end, text.FoldRune(candidate), score)
		}
	}
}

func (r *readings) addCandidate(start, end int, candidate rune, score float64) {
	if symbol := ngram.SymbolOf(candidate); symbol.IsCJK() {
		r.choices = append(r.choices, choice{int(r.positions[start]), symbol, math.Log(score)})
		return
	}
	s := r.folded.Text
	if candidate == text.Gap || score < minLetterScore || !isWordByte(s[start]) || s[start:end] == string(candidate) {
		return
	}
	from, to := start, end
	for from > 0 && isWordByte(s[from-1]) && to-from <= maxWordBytes {
		from--
	}
	for to < len(s) && isWordByte(s[to]) && to-from <= maxWordBytes {
		to++
	}
	if to-from <= maxWordBytes {
		r.addWord(from, to, s[from:start]+string(candidate)+s[end:to], score)
	}
}

func isWordByte(b byte) bool { return b < utf8.RuneSelf && b != text.Gap }

func (r *readings) addAlternatives(word ocr.Word) {
	start, end := r.folded.Locate(word.Span)
	for start < end && r.folded.Text[start] == text.Gap {
		start++
	}
	for start < end && r.folded.Text[end-1] == text.Gap {
		end--
	}
	read := r.folded.Text[start:end]
	for rank, other := range word.Alternatives[:min(len(word.Alternatives), maxCandidates)] {
		other, score := text.Fold(other), scoreByRank(rank+1)
		switch {
		case read == "" || other == "" || other == read:
		case !text.HasCJK(other):
			r.addWord(start, end, other, score)
		case utf8.RuneCountInString(other) == utf8.RuneCountInString(read):
			for i, symbol := range ngram.AppendSymbols(nil, other) {
				if symbol.IsCJK() {
					r.choices = append(r.choices, choice{int(r.positions[start]) + i, symbol, math.Log(score)})
				}
			}
		}
	}
}

func (r *readings) addWord(start, end int, other string, score float64) {
	fmt.Fprintf(&r.words, "%s\t%d\t%d\t%.2g\n", text.WithoutJoints(other), start, end, score)
}
