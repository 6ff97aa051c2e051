package chinese

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// stretchLength is the most cells worked on at once, so that memory does not grow with a page.
	stretchLength = 1500
	// leastKept is the probability below which a guess is forgotten.
	leastKept = 0.01
	// usualNoise is the noise assumed of a page, with the weight of shortPage cells, until it shows its own.
	usualNoise = 0.1
	shortPage  = 30
)

const (
	// rounds is the most times that a site is tried.
	rounds = 3
	// tentative is the probability at which a guess is read in place while its neighbours are tried.
	tentative = 0.35
)

// A page has two sites for each cell: site 2i is the gap before cell i, and site 2i+1 is the cell.
// One more is the gap at the end.
type site struct {
	// now is the symbol that the site is read as for the time being, or reading.Nothing.
	now rune
	// placed is the probability that now had when it was put in.
	placed  float64
	options []option
	// lead is the best plain score of any guess here; see trial.lead.
	lead float32
	// held says that it lost to a neighbour, and has not been tried since.
	held bool
}

type option struct {
	meant       rune
	probability float64
}

// page is the work on one document.
type page struct {
	*Model
	document *ocr.Document
	cells    []cell
	sites    []site
	// language and channel leave this document out; own and ownFillers are of this document alone.
	language   lm.Model
	channel    *reading.Channel
	own        *lm.NGrams
	ownFillers *lm.Fillers
	sifter     *sifter
	poorScores bool
	noiseSum   float64
}

func (m *Model) read(ctx context.Context, document ocr.Document) (*page, error) {
	learnt := m.lessons[m.keys.Of(document)]
	p := &page{
		Model: m, document: &document, cells: cellsOf(document.Text),
		language: m.language.Without(learnt.symbols), channel: m.channel.Without(learnt.observations), own: lm.NewNGrams(3),
		poorScores: reading.HasPoorScores(&document),
	}
	symbols, fillers := symbolsOf(p.cells), lm.FillersBuilder{Wanted: guessable}
	p.own.Add(symbols)
	fillers.Add(symbols, 1)
	p.ownFillers = fillers.Build()
	p.sites = make([]site, 2*len(p.cells)+1)
	for i := range p.sites {
		p.sites[i] = site{now: p.asRead(i), lead: noLead}
	}
	if p.sifter, _ = m.sifters.Get().(*sifter); p.sifter == nil {
		p.sifter = new(sifter)
	}
	defer m.sifters.Put(p.sifter)
	state := p.language.Start()
	for start := 0; start < len(p.sites); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The last stretch is never so short that it cannot tell its own noise.
		end := start + 2*stretchLength
		if end+stretchLength > len(p.sites) {
			end = len(p.sites)
		}
		state = p.settle(start, end, state)
		start = end
	}
	return p, nil
}

// asRead is the symbol that the engine gave at a site.
func (p *page) asRead(site int) rune {
	if site%2 == 0 {
		return reading.Nothing
	}
	return p.cells[site/2].symbol
}

func (p *page) changed(site int) bool { return p.sites[site].now != p.asRead(site) }

// settle works on the sites [start, end) until they stop changing, and returns the state after them.
func (p *page) settle(start, end int, state lm.State) lm.State {
	s := &stretch{page: p, start: start, end: end, first: state}
	due := make([]int, end-start)
	for i := range due {
		due[i] = start + i
	}
	for round := 0; round < rounds && len(due) > 0; round++ {
		s.scan()
		trials := p.sifter.trials[:0]
		for _, site := range due {
			trials = s.try(trials, site)
		}
		if round == 0 {
			s.measureNoise()
		}
		for i := range trials {
			s.weigh(&trials[i])
		}
		p.sifter.trials = trials
		due = s.decide(due)
	}
	return s.steps[len(s.steps)-1].before
}

// reach is how many sites away a change bars another in the same round. Two guesses that close
// may be two cures for one fault.
const reach = 2

// decide puts the surest guesses in place, and returns the sites that must be tried again.
func (s *stretch) decide(tried []int) (due []int) {
	wanted := func(i int) rune {
		if options := s.sites[i].options; len(options) > 0 && options[0].probability >= tentative {
			return options[0].meant
		}
		return s.asRead(i)
	}
	var moving []int
	for _, i := range tried {
		s.sites[i].rank()
		if wanted(i) != s.sites[i].now {
			moving = append(moving, i)
		}
	}
	slices.SortStableFunc(moving, func(a, b int) int { return cmp.Compare(s.sites[b].sureness(), s.sites[a].sureness()) })
	moved, again := make([]bool, s.end-s.start), make([]bool, s.end-s.start)
	for _, i := range moving {
		at := i - s.start
		if slices.Contains(moved[max(at-reach, 0):min(at+reach+1, len(moved))], true) && !s.changed(i) {
			s.sites[i].held = true
			continue
		}
		s.sites[i].now, s.sites[i].placed, moved[at] = wanted(i), s.sites[i].sureness(), true
		for near := max(at-2*reach, 0); near <= min(at+2*reach, len(again)-1); near++ {
			again[near] = again[near] || near != at
		}
	}
	for at, marked := range again {
		if marked {
			due = append(due, s.start+at)
		}
	}
	return due
}

// rank sorts the options, and scales them down if they claim more than certainty together.
func (s *site) rank() {
	slices.SortStableFunc(s.options, func(a, b option) int { return cmp.Compare(b.probability, a.probability) })
	if sum := s.doubt(); sum > 1 {
		for i := range s.options {
			s.options[i].probability /= sum
		}
	}
}

func (s *site) sureness() float64 {
	if len(s.options) == 0 {
		return 0
	}
	return s.options[0].probability
}

func (s *site) doubt() (sum float64) {
	for _, o := range s.options {
		sum += o.probability
	}
	return sum
}

// readAt is the name in the channel of what the engine gave at a site.
func (p *page) readAt(site int) rune {
	if site%2 == 0 {
		return reading.Nothing
	}
	return p.cells[site/2].read
}

// lesson is the page as now read, and the confusions that it shows.
func (p *page) lesson() lesson {
	l := lesson{symbols: make([]rune, 0, len(p.cells))}
	for i, s := range p.sites {
		if s.now != reading.Nothing {
			l.symbols = append(l.symbols, s.now)
		}
		for _, o := range s.options {
			if o.probability >= 0.05 && !s.held {
				l.observations = append(l.observations, reading.Observation{Pair: reading.Pair{Read: p.readAt(i), Meant: o.meant}, Weight: float32(o.probability)})
			}
		}
	}
	return l
}

func (p *page) span(site int) ocr.Span {
	if site%2 == 1 {
		return p.cells[site/2].Span
	}
	// A lost character goes at the end of the line before, unless that has ended its sentence.
	at := site / 2
	if at > 0 && (at == len(p.cells) || p.cells[at-1].symbol != reading.Pause) {
		return ocr.Span{Start: p.cells[at-1].End, End: p.cells[at-1].End}
	}
	if at == len(p.cells) {
		return ocr.Span{}
	}
	return ocr.Span{Start: p.cells[at].Start, End: p.cells[at].Start}
}

// neighbour is the symbol now read before (step -1) or after (step 1) a site.
func (p *page) neighbour(site, step int) rune {
	for site += step; site >= 0 && site < len(p.sites); site += step {
		if p.sites[site].now != reading.Nothing {
			return p.sites[site].now
		}
	}
	return lm.Edge
}

// The network has mostly seen bad pages. Where it finds fewer errors than fewErrors, in a page and
// in its collection, more of what it does find is a rare name, and the odds of every guess are
// lowered to match. A rate counts once it is of more than cautionSample characters.
const (
	fewErrors     = 0.015
	cautionSample = 200
	mostCaution   = 0.2
)

// caution is what to multiply the odds of the page's guesses by.
func (p *page) caution() float64 {
	doubt := p.errorRate * cautionSample
	for i := range p.sites {
		doubt += p.sites[i].doubt()
	}
	own := doubt / float64(len(p.cells)+cautionSample)
	return min(max(math.Sqrt(own*p.errorRate)/fewErrors, mostCaution), 1)
}

// Doubts gives the places of a document that may be wrong, in order, and its number of CJK characters.
func (m *Model) Doubts(ctx context.Context, document ocr.Document) (doubts []reading.Doubt, characters int, err error) {
	p, err := m.read(ctx, document)
	if err != nil {
		return nil, 0, err
	}
	script, caution := m.spelling.Script(document.Text), p.caution()
	for i, s := range p.sites {
		if reading.IsCharacter(p.asRead(i)) {
			characters++
		}
		if len(s.options) == 0 {
			continue
		}
		doubt := reading.Doubt{Span: p.span(i), Rule: p.rule(i, s.options[0].meant)}
		for _, o := range s.options {
			written := ""
			if o.meant != reading.Nothing {
				written = string(m.spelling.Write(script, p.neighbour(i, -1), o.meant, p.neighbour(i, 1)))
			}
			if o.probability = withOdds(o.probability, caution); s.held {
				o.probability = min(o.probability, tentative)
			}
			doubt.Options = append(doubt.Options, reading.Option{Text: written, Confidence: o.probability})
		}
		doubts = append(doubts, doubt)
	}
	return doubts, characters, nil
}
