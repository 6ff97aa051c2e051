package card

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// sample is a card of testdata/cards.txt with what it should give.
type sample struct {
	card         Card
	fields       Fields
	unclassified []string
}

func samples(t testing.TB) (all []sample) {
	t.Helper()
	data, err := os.ReadFile("testdata/cards.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range strings.Split(string(data), "\n== ")[1:] {
		rows := strings.Split(strings.TrimSpace(block), "\n")
		id, manner, _ := strings.Cut(rows[0], " ")
		s := sample{fields: Fields{}}
		var printed []string
		for _, row := range rows[1:] {
			expected, isField := strings.CutPrefix(row, "> ")
			switch field, value, _ := strings.Cut(expected, " "); {
			case !isField:
				printed = append(printed, row)
			case field == "?":
				s.unclassified = append(s.unclassified, value)
			default:
				s.fields[Field(field)] = append(s.fields[Field(field)], value)
			}
		}
		s.card = typeset(printed...)
		s.card.ID = id
		if manner == "vertical" {
			s.card = turned(s.card)
		}
		all = append(all, s)
	}
	return all
}

var cellPattern = regexp.MustCompile(`\[[^\]]+\]|.`)

// typeset lays rows of "SIZE text" down a card.
func typeset(rows ...string) Card {
	c, top := Card{Width: 1000, Height: 600}, 30.0
	for _, row := range rows {
		sizeText, text, _ := strings.Cut(row, " ")
		size, _ := strconv.ParseFloat(sizeText, 64)
		for column, columnText := range strings.Split(text, " ‖‖ ") {
			left := 50 + 500*float64(column)
			for _, boxText := range strings.Split(columnText, " ‖ ") {
				line, right := Line{}, left
				for _, candidates := range cellPattern.FindAllString(boxText, -1) {
					if len(candidates) > 2 {
						candidates = strings.Trim(candidates, "[]")
					}
					first := []rune(candidates)[0]
					line.Text += string(first)
					right += size * advance([]cell{{printed: first}})
					if strings.Contains(boxText, "[") && !unicode.IsSpace(first) {
						line.Candidates = append(line.Candidates, candidates)
					}
				}
				if size > 0 {
					line.Box = ocr.Box{left, top, right, top + size}
				}
				c.Lines, left = append(c.Lines, line), right+size
			}
		}
		top += size + 10
	}
	return c
}

// turned makes columns of a card's rows, from right to left.
func turned(c Card) Card {
	c.Lines = slices.Clone(c.Lines)
	for i, line := range c.Lines {
		if b := line.Box; b != (ocr.Box{}) {
			c.Lines[i].Box = ocr.Box{c.Height - b[3], b[0], c.Height - b[1], b[2]}
		}
	}
	c.Width, c.Height = c.Height, c.Width
	return c
}

func newReader(t testing.TB, options Options) *Reader {
	t.Helper()
	reader, err := NewReader(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return reader
}

func read(t testing.TB, reader *Reader, c Card) Result {
	t.Helper()
	result, err := reader.Read(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestCards(t *testing.T) {
	reader := newReader(t, Options{Explain: true})
	for _, s := range samples(t) {
		t.Run(s.card.ID, func(t *testing.T) {
			got := read(t, reader, s.card)
			for _, field := range AllFields() {
				if !reflect.DeepEqual(got.Fields[field], s.fields[field]) {
					t.Errorf("%s is %q, want %q", field, got.Fields[field], s.fields[field])
				}
			}
			if !slices.Equal(got.Unclassified, s.unclassified) {
				t.Errorf("unclassified are %q, want %q", got.Unclassified, s.unclassified)
			}
		})
	}
}

func BenchmarkRead(b *testing.B) {
	reader := newReader(b, Options{})
	for _, candidates := range []int{0, maxCandidates} {
		var cards []Card
		for _, s := range samples(b) {
			if len(s.card.Lines) >= 7 {
				cards = append(cards, withLookAlikeCandidates(s.card, candidates))
			}
		}
		b.Run("candidates="+strconv.Itoa(candidates), func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				read(b, reader, cards[i%len(cards)])
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "cards/s")
		})
	}
}

// withLookAlikeCandidates gives every character so many candidates, as an engine would.
func withLookAlikeCandidates(c Card, n int) Card {
	c.Lines = slices.Clone(c.Lines)
	for i, line := range c.Lines {
		c.Lines[i].Candidates = nil
		for _, r := range line.Text {
			if n > 0 && !unicode.IsSpace(r) {
				candidates := append([]rune{r}, slices.Collect(glyph.LookAlikes(fold(r)))...)
				c.Lines[i].Candidates = append(c.Lines[i].Candidates, string(candidates[:min(n, len(candidates))]))
			}
		}
	}
	return c
}
