package store

// The corrections of a document are not stored as such. What is stored is each edit ever made: "this
// span of the OCR reads so". Playing the edits in order, less those undone, gives the corrections.
// So any batch can be undone or redone, whatever came after it, and nothing is ever overwritten.
//
// An edit remembers the OCR under and around it. After a new import it is looked for in the new
// text; one that cannot be found for certain is stale, and comes back if the old text does.

import (
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// An anchor keeps longContext characters on each side, and shortContext on both may be enough.
const (
	longContext  = 16
	shortContext = 4
)

// anchor is a place in an OCR text that can be found again in another reading of the same page.
type anchor struct {
	basis                 int64
	start                 int
	original, lead, trail string
}

func newAnchor(text string, basis int64, span ocr.Span) anchor {
	return anchor{basis, span.Start, text[span.Start:span.End], lastRunes(text[:span.Start], longContext), firstRunes(text[span.End:], longContext)}
}

func (a *anchor) spanAt(start int) ocr.Span {
	return ocr.Span{Start: start, End: start + len(a.original)}
}

// place finds the anchor in a text with the given basis.
func (a *anchor) place(text string, basis int64) (ocr.Span, bool) {
	if span := a.spanAt(a.start); within(span, text) && text[span.Start:span.End] == a.original {
		if basis == a.basis || a.lead+a.trail != "" && strings.HasSuffix(text[:span.Start], a.lead) && strings.HasPrefix(text[span.End:], a.trail) {
			return span, true
		}
	}
	contexts := [][2]string{
		{a.lead, a.trail},
		{lastRunes(a.lead, shortContext), firstRunes(a.trail, shortContext)},
		{a.lead, ""},
		{"", a.trail},
		{"", ""},
	}
	for i, context := range contexts {
		sought := context[0] + a.original + context[1]
		// Without both sides, only a long stretch is evidence. Text put in needs both.
		if sought == "" || i >= 2 && (a.original == "" || utf8.RuneCountInString(sought) <= 2*shortContext) {
			continue
		}
		if at := strings.Index(text, sought); at >= 0 && !strings.Contains(text[at+1:], sought) {
			return a.spanAt(at + len(context[0])), true
		}
	}
	return ocr.Span{}, false
}

func firstRunes(s string, n int) string {
	for i := range s {
		if n--; n < 0 {
			return s[:i]
		}
	}
	return s
}

func lastRunes(s string, n int) string {
	start := len(s)
	for ; n > 0 && start > 0; n-- {
		_, size := utf8.DecodeLastRuneInString(s[:start])
		start -= size
	}
	return s[start:]
}

// seenToStale, as an edit's start, says that staff have looked at the edits before it which are stale.
const seenToStale = -1

// edit is a stored edit. Of its Correction, the span and the original come from the anchor.
type edit struct {
	anchor
	Correction
}

// play gives the corrections that the edits, oldest first, make to a text, and the stale edits.
func play(text string, edits []edit) (corrections, stale []Correction) {
	if len(edits) == 0 {
		return nil, nil
	}
	basis := basisOf(text)
	for len(edits) > 0 {
		// The edits of one batch lie side by side: none replaces another.
		var batch []Correction
		for action := edits[0].Action; len(edits) > 0 && edits[0].Action == action; edits = edits[1:] {
			e := edits[0]
			if e.start == seenToStale {
				stale = nil
				continue
			}
			e.Original = e.original
			var found bool
			if e.Span, found = e.place(text, basis); found {
				batch = append(batch, e.Correction)
			} else if e.Span = e.spanAt(e.start); e.Text != e.Original {
				stale = append(stale, e.Correction)
			}
		}
		sortByPlace(batch)
		// Two edits can be led to one place in a new text.
		apart := batch[:0]
		for _, c := range batch {
			if len(apart) > 0 && c.Start < apart[len(apart)-1].End {
				stale = append(stale, c)
			} else {
				apart = append(apart, c)
			}
		}
		corrections = layOver(corrections, apart)
	}
	return corrections, stale
}

// layOver puts a batch of edits over the corrections. A correction that an edit repeats keeps its
// author.
func layOver(corrections, batch []Correction) []Correction {
	replaced := make([]bool, len(corrections))
	var result []Correction
	for _, e := range batch {
		from, to := touched(corrections, e.Span)
		old := corrections[from:to]
		for i := from; i < to; i++ {
			replaced[i] = true
		}
		for _, piece := range difference(e.Original, e.Text) {
			c := e
			c.Span = ocr.Span{Start: e.Start + piece.Start, End: e.Start + piece.End}
			c.Original, c.Text = e.Original[piece.Start:piece.End], piece.text
			for len(old) > 0 && old[0].Start < c.Start {
				old = old[1:]
			}
			if len(old) > 0 && old[0].Span == c.Span && old[0].Text == c.Text {
				c = old[0]
			}
			result = append(result, c)
		}
	}
	for i, c := range corrections {
		if !replaced[i] {
			result = append(result, c)
		}
	}
	sortByPlace(result)
	return result
}

// touched is the range of corrections that an edit of the span replaces: those that it overlaps,
// and text put in at its ends.
func touched(corrections []Correction, span ocr.Span) (from, to int) {
	from = sort.Search(len(corrections), func(i int) bool {
		c := corrections[i]
		return c.End > span.Start || c.Start >= span.Start
	})
	for to = from; to < len(corrections); to++ {
		if c := corrections[to]; c.Start >= span.End && c.End > span.End {
			break
		}
	}
	return from, to
}

func sortByPlace(corrections []Correction) {
	slices.SortStableFunc(corrections, func(a, b Correction) int { return compareSpans(a.Span, b.Span) })
}

func compareSpans(a, b ocr.Span) int {
	if a.Start != b.Start {
		return a.Start - b.Start
	}
	return a.End - b.End
}
