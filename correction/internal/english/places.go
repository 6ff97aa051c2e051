package english

import (
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// place is a stretch that may be one misread word: a token, or a few with what parts them.
type place struct {
	// The place has the slots [start, end). Its span may also have one mark beside them.
	start, end int
	span       ocr.Span
	read       string
	shape      shape
	// lineEnd is the hyphen and line end to write after lineEndAt characters of read, if it has one.
	lineEnd   string
	lineEndAt int
	// spaces, marks and lostHyphen say what parts the tokens, or stands beside them.
	spaces, marks int
	lostHyphen    bool

	guesses  []guess
	options  []option
	hopeless bool
	taken    bool
}

type option struct {
	*guess
	probability float64
}

func (p *place) doubt() (sum float64) {
	for _, o := range p.options {
		sum += o.probability
	}
	return sum
}

func (p *place) rule() string {
	switch best := p.options[0]; {
	case best.second != 0:
		return "split"
	case p.end-p.start > 1:
		return "joined"
	case best.first == number:
		return "number"
	}
	return "spelling"
}

const (
	mostPieces = 3
	// tallMarks are punctuation that a tall, thin letter is often read as.
	tallMarks = "!()[]{}/*;?"
)

// addPlaces adds the places that start at a slot.
func (p *page) addPlaces(start int) {
	s := p.slots[start]
	if !s.open || len(s.read) > 2*longestRead || s.word == number && len(s.read) > 3 || p.inContraction(start) {
		return
	}
	whole := place{start: start, end: start + 1, span: s.Span, read: s.read}
	if s.broken() {
		raw := p.document.Text[s.Start:s.End]
		from := strings.IndexFunc(raw, func(r rune) bool { return !inToken(r) })
		whole.lineEnd, whole.lineEndAt = raw[from:from+len(raw)-len(s.read)], utf8.RuneCountInString(raw[:from])
	}
	p.add(whole)
	p.addWithMark(whole)
	for odd := p.isOdd(s); whole.end < len(p.slots) && whole.end-start < mostPieces; {
		next := p.slots[whole.end]
		if !next.open || next.broken() || next.word == number && len(next.read) > 2 || !whole.join(next) {
			return
		}
		// Two good words side by side are one only if they spell one exactly.
		if odd = odd || p.isOdd(next); odd && (whole.spaces == 0 || whole.end-start == 2) || p.usage.numbers[strings.ToLower(strings.ReplaceAll(whole.read, " ", ""))] != 0 {
			p.add(whole)
		}
	}
}

// inContraction reports whether a slot is a piece of a word such as don't or ship's.
func (p *page) inContraction(i int) bool {
	isTail := func(i int) bool {
		return i > 0 && i < len(p.slots) && (p.slots[i].gap == "'" || p.slots[i].gap == "’") &&
			strings.Contains(" s t d m ll ve re ", " "+p.slots[i].lower+" ")
	}
	return isTail(i) || isTail(i+1) && p.slots[i+1].lower == "t" && p.usage.level(p.slots[i].word) <= 7
}

// isOdd reports whether a token is unlikely to be a word of its own.
func (p *page) isOdd(s slot) bool {
	if s.word == number {
		return false
	}
	level := p.usage.level(s.word)
	return level > 6 && p.pairs.Count(s.word) < 2 || s.word == unknown || len(s.read) <= 3 && level > 1 && !shapeOf(s.read).capital || !standsAlone(s.lower) && s.lower == s.read
}

// join takes the next token into the place, if what parts them could be a misreading.
func (p *place) join(next slot) bool {
	gap := next.gap
	switch trimmed := strings.Trim(gap, " \t\r\n"); {
	case strings.Count(gap, "\n") == 1 && (trimmed == "" || trimmed == ".") && p.lineEnd == "":
		p.lineEnd, p.lineEndAt, p.lostHyphen = "-"+strings.TrimPrefix(gap, "."), utf8.RuneCountInString(p.read), true
		gap = ""
	case gap == " ":
		p.spaces++
	case utf8.RuneCountInString(gap) <= 2 && trimmed == gap && !strings.ContainsAny(gap, "\f\v\u0085\u2028\u2029"):
		if (gap == "'" || gap == "’") && len(next.read) == 1 && strings.Contains("sStTdm", next.read) {
			return false
		}
		p.marks++
	default:
		return false
	}
	p.read, p.span.End, p.end = p.read+gap+next.read, next.End, p.end+1
	return len(p.read) <= longestRead
}

// addWithMark adds a token again with the mark before or after it, as in "(he" and "wil!".
func (p *page) addWithMark(whole place) {
	s, text := p.slots[whole.start], p.document.Text
	if s.word == number || !p.isOdd(s) && len(s.read) > 3 {
		return
	}
	whole.marks = 1
	if s.Start > 0 && strings.IndexByte(tallMarks, text[s.Start-1]) >= 0 && (len(s.gap) > 1 || whole.start == 0) && strings.TrimSpace(s.gap[max(len(s.gap)-2, 0):]) == text[s.Start-1:s.Start] {
		before := whole
		before.span.Start, before.read, before.lineEndAt = s.Start-1, text[s.Start-1:s.Start]+s.read, whole.lineEndAt+1
		p.add(before)
	}
	if s.End+1 < len(text) && strings.IndexByte(tallMarks, text[s.End]) >= 0 && (text[s.End+1] == ' ' || text[s.End+1] == '\n') {
		whole.span.End, whole.read = s.End+1, s.read+text[s.End:s.End+1]
		p.add(whole)
	}
}

func (p *page) add(place place) {
	for _, g := range p.guessesFor(place.read) {
		// Taking a mark away is not this package's business, unless it was inside a word.
		if place.end-place.start > 1 || g.text != p.slots[place.start].lower {
			place.guesses = append(place.guesses, g)
		}
	}
	if lower := strings.ToLower(place.read); place.lostHyphen && p.usage.numbers[lower] != 0 {
		steps, _ := p.channel.align(marksOf(place.read), lower, anyRun)
		place.guesses = append(place.guesses, guess{text: lower, first: p.usage.numbers[lower], steps: steps})
	}
	if len(place.guesses) > 0 {
		place.shape = shapeOf(place.read)
		p.places = append(p.places, &place)
	}
}
