package correction

import (
	"regexp"
	"sort"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Measures compares corrected documents with their true text. Punctuation, white space, letter
// case and width do not count; script does, but for 台 and 臺. The zero value is ready to use.
type Measures struct {
	Documents int `json:"documents"`
	// Characters counts letters, digits and CJK characters. Words counts Latin words and numbers,
	// and each CJK character as one. The other counts are of words.
	Characters Errors `json:"characters"`
	Words      Errors `json:"words"`
	// Mended is the words of the truth that only the corrected text has; Spoilt, only the original.
	Mended int `json:"mended"`
	Spoilt int `json:"spoilt"`
	// Changed is detection by the changes alone, and Doubted by the changes and the suggestions.
	Changed Detection `json:"changed"`
	Doubted Detection `json:"doubted"`
}

// Errors is the edit distance to the truth before and after correction, and the truth's length.
type Errors struct {
	Length int `json:"length"`
	Before int `json:"before"`
	After  int `json:"after"`
}

// RateBefore is the error rate of the original text.
func (e Errors) RateBefore() float64 { return ratio(e.Before, e.Length) }

// RateAfter is the error rate of the corrected text.
func (e Errors) RateAfter() float64 { return ratio(e.After, e.Length) }

// Removed is the net share of the errors that are gone. It is negative if there are more.
func (e Errors) Removed() float64 { return ratio(e.Before-e.After, max(e.Before, 1)) }

// Detection says how well errors were found, whether or not they were mended.
type Detection struct {
	// Errors is the wrong, added and lost words, of which Found were flagged.
	Errors int `json:"errors"`
	Found  int `json:"found"`
	// Flags is the places flagged, of which Right had an error.
	Flags int `json:"flags"`
	Right int `json:"right"`
}

// Recall is the share of the errors that were flagged.
func (d Detection) Recall() float64 { return ratio(d.Found, d.Errors) }

// Precision is the share of the flags that were on an error.
func (d Detection) Precision() float64 { return ratio(d.Right, d.Flags) }

// Harm is the right words spoilt for each one mended.
func (m Measures) Harm() float64 { return ratio(m.Spoilt, max(m.Mended, 1)) }

func ratio(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// Add counts one document, given what Correct made of it.
func (m *Measures) Add(truth string, document ocr.Document, result Result) {
	if aligned, err := checked(document); err == nil {
		document = aligned
	}
	m.Documents++
	right, before, after := unitsOf(truth), unitsOf(document.Text), unitsOf(result.Text)
	rightLetters := right.letters()
	m.Characters.Length += len(rightLetters)
	m.Characters.Before += align(rightLetters, before.letters()).distance
	m.Characters.After += align(rightLetters, after.letters()).distance

	was, now := align(right.words, before.words), align(right.words, after.words)
	m.Words.Length, m.Words.Before, m.Words.After = m.Words.Length+len(right.words), m.Words.Before+was.distance, m.Words.After+now.distance
	for i := range right.words {
		if now.matched[i] && !was.matched[i] {
			m.Mended++
		} else if was.matched[i] && !now.matched[i] {
			m.Spoilt++
		}
	}
	m.Changed.add(before.spans, was.faults, result.Changes)
	m.Doubted.add(before.spans, was.faults, result.Changes, result.Suggestions)
}

// add takes a flag to be on a fault if they share a word or, for a lost word, touch the same gap.
func (d *Detection) add(spans []ocr.Span, faults []int, flags ...[]Change) {
	flagged := make([]bool, len(faults))
	for _, changes := range flags {
		for _, change := range changes {
			first := sort.Search(len(spans), func(i int) bool { return spans[i].End > change.Start })
			end := max(first, sort.Search(len(spans), func(i int) bool { return spans[i].Start >= change.End }))
			if first == end && change.Start < change.End {
				// Changing what parts two words, as joining them does, flags both.
				first, end = max(first-1, 0), min(end+1, len(spans))
			}
			right := false
			for site := 2 * first; site <= 2*end; site++ {
				flagged[site], right = true, right || faults[site] > 0
			}
			if d.Flags++; right {
				d.Right++
			}
		}
	}
	for site, n := range faults {
		if d.Errors += n; flagged[site] {
			d.Found += n
		}
	}
}

// units is the words of a text, in the form in which they are compared, and their places.
type units struct {
	words []string
	spans []ocr.Span
}

var hyphenAtLineEnd = regexp.MustCompile(`^-[ \t]*\r?\n\s*$`)

func unitsOf(s string) (u units) {
	start := -1
	end := func(at int) {
		if start < 0 {
			return
		}
		word, n := strings.ReplaceAll(strings.ToLower(norm.NFKC.String(s[start:at])), "臺", "台"), len(u.words)-1
		if n >= 0 && !text.HasCJK(word) && !text.HasCJK(s[u.spans[n].Start:min(u.spans[n].Start+4, u.spans[n].End)]) && hyphenAtLineEnd.MatchString(s[u.spans[n].End:start]) && len(u.words[n]) < 64 {
			u.words[n], u.spans[n].End = u.words[n]+word, at
		} else {
			u.words, u.spans = append(u.words, word), append(u.spans, ocr.Span{Start: start, End: at})
		}
		start = -1
	}
	alone := false
	for at, r := range s {
		counts := unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.Is(unicode.Mn, r)
		if alone || !counts || text.IsCJK(r) {
			end(at)
		}
		if alone = text.IsCJK(r); counts && start < 0 {
			start = at
		}
	}
	end(len(s))
	return u
}

func (u units) letters() []rune { return []rune(strings.Join(u.words, "")) }
