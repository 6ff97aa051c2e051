package web

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// segment is a run of text that is marked in one way.
type segment struct {
	Text string
	// Hit is the number of the match that covers it, from 1.
	Hit     int
	Guessed bool
	// Changed text stands in place of Was.
	Changed bool
	Was     string
}

// mark says how to show a span.
type mark struct {
	ocr.Span
	segment
}

// segments cuts a span of text wherever a mark begins or ends.
func segments(text string, span ocr.Span, marks []mark) []segment {
	var within []mark
	cuts := []int{span.Start, span.End}
	for _, m := range marks {
		if m.Overlaps(span) {
			within = append(within, m)
			cuts = append(cuts, max(m.Start, span.Start), min(m.End, span.End))
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	parts := make([]segment, len(cuts)-1)
	for i := range parts {
		parts[i].Text = text[cuts[i]:cuts[i+1]]
	}
	for _, m := range within {
		first, _ := slices.BinarySearch(cuts, m.Start)
		for i := first; i < len(parts) && cuts[i] < m.End; i++ {
			if m.Changed {
				parts[i].Changed, parts[i].Was = true, m.Was
			} else if parts[i].Hit == 0 {
				parts[i].Hit, parts[i].Guessed = m.Hit, m.Guessed
			}
		}
	}
	return parts
}

// differences gives shown with what other lacks marked as changed, by their longest common subsequence.
// Characters count as the same if same says so.
func differences(shown, other string, same func(a, b rune) bool) []segment {
	a, b := []rune(shown), []rune(other)
	if len(a)*len(b) > 1<<20 {
		return []segment{{Text: shown, Changed: true}}
	}
	// common[i*width+j] is the length that a[i:] and b[j:] share.
	width := len(b) + 1
	common := make([]int32, (len(a)+1)*width)
	for i := len(a) - 1; i >= 0; i-- {
		for j := len(b) - 1; j >= 0; j-- {
			if common[i*width+j] = max(common[(i+1)*width+j], common[i*width+j+1]); same(a[i], b[j]) {
				common[i*width+j] = common[(i+1)*width+j+1] + 1
			}
		}
	}
	var parts []segment
	for i, j := 0, 0; i < len(a); i++ {
		for j < len(b) && !same(a[i], b[j]) && common[i*width+j+1] > common[(i+1)*width+j] {
			j++
		}
		changed := j == len(b) || !same(a[i], b[j])
		if !changed {
			j++
		}
		if len(parts) == 0 || parts[len(parts)-1].Changed != changed {
			parts = append(parts, segment{Changed: changed})
		}
		parts[len(parts)-1].Text += string(a[i])
	}
	return parts
}

func identical(a, b rune) bool { return a == b }
func foldAlike(a, b rune) bool { return text.FoldRune(a) == text.FoldRune(b) }

// passage gives what stands on either side of a span, on one line: so many CJK characters, or
// twice as many letters and the rest of their word.
func passage(whole string, span ocr.Span, reach int) (before, after string) {
	walk := func(next func() (rune, int)) {
		for columns := 0; columns < 4*reach; columns++ {
			r, size := next()
			if text.IsCJK(r) {
				columns++
			}
			if size == 0 || columns >= 2*reach-1 && (text.IsCJK(r) || !unicode.IsLetter(r)) {
				return
			}
		}
	}
	start, end := span.Start, span.End
	walk(func() (rune, int) {
		r, size := utf8.DecodeLastRuneInString(whole[:start])
		start -= size
		return r, size
	})
	walk(func() (rune, int) {
		r, size := utf8.DecodeRuneInString(whole[end:])
		end += size
		return r, size
	})
	return oneLine(whole[start:span.Start]), oneLine(whole[span.End:end])
}

// oneLine closes up the line ends of CJK text, and makes spaces of the others.
func oneLine(s string) string {
	joint := " "
	if text.HasCJK(s) {
		joint = ""
	}
	return strings.NewReplacer("\r", "", "\n", joint, "\f", joint).Replace(s)
}

// languageOf is the lang attribute for some text, which decides its fonts.
func languageOf(sample string) string {
	sample = sample[:min(len(sample), 2000)]
	var kana, han int
	for _, r := range sample {
		if unicode.In(r, unicode.Hiragana, unicode.Katakana) {
			kana++
		} else if unicode.Is(unicode.Han, r) {
			han++
		}
	}
	switch {
	case kana*5 > han: // a stray kana or two is a misreading
		return "ja"
	case han == 0:
		return "en"
	case text.IsTraditional(sample):
		return "zh-Hant"
	}
	return "zh-Hans"
}
