package latin

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Search shapes the compiling of a term. The zero value guesses with the shipped weights.
type Search struct {
	// Clusters finds what Taghva's method gives to the term, however unlikely, and nothing else.
	Clusters bool
	// Weights, if not nil, came from Fit.
	Weights *logit.Network
}

// ErrWeights is returned for weights that this version's Fit did not make.
var ErrWeights = errors.New("the weights for Latin words are damaged or from another version; fit them again")

// Term is a compiled word or phrase. It may be used from several goroutines.
type Term struct {
	table    *Table
	text     string
	clusters bool
	weights  *logit.Network
	// units holds, for each word, its own unit and that of it and the next word, which may be nil.
	units  [][2]*unit
	anchor int
	cues   map[string]cue
	splits [][]string
	probe  probe.Probe
	cutOff bool

	mutex    sync.Mutex
	readings map[readingKey]*reading
}

// Window is a place on a page that may be a misreading of the term.
type Window struct {
	// Start and End are byte offsets into the page's folded text.
	Start, End int
	// Variant is the text there, without joints.
	Variant     string
	Probability float64
}

// leastProbability is that of the weakest window that Find reports.
const leastProbability = 0.02

// Compile prepares a folded term with no joints. One with CJK characters, or with no word of three
// characters or more, has no misreadings here.
func (t *Table) Compile(ctx context.Context, term string, search Search) (*Term, error) {
	if search.Weights == nil {
		search.Weights = shippedWeights()
	}
	if !search.Weights.Fits(featureNames[:]) {
		return nil, ErrWeights
	}
	return t.compile(ctx, term, search)
}

func (t *Table) compile(ctx context.Context, term string, search Search) (*Term, error) {
	compiled := &Term{table: t, text: term, clusters: search.Clusters, weights: search.Weights, anchor: -1}
	if t.Words() == 0 || text.HasCJK(term) {
		return compiled, nil
	}
	compiled.cues, compiled.readings = map[string]cue{}, map[readingKey]*reading{}
	words := strings.Fields(term)
	for i, word := range words {
		units := [2]*unit{compiled.newUnit(word)}
		if i+1 < len(words) && !search.Clusters {
			units[1] = compiled.newUnit(word, words[i+1])
		}
		compiled.units = append(compiled.units, units)
		if u := units[0]; len(word) >= 3 && len(word) <= longestWord && (compiled.anchor < 0 || isBetterAnchor(u, compiled.units[compiled.anchor][0])) {
			compiled.anchor = i
		}
	}
	if compiled.anchor < 0 {
		return compiled, nil
	}
	return compiled, compiled.gather(ctx)
}

// isBetterAnchor prefers a word that is rare, and long enough to have few chance neighbours.
func isBetterAnchor(a, b *unit) bool {
	if shortA, shortB := len(a.text) < 5, len(b.text) < 5; shortA != shortB {
		return shortB
	}
	return a.prior < b.prior
}

// Probe selects every page on which Find can find something. A token is a word without its joints.
func (t *Term) Probe() probe.Probe { return t.probe }

// CutOff reports that the term had more likely misreadings than are searched for.
func (t *Term) CutOff() bool { return t.cutOff }

// Find gives the page's likely misreadings of the term, never the term itself. They may overlap.
// It allocates little unless the page has a cue, and the windows do not refer to the page's memory.
func (t *Term) Find(page string) []Window {
	if !t.hasCue(page) {
		return nil
	}
	var windows []Window
	t.eachPlace(newPage(page), func(p *place) {
		if t.clusters && !p.isClustered() {
			return
		}
		features := p.features()
		probability := t.weights.Probability(features[:])
		if probability >= leastProbability || t.clusters {
			start, end := p.page.words[p.from()].Start, p.page.words[p.to()-1].End
			windows = append(windows, Window{start, end, strings.Clone(text.WithoutJoints(page[start:end])), min(max(probability, leastProbability), 0.999)})
		}
	})
	return windows
}
