package english

import (
	"cmp"
	_ "embed"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
)

//go:embed weights.json
var weights []byte

// Judge is the fitted network that ships with the program.
var Judge = sync.OnceValues(func() (reading.Judge, error) { return reading.ParseJudge(weights, Features()) })

// Features names the evidence for a guess, in the order that weigh gives it. None is particular to
// a word or a letter, so the weights hold no confusion of the collections they were fitted on.
func Features() []string {
	return []string{
		"lead", "rival", "cost", "edits", "edits a letter", "first letter changed", "last letter changed", "length change", "split", "number",
		"tried: here", "tried: next", "tried: by usage", "tried: share", "tried: level", "tried: count", "tried: on the page", "tried: capital", "habit",
		"kept: here", "kept: next", "kept: by usage", "kept: share", "kept: level", "kept: count", "kept: read elsewhere", "kept: spelling", "kept: number",
		"length", "short", "capital", "all capitals", "odd capitals", "digits", "strays", "pieces", "spaces", "marks", "hyphen", "lost hyphen", "line end", "halves are words",
		"pause before", "pause after", "capitals beside", "number beside", "page's noise", "noise nearby", "second round",
	}
}

const (
	// hopeless is the lead below which a guess is not shown to the judge.
	hopeless = -7
	// usageTrust is the share of English at large in the lowest order of the word model.
	usageTrust = 0.6
)

func flag(b bool) float32 {
	if b {
		return 1
	}
	return 0
}

func logCount(n float64) float32 { return float32(math.Log1p(max(n, 0))) }

// passage is how some words read between their neighbours, in natural logarithms.
type passage struct {
	here, next float64
	// byUsage is both together, by English at large alone.
	byUsage float64
}

func (p *page) score(before rune, words []rune, after rune) (s passage) {
	context := p.pairs.Start()
	p.pairs.Next(&context, before, 0, 0)
	for i := 0; i <= len(words); i++ {
		word := after
		if i < len(words) {
			word = words[i]
		}
		byUsage := p.usage.after(before, word)
		s.here, s.next = s.here+s.next, math.Log(p.pairs.Next(&context, word, byUsage, usageTrust))
		s.byUsage, before = s.byUsage+math.Log(byUsage), word
	}
	return s
}

// known is a word's number, or unknown if only this page has it.
func (p *page) known(word rune) rune {
	if int(word) >= len(p.usage.words) && p.pairs.Count(word) == 0 {
		return unknown
	}
	return word
}

// neighbours gives what is now read before and after a place.
func (p *page) neighbours(place *place) (before, after rune) {
	before, after = pause, pause
	if place.start > 0 {
		gap := token{gap: p.document.Text[p.slots[place.start-1].End:place.span.Start]}
		if s := p.slots[place.start-1]; !gap.pauses() {
			before = s.last
			if s.chosen != nil && s.chosen.end > place.start {
				before = s.word
			}
		}
	}
	if place.end < len(p.slots) {
		gap := token{gap: p.document.Text[place.span.End:p.slots[place.end].Start]}
		if s := p.slots[place.end]; !gap.pauses() {
			after = s.first
			if s.chosen != nil && s.chosen.start < place.end {
				after = s.word
			}
		}
	}
	return p.known(before), p.known(after)
}

// asRead scores a place as it stands. A word that is not listed pays for its letters.
func (p *page) asRead(place *place, before, after rune) passage {
	spelling := 0.0
	var words []rune
	for i, s := range p.slots[place.start:place.end] {
		if i > 0 && s.pauses() || i == 0 && place.span.Start < s.Start {
			words = append(words, pause)
		}
		word := p.known(s.word)
		if words = append(words, word); word == unknown {
			spelling += p.usage.logSpelling(s.lower)
		} else if word == number {
			spelling -= 1.5 * float64(len(s.read))
		}
	}
	if place.span.End > p.slots[place.end-1].End {
		words = append(words, pause)
	}
	kept := p.score(before, words, after)
	kept.here, kept.byUsage = kept.here+spelling, kept.byUsage+spelling
	return kept
}

// weigh has the guesses at a place judged, and keeps those with any chance.
func (p *page) weigh(place *place) {
	before, after := p.neighbours(place)
	kept := p.asRead(place, before, after)
	tried, leads := make([]passage, len(place.guesses)), make([]float64, len(place.guesses))
	for i, g := range place.guesses {
		words := []rune{g.first, g.second}
		if g.second == 0 {
			words = words[:1]
		}
		if tried[i] = p.score(before, words, after); g.first == number {
			tried[i].here -= 1.5 * float64(len(g.text))
		}
		leads[i] = tried[i].here + tried[i].next - kept.here - kept.next - float64(g.cost)
	}
	if place.hopeless = slices.Max(leads) < hopeless-2; slices.Max(leads) < hopeless {
		place.options = nil
		return
	}
	var options []option
	shared := p.placeFeatures(place, kept, before, after)
	for i := range place.guesses {
		if leads[i] < max(hopeless, slices.Max(leads)-6) {
			continue
		}
		rival := float64(hopeless)
		for j, lead := range leads {
			if j != i {
				rival = max(rival, lead)
			}
		}
		g := &place.guesses[i]
		x := append(p.features[:0], squash(leads[i]), squash(leads[i]-rival))
		p.features = append(p.appendGuess(x, place, g, tried[i]), shared...)
		probability := p.judge(reading.Case{Document: p.document, Span: place.span, To: g.text, Features: p.features})
		if g.first == number && letterAmidDigits.MatchString(place.read) {
			// Too rare in the proofread pages for the network to have learnt, and too plain to need it.
			probability = max(probability, 0.9)
		}
		if probability >= leastKept {
			options = append(options, option{g, probability})
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(b.probability, a.probability) })
	place.options = options
	if sum := place.doubt(); sum > 1 {
		for i := range options {
			options[i].probability /= sum
		}
	}
}

var letterAmidDigits = regexp.MustCompile(`^\d+[OolI]\d+$`)

// squash keeps a large log odds from outweighing all else.
func squash(x float64) float32 { return float32(8 * math.Asinh(x/8)) }

func (p *page) appendGuess(x []float32, place *place, g *guess, tried passage) []float32 {
	// How usual the guess's least usual edit is among the page's other corrections.
	habit := math.Inf(1)
	for _, s := range g.steps {
		if !s.matches() {
			habit = min(habit, p.habits[s.edit]-place.own(s.edit))
		}
	}
	if g.edits == 0 {
		habit = 0
	}
	capitals := p.capitals[g.first]
	capital := (capitals[1] + 0.1*float32(p.usage.level(g.first))) / (capitals[0] + capitals[1] + 1)
	return append(x, g.cost, float32(g.edits), float32(g.edits)/float32(len(g.text)),
		flag(!g.steps[0].matches()), flag(!g.steps[len(g.steps)-1].matches()), float32(len(g.text)-place.shape.length), flag(g.second != 0), flag(g.first == number),
		float32(tried.here), float32(tried.next), float32(tried.byUsage), float32(math.Log(p.usage.share(g.first))), float32(p.usage.level(g.first)),
		logCount(float64(p.pairs.Count(g.first))), logCount(float64(p.reads[g.text])), capital, logCount(habit))
}

// own is the place's own part in the page's tally of an edit.
func (p *place) own(e edit) (sum float64) {
	for _, o := range p.options {
		for _, s := range o.steps {
			if p.taken && s.edit == e {
				sum += o.probability
			}
		}
	}
	return sum
}

func (p *page) placeFeatures(place *place, kept passage, before, after rune) []float32 {
	// Of several pieces, the rarest speaks for all.
	worst := slices.MinFunc(p.slots[place.start:place.end], func(a, b slot) int { return cmp.Compare(p.shareAsRead(a), p.shareAsRead(b)) })
	count := 0
	if worst.word != unknown {
		count = p.pairs.Count(worst.word)
	}
	elsewhere := p.readCounts[worst.lower]
	if _, learnt := p.lessons[p.key]; learnt {
		elsewhere--
	}
	capitals, unlisted := float32(0), 0.0
	for i := max(place.start-5, 0); i < min(place.end+5, len(p.slots)); i++ {
		if s := p.slots[i]; i < place.start || i >= place.end {
			capital := s.read[0] >= 'A' && s.read[0] <= 'Z'
			capitals += flag(capital && (i == place.start-1 || i == place.end))
			unlisted += float64(flag(s.word != number && !capital && p.usage.level(s.word) > 6))
		}
	}
	own := float64(flag(p.usage.level(worst.word) > 6))
	noise := (max(0, p.unlisted-own) + shortPage*p.noise) / (p.judged + shortPage)
	first, last := p.slots[place.start], p.slots[place.end-1]
	atLineEnd := strings.Contains(first.gap, "\n") || place.end < len(p.slots) && strings.Contains(p.slots[place.end].gap, "\n")
	shape := place.shape
	return []float32{
		squash(kept.here), float32(kept.next), squash(kept.byUsage), float32(math.Log(p.shareAsRead(worst))), float32(p.usage.level(worst.word)),
		logCount(float64(count)), logCount(float64(elsewhere)), float32(p.usage.logSpelling(worst.lower)) / float32(len(worst.lower)+1), flag(first.word == number || last.word == number),
		logCount(float64(shape.length)), flag(shape.length <= 2), flag(shape.capital), flag(shape.allCapitals), flag(shape.odd > 0), flag(shape.digits > 0), flag(shape.strays > 0),
		float32(place.end - place.start), float32(place.spaces), float32(place.marks), flag(strings.Contains(place.read, "-")), flag(place.lostHyphen), flag(atLineEnd), flag(p.halvesAreWords(place)),
		flag(before == pause), flag(after == pause), capitals, flag(before == number || after == number), float32(math.Log(noise + 0.005)), logCount(unlisted), float32(p.round),
	}
}

func (p *page) shareAsRead(s slot) float64 {
	if s.word == unknown {
		return unlistedShare / 10
	}
	return p.usage.share(s.word)
}

// halvesAreWords reports whether a hyphen at a line end may be a real one, as in well-known.
func (p *page) halvesAreWords(place *place) bool {
	read := []rune(strings.ToLower(place.read))
	if place.lineEnd == "" || place.lineEndAt >= len(read) {
		return false
	}
	return p.usage.level(p.usage.numbers[string(read[:place.lineEndAt])]) <= 3 && p.usage.level(p.usage.numbers[string(read[place.lineEndAt:])]) <= 3
}
