package english

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// usualNoise is the share of unlisted words assumed of a page, with the weight of shortPage words.
	usualNoise = 0.08
	shortPage  = 15
	// leastKept is the probability below which a guess is forgotten.
	leastKept = 0.01
	// tentative is the probability at which a guess is read in place while its neighbours are tried.
	tentative = 0.4
	// shortestRun is the fewest Latin words in a row that are corrected amid Chinese. Fewer are
	// mostly names and abbreviations.
	shortestRun = 5
)

// slot is a token and what is known of it.
type slot struct {
	token
	lower string
	// word is the token's number as read; first and last are those of what is now read in its place.
	word, first, last rune
	// open says that it may be corrected.
	open bool
	// chosen is the best place that covers the token, if any.
	chosen *place
}

// page is the work on one document.
type page struct {
	*Model
	document *ocr.Document
	key      uint64
	slots    []slot
	// reads counts the tokens, in lower case.
	reads map[string]int
	// unlisted counts the words in lower case that the list lacks, out of judged.
	unlisted, judged float64
	english, clean   bool
	// pairs leaves this document out.
	pairs  *lm.NGrams
	places []*place
	// habits tallies the edits of the page's own corrections, as of the round before.
	habits   map[edit]float64
	round    int
	features []float32
}

func (m *Model) newPage(document ocr.Document) *page {
	p := &page{Model: m, document: &document, key: m.keys.Of(document), reads: map[string]int{}}
	run, mixed, common, open := 0, text.HasCJK(document.Text), 0, 0
	for i, t := range tokensOf(document.Text) {
		s := slot{token: t, lower: strings.ToLower(t.read)}
		if s.word = m.numberOf(s.lower); isNumeral(t.read) {
			s.word = number
		}
		s.first, s.last = s.word, s.word
		p.slots = append(p.slots, s)
		p.reads[s.lower]++
		if mixed && text.HasCJK(t.gap) {
			run = 0
		}
		if run++; !mixed || run >= shortestRun {
			for k := i; k > i-run && !p.slots[k].open; k-- {
				p.slots[k].open = true
			}
		}
	}
	for _, s := range p.slots {
		if !s.open || s.word == number {
			continue
		}
		level := m.usage.level(s.word)
		if len(s.read) > 2 && !shapeOf(s.read).capital {
			p.judged, p.unlisted = p.judged+1, p.unlisted+float64(flag(level > 6))
			common += int(flag(level <= 3))
		}
		open++
	}
	// French or German would be taken for very bad English: few of its words are common English ones,
	// and its little words are not ours.
	ours, theirs := p.countAny(englishLittleWords), p.countAny(otherLittleWords)
	p.english = open > 0 && float64(common)+2 >= 0.25*p.judged && (theirs < 2 || theirs < ours)
	return p
}

const (
	englishLittleWords = "the of and to is was for that with on at by from"
	otherLittleWords   = "le les des du et une dans que est der das und ist nicht mit ein eine zu el los las por una che della het een och ett não"
)

func (p *page) countAny(words string) (n int) {
	for word := range strings.FieldsSeq(words) {
		n += p.reads[word]
	}
	return n
}

func (m *Model) read(ctx context.Context, document ocr.Document) (*page, error) {
	p := m.newPage(document)
	if !p.english {
		return p, nil
	}
	p.pairs = m.pairs.Without(m.lessons[p.key])
	for i := range p.slots {
		if i%512 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		p.addPlaces(i)
	}
	// The second round hears the corrected neighbours, and what the page's own errors are like.
	for p.round = range 2 {
		for i, place := range p.places {
			if i%512 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			p.weigh(place)
		}
		p.places = slices.DeleteFunc(p.places, func(place *place) bool { return place.hopeless })
		p.decide()
	}
	return p, nil
}

// decide gives each token to the surest place that covers it.
func (p *page) decide() {
	for i := range p.slots {
		s := &p.slots[i]
		s.chosen, s.first, s.last = nil, s.word, s.word
	}
	ranked := slices.DeleteFunc(slices.Clone(p.places), func(place *place) bool { return len(place.options) == 0 })
	// Pieces that make one word also each look a little like a word of their own: the whole goes first.
	weight := func(place *place) float64 {
		return place.options[0].probability * (1 + 0.3*float64(place.end-place.start))
	}
	slices.SortStableFunc(ranked, func(a, b *place) int { return cmp.Compare(weight(b), weight(a)) })
	p.habits = map[edit]float64{}
	for _, place := range ranked {
		covered := p.slots[place.start:place.end]
		if place.taken = !slices.ContainsFunc(covered, func(s slot) bool { return s.chosen != nil }); !place.taken {
			continue
		}
		best := place.options[0]
		for i := range covered {
			if covered[i].chosen = place; best.probability >= tentative {
				covered[i].first, covered[i].last = best.first, cmp.Or(best.second, best.first)
			}
		}
		for _, o := range place.options {
			for _, s := range o.steps {
				if !s.matches() {
					p.habits[s.edit] += o.probability
				}
			}
		}
	}
}

// lesson is the page as now read, and the edits that it shows.
func (p *page) lesson() lesson {
	l := lesson{edits: map[edit]float64{}}
	for e, times := range p.habits {
		if isPlain(strings.TrimRight(string(e.meant[:]), "\x00")) {
			l.edits[e] = times
		}
	}
	for i := 0; i < len(p.slots); i++ {
		s := p.slots[i]
		shape := shapeOf(s.read)
		w := learntWord{text: s.lower, capital: shape.capital, opens: s.pauses()}
		doubt := 0.0
		if s.chosen != nil {
			doubt = s.chosen.doubt()
		}
		listed := p.usage.level(s.word) <= 7
		switch {
		case s.chosen != nil && s.chosen.options[0].probability >= 0.5:
			best := s.chosen.options[0]
			i = s.chosen.end - 1
			if w.text, w.class = "", number; best.first != number {
				w.text = p.textOf(best.first)
			}
			if best.second != 0 {
				l.words, w = append(l.words, w), learntWord{text: p.textOf(best.second)}
			}
		case s.word == number:
			w.text, w.class = "", number
		case p.clean || listed && doubt < 0.5:
		case listed || doubt > 0.25 || shape.odd+shape.digits+shape.strays > 0 || p.pairs == nil && !shape.capital:
			// Until a page has been read once, only a capital marks an unlisted word as probably right.
			w.text, w.class = "", unknown
		}
		l.words = append(l.words, w)
	}
	return l
}

// Doubts gives the places of a document that may be wrong, in order, and its number of words.
func (m *Model) Doubts(ctx context.Context, document ocr.Document) (doubts []reading.Doubt, words int, err error) {
	p, err := m.read(ctx, document)
	if err != nil || !p.english {
		return nil, 0, err
	}
	for i, s := range p.slots {
		if s.open {
			words++
		}
		if s.chosen == nil || s.chosen.start != i {
			continue
		}
		doubt := reading.Doubt{Span: s.chosen.span, Rule: s.chosen.rule()}
		for _, o := range s.chosen.options {
			doubt.Options = append(doubt.Options, reading.Option{Text: p.write(s.chosen, o.guess), Confidence: o.probability})
		}
		doubts = append(doubts, doubt)
	}
	return doubts, words, nil
}

// write gives a guess the letter case of what it replaces, and puts any line end back where it was.
func (p *page) write(place *place, g *guess) string {
	written := g.text
	switch {
	case g.first == number:
	case place.shape.allCapitals:
		written = strings.ToUpper(written)
	case p.wantsCapital(place, g):
		written = strings.ToUpper(written[:1]) + written[1:]
	}
	if !place.shape.allCapitals {
		written = keepInnerCapitals(written, g)
	}
	if place.lineEnd == "" {
		return written
	}
	cut := 0
	for _, s := range g.steps {
		if s.read <= place.lineEndAt {
			cut = s.meant
		}
	}
	if hyphenless := strings.TrimLeft(place.lineEnd, "-\u00AD\u2010"); cut == 0 || cut == len(written) {
		return written + hyphenless
	} else if written[cut-1] == ' ' || written[cut] == ' ' {
		return strings.TrimSpace(written[:cut]) + hyphenless + strings.TrimSpace(written[cut:])
	}
	return written[:cut] + place.lineEnd + written[cut:]
}

// keepInnerCapitals keeps a capital that was read after Mc or Mac, or at the start of a second word.
func keepInnerCapitals(written string, g *guess) string {
	out := []byte(written)
	for _, s := range g.steps {
		before := g.text[:max(s.meant-1, 0)]
		if s.matches() && (before == "mc" || before == "mac" || strings.HasSuffix(before, " ")) {
			out[s.meant-1] = s.edit.read[0]
		}
	}
	return string(out)
}

func (p *page) wantsCapital(place *place, g *guess) bool {
	if g.steps[0].matches() {
		return place.shape.capital
	}
	gap := strings.TrimRightFunc(p.slots[place.start].gap, func(r rune) bool { return unicode.IsSpace(r) || r == '"' || r == '“' })
	opensSentence := place.start == 0 || strings.HasSuffix(gap, ".") || strings.HasSuffix(gap, "?") || strings.HasSuffix(gap, "!")
	counts := p.capitals[g.first]
	if g.text == "i" || opensSentence && (place.shape.capital || !unicode.IsLower(rune(place.read[0]))) {
		return true
	}
	// The first letter was misread, so its case says less than the word's habit does.
	if place.shape.capital {
		counts[1] += 0.5 + 2*flag(p.usage.level(g.first) > 2)
	}
	return counts[1] > counts[0]+flag(p.usage.level(g.first) == 1)
}
