package latin

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// alignedPage is a page's OCR with the true word that each of its words stands at.
type alignedPage struct {
	text        string
	read, truth []string
	at          []int // by word read: an index into truth, or its length
}

func wordsOf(folded string) (words []string) {
	for word := range text.Words(folded) {
		words = append(words, word.Text)
	}
	return words
}

// alignBand is how many words the OCR may run ahead of the true text, or behind it.
const alignBand = 300

func alignPage(ocr, truth string) alignedPage {
	p := alignedPage{text: ocr, read: wordsOf(ocr), truth: wordsOf(truth)}
	p.at = make([]int, len(p.read))
	const (
		both, readOnly, truthOnly = 0, 1, 2
		skipCost, far             = 6, 1 << 30
	)
	first := func(i int) int { return max(0, i*len(p.truth)/max(1, len(p.read))-alignBand) }
	costAt := func(row []int, i, j int) int {
		if j -= first(i); j >= 0 && j < len(row) {
			return row[j]
		}
		return far
	}
	moves := make([][]uint8, len(p.read)+1)
	var above []int
	for i := range moves {
		row := make([]int, min(2*alignBand, len(p.truth)-first(i))+1)
		moves[i] = make([]uint8, len(row))
		for k := range row {
			j := first(i) + k
			if i == 0 {
				row[k], moves[i][k] = skipCost*j, truthOnly
				continue
			}
			row[k], moves[i][k] = costAt(above, i-1, j)+skipCost, readOnly
			if k > 0 && row[k-1]+skipCost < row[k] {
				row[k], moves[i][k] = row[k-1]+skipCost, truthOnly
			}
			if j > 0 {
				if cost := costAt(above, i-1, j-1) + unlikeness(p.read[i-1], p.truth[j-1]); cost <= row[k] {
					row[k], moves[i][k] = cost, both
				}
			}
		}
		above = row
	}
	for i, j := len(p.read), len(p.truth); i > 0; {
		move := moves[i][min(max(0, j-first(i)), len(moves[i])-1)]
		if move != readOnly && j > 0 {
			j--
		}
		if move != truthOnly || j == 0 {
			i--
			p.at[i] = j
		}
	}
	return p
}

// unlikeness runs from 0 to 10, by how few of their letters two words share.
func unlikeness(a, b string) int {
	if a == b {
		return 0
	}
	var counts [symbols]uint8
	for i := range len(a) {
		counts[symbolOf(a[i])]++
	}
	shared := 0
	for i := range len(b) {
		if s := symbolOf(b[i]); counts[s] > 0 {
			counts[s], shared = counts[s]-1, shared+1
		}
	}
	return 10 - 8*shared/max(len(a), len(b))
}

// holds reports whether read[from:to] stands for the term. Splits and joins shift the alignment
// by a word, but a true word that was read rightly next door is spoken for.
func (p alignedPage) holds(term []string, from, to int) bool {
	for start := max(0, p.at[from]-1); start <= p.at[to-1]+1 && start+len(term) <= len(p.truth); start++ {
		if !slices.Equal(p.truth[start:start+len(term)], term) {
			continue
		}
		isRight := func(i int) bool { return p.at[i] < len(p.truth) && p.read[i] == p.truth[p.at[i]] }
		taken := func(i int) bool {
			return i >= 0 && i < len(p.read) && isRight(i) && p.at[i] >= start && p.at[i] < start+len(term)
		}
		elsewhere := func(i int) bool { return isRight(i) && (p.at[i] < start || p.at[i] >= start+len(term)) }
		if !taken(from-1) && !taken(to) && (!elsewhere(from) || !elsewhere(to-1)) {
			return true
		}
	}
	return false
}

// mended puts the true text in for that share of the page, in runs of a line or two.
func (p alignedPage) mended(share float64, random *rand.Rand) alignedPage {
	const run = 12
	m := alignedPage{truth: p.truth}
	for from := 0; from < len(p.read); from += run {
		to, end := min(from+run, len(p.read)), len(p.truth)
		if to < len(p.read) {
			end = p.at[to]
		}
		if random.Float64() >= share {
			m.read, m.at = append(m.read, p.read[from:to]...), append(m.at, p.at[from:to]...)
			continue
		}
		for j := p.at[from]; j < end; j++ {
			m.read, m.at = append(m.read, p.truth[j]), append(m.at, j)
		}
	}
	m.text = strings.Join(m.read, " ")
	return m
}

// respaced runs a few words together and splits a few others. Engines differ greatly in how often
// they do, and one collection may have too few such places to fit on.
func (p alignedPage) respaced(random *rand.Rand) alignedPage {
	const joinOneIn, splitOneIn = 80, 200
	m := alignedPage{truth: p.truth}
	for i := 0; i < len(p.read); i++ {
		switch word, at := p.read[i], p.at[i]; {
		case i+1 < len(p.read) && random.IntN(joinOneIn) == 0:
			i++
			m.read, m.at = append(m.read, word+p.read[i]), append(m.at, at)
		case len(word) > 3 && isPlain(word) && random.IntN(splitOneIn) == 0:
			cut := 1 + random.IntN(len(word)-1)
			m.read, m.at = append(m.read, word[:cut], word[cut:]), append(m.at, at, at)
		default:
			m.read, m.at = append(m.read, word), append(m.at, at)
		}
	}
	m.text = strings.Join(m.read, " ")
	return m
}
