package correction

// Wang, Fan, Juang and Chen, "以 Viterbi 中文名片地址欄位的後處理": drop the candidates that the domain
// never uses, take the best path through the rest under a bigram table, fill a position where no
// candidate fits from its neighbours' usual company, and let the engine's rank choose the digits.
//
// Departures. The model is a smoothed n-gram of any order, and the engine's scores count too. The
// paper finds a missing character by a zero in its table and then patches the path; here the
// neighbours' fillers compete on every path at a price, which finds the same positions and also
// those where a wrong candidate happens to fit one side. A path may add a lost character or drop
// an added one. Postcodes and notes in brackets are kept from the model (address.go).

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// latticeLength is the most positions in one lattice. A longer text is a chain of them, so that
// memory does not grow with it.
const latticeLength = 400

type viterbi struct {
	// domain says that the text is of one narrow kind, which the clean text shows.
	domain   bool
	paths    int
	model    lm.Model
	fillers  *lm.Fillers
	channel  *reading.Channel
	spelling *reading.Spelling
	// cleanScript is the script of the clean text, if there is any.
	cleanScript reading.Script
	keys        reading.Keys
	learnt      map[uint64]lesson
}

// lesson is what was learnt from one document.
type lesson struct {
	symbols      []rune
	observations []reading.Observation
}

// newViterbi counts the corpus, then reads its documents and counts them as read, rounds times.
// If confusions is set, each round also tallies how the engine misreads.
func newViterbi(ctx context.Context, corpus Corpus, options Options, rounds int, confusions bool) (*viterbi, error) {
	v := &viterbi{domain: options.Profile == Address, spelling: reading.NewSpelling(), keys: reading.NewKeys()}
	v.cleanScript = reading.ScriptOf(strings.Join(corpus.Clean, ""))
	clean, cleanLength := make([][]rune, len(corpus.Clean)), 0
	for i, line := range corpus.Clean {
		v.spelling.Add(line)
		clean[i] = reading.Symbols(line)
		cleanLength += len(clean[i])
	}
	lessons, length := make([]lesson, len(corpus.Documents)), 0
	for i, document := range corpus.Documents {
		if !v.domain || cleanLength == 0 {
			v.spelling.Add(document.Text)
		}
		if !document.Unranked {
			lessons[i].symbols = reading.Symbols(document.Text)
			length += len(lessons[i].symbols)
		}
	}
	if cleanLength > length || v.domain && cleanLength > 0 {
		// Where there is enough clean text, the engine's first choices would only teach errors.
		clear(lessons)
	}
	for round := 0; ; round++ {
		v.count(corpus, clean, lessons, cmp.Or(options.Order, 5))
		if round == rounds || len(lessons) == 0 {
			v.paths = options.Paths
			return v, ctx.Err()
		}
		err := reading.Each(ctx, len(lessons), func(i int) {
			if document := corpus.Documents[i]; len(document.Candidates) > 0 {
				lessons[i] = v.learn(ctx, document, confusions)
			}
		})
		if err != nil {
			return nil, err
		}
	}
}

func (v *viterbi) count(corpus Corpus, clean [][]rune, lessons []lesson, order int) {
	v.model = lm.Model{NGrams: lm.NewNGrams(order)}
	if !v.domain || len(clean) == 0 {
		v.model.Words = reading.Words()
	}
	fillers := lm.FillersBuilder{Wanted: reading.IsCharacter}
	count := func(symbols []rune) {
		v.model.NGrams.Add(symbols)
		fillers.Add(slices.Concat([]rune{lm.Edge}, symbols, []rune{lm.Edge}), 1)
	}
	for _, symbols := range clean {
		count(symbols)
	}
	v.channel, v.learnt = reading.NewChannel(characterConfusions(corpus.Confusions)...), map[uint64]lesson{}
	for i, lesson := range lessons {
		count(lesson.symbols)
		v.channel.Add(lesson.observations)
		v.learnt[v.keys.Of(corpus.Documents[i])] = lesson
	}
	v.channel.Finish()
	v.fillers = fillers.Build()
}

// learn reads a document and says what there is to count.
func (v *viterbi) learn(ctx context.Context, document ocr.Document, confusions bool) (l lesson) {
	d, err := v.decode(ctx, document)
	if err != nil {
		return l
	}
	for i, c := range d.trails[0].choices(len(d.spans)) {
		if d.aside[i] {
			continue
		}
		if c.lost != 0 {
			l.symbols = append(l.symbols, c.lost)
		}
		if c.symbol != reading.Nothing {
			l.symbols = append(l.symbols, c.symbol)
		}
		if confusions {
			l.observations = d.observe(l.observations, i)
		}
	}
	return l
}

// decoding is the search through one document.
type decoding struct {
	*viterbi
	document ocr.Document
	spans    []ocr.Span
	aside    []bool
	// city is the position after the name of an address's city, or 0.
	city       int
	poorScores bool
	// model and channel leave this document out.
	model   lm.Model
	channel *reading.Channel

	trails []*trail
	shares [][]share
	// total is the log of the sum over all paths.
	total float64
}

// atHome reports whether the document is being read as one of just the clean text's kind.
func (d *decoding) atHome() bool { return d.model.Words == nil }

// A list of one city's addresses would make any other city's into its own. So an address is also
// read as a stranger, by a model that takes this share of each character from the word list, and
// that reading is taken if it explains the candidates better by strangerPrice.
const (
	strangerShare = 0.4
	strangerPrice = 2
)

func (v *viterbi) decode(ctx context.Context, document ocr.Document) (*decoding, error) {
	own := v.learnt[v.keys.Of(document)]
	d := &decoding{
		viterbi: v, document: document, spans: spansOf(document.Text), poorScores: reading.HasPoorScores(&document),
		model: v.model.Without(own.symbols), channel: v.channel.Without(own.observations),
	}
	if d.aside = make([]bool, len(d.spans)); v.domain && !document.Unranked {
		d.aside, d.city = asidesOfAddress(document.Text, d.spans)
	}
	stranger := *d
	if err := d.search(ctx); err != nil || !d.atHome() || d.total > -2*float64(len(d.spans)) {
		return d, err
	}
	stranger.model.Words, stranger.model.Stray = reading.Words(), strangerShare
	if err := stranger.search(ctx); err != nil || stranger.total-strangerPrice > d.total {
		return &stranger, err
	}
	return d, nil
}

func (d *decoding) search(ctx context.Context) error {
	d.trails = []*trail{{}}
	state := d.model.Start()
	for start := 0; start < len(d.spans); {
		if err := ctx.Err(); err != nil {
			return err
		}
		end := d.latticeEnd(start)
		l := newLattice(d.model, state)
		for i := start; i < end; i++ {
			l.advance(d.options(i, l.columns[i-start]))
		}
		l.finish(end == len(d.spans))
		for i := range end - start {
			shares := l.shares(i)
			d.shares = append(d.shares, slices.Clone(shares[:min(len(shares), 8)]))
		}
		// Twice as many, because paths that add and drop characters can spell the same text.
		d.trails, state = l.extend(d.trails, max(1, 2*d.paths))
		start, d.total = end, d.total+l.total
	}
	return nil
}

// latticeEnd prefers to end a lattice after punctuation, where little carries over.
func (d *decoding) latticeEnd(start int) int {
	if start+latticeLength >= len(d.spans) {
		return len(d.spans)
	}
	for end := start + latticeLength; end > start+latticeLength/2; end-- {
		if d.read(end-1) == reading.Pause {
			return end
		}
	}
	return start + latticeLength
}

// read is the symbol of the engine's first choice, or lm.Edge beyond the text.
func (d *decoding) read(i int) rune {
	if i < 0 || i >= len(d.spans) {
		return lm.Edge
	}
	return reading.Symbol(runeAt(d.document.Text, d.spans[i]))
}

func (v *viterbi) correct(ctx context.Context, document ocr.Document) (Result, error) {
	d, err := v.decode(ctx, document)
	if err != nil {
		return Result{}, err
	}
	best := d.trails[0].choices(len(d.spans))
	w := d.writer(best)
	result := w.result()
	for _, t := range d.trails {
		w.choices = t.choices(len(d.spans))
		if len(result.Paths) == v.paths {
			break
		}
		path := Path{w.text(), rounded(math.Exp(t.score))}
		if !slices.ContainsFunc(result.Paths, func(p Path) bool { return p.Text == path.Text }) {
			result.Paths = append(result.Paths, path)
		}
	}
	return result, nil
}
