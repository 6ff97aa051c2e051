package match

import (
	"context"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// lookAlike is the likeness from which two characters are said to look alike.
	lookAlike = 0.6
	// A guess weaker than minProbability adds nothing to its page; none is surer than maxProbability.
	minProbability, maxProbability = 0.01, 0.985
	// A confusion seen this often links its two characters.
	linkingCount = 1.5
	// A collection of this many characters is half way to being small.
	smallCollection = 300_000
)

func (t *Term) guessWindows(ctx context.Context, sample Sampler) error {
	g := newWindowGuesser(t.model, t.exact.text)
	if sample != nil {
		read, err := g.topic.learn(ctx, t.exact, t.ExactProbe(), sample)
		if err != nil {
			return err
		}
		// The counts only bound a long term's pages; the sample says how near the bound is.
		if read < maxSamples {
			g.pages = min(g.pages, g.topic.pages)
		} else {
			g.pages = min(g.pages, max(maxSamples, g.pages*(g.topic.pages+1)/(read+1)))
		}
	}
	g.describeTerm()
	t.cutOff = g.chooseAnchors(t.threshold)
	g.indexAnchors()
	t.guesser, t.probe = g, probe.Any(t.probe, g.probe())
	return nil
}

// windowGuesser finds the misreadings of a term that has CJK characters, character by character.
type windowGuesser struct {
	counts  *ngram.Counts
	fillers ngram.Fillers
	table   *confusion.Table
	network *logit.Network
	// sampled is the share of the collection that was counted, and small is near 1 if that was little.
	sampled, small float64

	term    []rune
	symbols []ngram.Symbol
	inTerm  symbolSet
	// pages is how many hold the term, at most. prior is the logarithm of its share of the
	// collection's places, and alone that of the probability that the counts give it out of context.
	pages        int
	prior, alone float64
	readings     [][]reading
	linked       []symbolSet
	termFeatures [featureCount]float32
	topic        topic

	anchors                                []anchor
	anchorsBy                              map[[2]ngram.Symbol][]anchor
	anchorFirsts, loneAnchors, anchorPairs symbolSet
}

func newWindowGuesser(m *model.Model, term string) *windowGuesser {
	g := &windowGuesser{counts: m.Counts, table: m.Table, fillers: m.Fillers, network: networkOf(m), sampled: m.Sampled, term: []rune(term), symbols: ngram.AppendSymbols(nil, term)}
	g.small = g.counts.Smallness(smallCollection)
	g.topic.counts, g.pages = g.counts, g.counts.AtMost(g.symbols)
	g.readings, g.linked = make([][]reading, len(g.term)), make([]symbolSet, len(g.term))
	for k, meant := range g.symbols {
		g.inTerm.add(meant)
		if len(g.term) <= maxMisreadPieces {
			g.readings[k] = g.readingsOf(meant)
		}
		for _, pair := range g.table.Readings(meant) {
			if pair.Count < linkingCount {
				break
			}
			g.linked[k].add(pair.Read)
		}
		switch k {
		case 0:
			g.alone = math.Log(g.counts.Alone(meant))
		case 1:
			g.alone += math.Log(g.counts.After(g.symbols[0], meant, false))
		default:
			g.alone += math.Log(g.counts.Probability(g.symbols, k, 0, len(g.term)))
		}
	}
	return g
}

func (g *windowGuesser) describeTerm() {
	f := &g.termFeatures
	g.prior = math.Log((float64(g.pages) + 1) / float64(g.counts.Length()+100_000))
	f[fTwoCharacters], f[fLength] = flag(len(g.term) <= 2), logOf(float64(min(len(g.term), 12)))
	f[fTermPages], f[fTermPrior], f[fTermInLexicon] = logCount(min(g.pages, 1000)), bounded(g.prior+11, -4, 5), inLexicon(g.symbols)
	f[fSmall] = float32(g.small)
	f[fTermCohesion], f[fSamples] = bounded(g.prior-g.alone, -5, 20), logCount(g.topic.pages)
}

func (g *windowGuesser) indexAnchors() {
	g.anchorsBy = make(map[[2]ngram.Symbol][]anchor, len(g.anchors))
	for _, a := range g.anchors {
		key := [2]ngram.Symbol(a.symbols[:2])
		g.anchorsBy[key] = append(g.anchorsBy[key], a)
		if g.anchorFirsts.add(key[0]); a.length == 1 {
			g.loneAnchors.add(key[0])
		} else {
			g.anchorPairs.add(key[0]*31 + key[1])
		}
	}
}

// eachWindow describes the windows of a page that are worth a close look. found holds its literal matches.
func (g *windowGuesser) eachWindow(page Page, found []Match, visit func(start, end int, features []float32)) {
	s := g.newScan(page)
	defer s.release()
	s.findStarts()
	s.visitWindows(found, visit)
}

func (s *scan) visitWindows(found []Match, visit func(start, end int, features []float32)) {
	s.around.exact = s.around.exact[:0]
	at, position := 0, 0
	for _, m := range found {
		if m.Source == Literal {
			at, position = m.Start, position+utf8.RuneCountInString(s.page.Text[at:m.Start])
			s.around.exact = append(s.around.exact, position)
		}
	}
	for _, start := range s.starts {
		s.windowsAt(start)
	}
	at, position = 0, 0
	offset := func(target int) int {
		for ; position < target; position++ {
			at += utf8.RuneLen(s.runes[position])
		}
		return at
	}
	for i := range s.windows {
		w := &s.windows[i]
		visit(offset(w.start), offset(w.end), s.describe(w))
	}
}

func (g *windowGuesser) guess(page Page, found []Match) []Match {
	g.eachWindow(page, found, g.collector(page, &found))
	return found
}

// collector appends the windows that it is given to found, as matches.
func (g *windowGuesser) collector(page Page, found *[]Match) func(start, end int, features []float32) {
	return func(start, end int, features []float32) {
		if p := g.network.Probability(features); p >= minProbability {
			m := Match{start, end, strings.Clone(text.WithoutJoints(page.Text[start:end])), min(p, maxProbability), Guessed}
			if features[fAllOffered] > 0 {
				m.Source = Offered
			}
			*found = append(*found, m)
		}
	}
}

// EachWindow gives the features of each stretch of the page that the term's weights are asked
// about, for fitting them. The features are only valid during the call.
func (t *Term) EachWindow(page Page, visit func(start, end int, features []float32)) {
	if g, ok := t.guesser.(*windowGuesser); ok {
		g.eachWindow(page, appendLiteral(nil, page.Text, t.exact, Match{}), visit)
	}
}
