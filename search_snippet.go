package ocrsearch

import (
	"html"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/search"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// snippetColumns is about how wide a snippet is. A CJK character takes two.
	snippetColumns = 150
	// passageBytes is how far apart two matches may be and still show together.
	passageBytes = 130
	// longestWord is how far a snippet's end moves so as not to cut a word, in bytes.
	longestWord = 24
)

// Snippet is a passage in the document's own characters, on one line. Its parts, joined, are the
// passage, with "…" where it was cut.
type Snippet []SnippetPart

// SnippetPart is plain text, never markup.
type SnippetPart struct {
	Text string `json:"text"`
	// Match says to highlight the text, and Guessed that it is a variant of the term.
	Match   bool `json:"match,omitempty"`
	Guessed bool `json:"guessed,omitempty"`
}

// Marked is the passage with each match put between before and after.
func (s Snippet) Marked(before, after string) string {
	return s.join(before, after, func(text string) string { return text })
}

// HTML is the passage, escaped, with each match in a mark element.
func (s Snippet) HTML() string { return s.join("<mark>", "</mark>", html.EscapeString) }

func (s Snippet) String() string { return s.Marked("", "") }

func (s Snippet) join(before, after string, escape func(string) string) string {
	passage := make([]byte, 0, 3*snippetColumns)
	for _, part := range s {
		if part.Match {
			passage = append(append(append(passage, before...), escape(part.Text)...), after...)
		} else {
			passage = append(passage, escape(part.Text)...)
		}
	}
	return string(passage)
}

// passage is the part of a document that its snippet shows.
type passage struct {
	text      string
	corrected bool
	// core is the stretch from the first to the last of the matches that it was chosen for.
	core  ocr.Span
	marks []passageMark
	// lead is the index of its best match, or -1 if no match is in the text.
	lead int
}

type passageMark struct {
	ocr.Span
	guessed bool
}

// choosePassage takes the corrected text, unless a correction has done away with the best match.
func choosePassage(record *Record, places []matchPlace) passage {
	inText := 0
	for inText < len(places) && places[inText].field == "" {
		inText++
	}
	p := passage{text: record.Corrected, corrected: record.Corrected != record.Text, lead: -1}
	if inText == 0 {
		return p
	}
	first, last, lead := bestRun(places[:inText])
	if best := &places[lead]; p.corrected && !best.inCorrected() {
		if span := best.inCorrectedText(record); record.Corrected[span.Start:span.End] != best.read {
			p.text, p.corrected = record.Text, false
		}
	}
	p.lead = lead
	const reach = 4 * snippetColumns
	for i, place := range places[:inText] {
		if place.span.End < places[first].span.Start-reach || place.span.Start > places[last].span.End+reach {
			continue
		}
		mark := passageMark{place.span, place.Source != match.Literal}
		if p.corrected {
			mark.Span = place.inCorrectedText(record)
		}
		if p.marks = append(p.marks, mark); i == first {
			p.core = mark.Span
		} else if i > first && i <= last {
			p.core.End = max(p.core.End, mark.End)
		}
	}
	return p
}

// bestRun finds the nearby matches that show the most terms, at their likeliest, and the best of them.
func bestRun(places []matchPlace) (first, last, lead int) {
	most, counted := 0.0, make(map[*search.Term]float64, 4)
	for i := range places {
		clear(counted)
		worth, top, topWorth, j := 0.0, i, 0.0, i
		for ; j < len(places) && (j == i || places[j].span.End-places[i].span.Start <= passageBytes); j++ {
			p := &places[j]
			own := p.Probability * p.term.Weight
			// A repeat is worth a little, but never as much as a likelier match.
			if worth += max(0, own-counted[p.term]) + own/1000; own > topWorth {
				top, topWorth = j, own
			}
			counted[p.term] = max(counted[p.term], own)
		}
		if worth > most {
			most, first, last, lead = worth, i, j-1, top
		}
	}
	return first, last, lead
}

func (p passage) snippet() Snippet {
	room := max(snippetColumns/4, snippetColumns-columnsIn(p.text[p.core.Start:p.core.End]))
	start, left := reachBack(p.text, p.core.Start, room/3)
	end, left := reachOn(p.text, p.core.End, room-room/3+left)
	start, _ = reachBack(p.text, start, left)
	// Neither end cuts a match.
	if i := slices.IndexFunc(p.marks, func(m passageMark) bool { return m.End > start }); i >= 0 {
		start = min(start, p.marks[i].Start)
	}

	snippet := make(Snippet, 0, 3)
	add := func(to int, part SnippetPart) {
		if part.Text = oneLine(p.text, start, to); part.Text != "" {
			snippet = append(snippet, part)
		}
		start = to
	}
	cutBefore := strings.TrimSpace(p.text[:start]) != ""
	for _, mark := range p.marks {
		if mark.End > start && mark.Start < end {
			add(max(start, mark.Start), SnippetPart{})
			add(mark.End, SnippetPart{Match: true, Guessed: mark.guessed})
		}
	}
	add(max(start, end), SnippetPart{})
	return snippet.withEnds(cutBefore, strings.TrimSpace(p.text[start:]) != "")
}

func (s Snippet) withEnds(cutBefore, cutAfter bool) Snippet {
	if cutBefore && (len(s) == 0 || s[0].Match) {
		s = append(Snippet{{}}, s...)
	}
	if cutAfter && (len(s) == 0 || s[len(s)-1].Match) {
		s = append(s, SnippetPart{})
	}
	if len(s) == 0 {
		return s
	}
	first, last := &s[0], &s[len(s)-1]
	if first.Text = strings.TrimLeft(first.Text, " "); cutBefore {
		first.Text = "…" + first.Text
	}
	if last.Text = strings.TrimRight(last.Text, " "); cutAfter {
		last.Text += "…"
	}
	return slices.DeleteFunc(s, func(part SnippetPart) bool { return part.Text == "" })
}

// reachBack moves an offset back by some columns, and on to the start of a word. It gives the
// columns left over at the start of the text.
func reachBack(s string, at, columns int) (offset, left int) {
	for extra := 0; at > 0 && extra < longestWord; {
		r, size := utf8.DecodeLastRuneInString(s[:at])
		if columns <= 0 {
			if extra += size; !inWord(r) {
				break
			}
		}
		at, columns = at-size, columns-shownColumns(r)
	}
	return at, max(0, columns)
}

// reachOn is reachBack the other way.
func reachOn(s string, at, columns int) (offset, left int) {
	for extra := 0; at < len(s) && extra < longestWord; {
		r, size := utf8.DecodeRuneInString(s[at:])
		if columns <= 0 {
			if extra += size; !inWord(r) {
				break
			}
		}
		at, columns = at+size, columns-shownColumns(r)
	}
	return at, max(0, columns)
}

func inWord(r rune) bool { return columnsOf(r) == 1 && !unicode.IsSpace(r) }

// columnsOf takes everything from the CJK radicals on to be wide, which is near enough.
func columnsOf(r rune) int {
	if r >= 0x2E80 {
		return 2
	}
	return 1
}

func shownColumns(r rune) int {
	if isBlank(r) {
		return 0
	}
	return columnsOf(r)
}

func columnsIn(s string) (columns int) {
	for _, r := range s {
		columns += shownColumns(r)
	}
	return columns
}

func isBlank(r rune) bool { return r <= 0x3000 && (unicode.IsSpace(r) || unicode.IsControl(r)) }

// oneLine gives s[start:end] with each run of white space as one space, or as nothing beside a wide
// character, where it is only a line end or the engine's habit. Hangul has spaces of its own.
func oneLine(s string, start, end int) string {
	if !strings.ContainsFunc(s[start:end], isBlank) {
		return s[start:end]
	}
	runsOn := func(r rune) bool { return columnsOf(r) == 2 && !unicode.Is(unicode.Hangul, r) }
	var line strings.Builder
	line.Grow(end - start)
	for start < end {
		blank := strings.IndexFunc(s[start:end], isBlank)
		if blank < 0 {
			blank = end - start
		}
		line.WriteString(s[start : start+blank])
		if start += blank; start == end {
			break
		}
		before, _ := utf8.DecodeLastRuneInString(s[:start])
		rest := strings.TrimLeftFunc(s[start:], isBlank)
		after, _ := utf8.DecodeRuneInString(rest)
		if start > 0 && rest != "" && !isBlank(before) && !runsOn(before) && !runsOn(after) {
			line.WriteByte(' ')
		}
		start = len(s) - len(rest)
	}
	return line.String()
}
