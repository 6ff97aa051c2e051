package correction

// Yan and Gao, "一种基于Google的OCR结果校对新方法": cut the text into words, and doubt a place where
// neighbours have little mutual information, as words and as characters. Ask a search engine about
// the doubtful string. If it knows the string, that is a new word and joins the model; if it says
// "did you mean", take that. Failing both, build candidates for a lost, an added and a wrong
// character, and rank them by how much more credible they make the text (credibility.go).
//
// Departures. Any Suggester stands in for Google, and the corpus itself is the default one. A
// suggestion is not taken on trust: it must be a small change, and better known than what it replaces.

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction/internal/chinese"
	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// leastInformation is the paper's first threshold, in bits: neighbours below it are doubted.
	leastInformation = 3
	// enoughHits is how many documents must hold a string for it to be taken as right.
	enoughHits = 3
	// suggestStretch is the most characters segmented at once.
	suggestStretch = 2000
)

// What made a change of Suggest.
const (
	bySuggestion = "did-you-mean"
	asWrong      = "wrong"
)

type suggest struct {
	counts    *counts
	fillers   *lm.Fillers
	channel   *reading.Channel
	spelling  *reading.Spelling
	remote    *remote
	threshold float64
	// noise is the log of how much oftener this corpus is misread than reading.LogPrior assumes.
	noise float64
	// newWords has the folded strings that the remote Suggester vouched for.
	newWords sync.Map
}

func newSuggest(ctx context.Context, corpus Corpus, options Options) (*suggest, error) {
	s := &suggest{spelling: reading.NewSpelling(), channel: reading.NewChannel(characterConfusions(corpus.Confusions)...), threshold: options.Threshold}
	s.channel.Finish()
	fillers := lm.FillersBuilder{Wanted: reading.IsCharacter}
	var err error
	s.counts, err = countCorpus(ctx, corpus, func(sample string, symbols []rune) {
		s.spelling.Add(sample)
		fillers.Add(symbols, 1)
	})
	if err != nil {
		return nil, err
	}
	s.fillers = fillers.Build()
	if s.noise, err = s.measureNoise(ctx, corpus.Documents); err != nil {
		return nil, err
	}
	s.remote = newRemote(options)
	return s, nil
}

// measureNoise corrects a sample, so as to be timid where there is little to mend.
func (s *suggest) measureNoise(ctx context.Context, documents []ocr.Document) (float64, error) {
	// A sample starts as 300 characters with the usual share of sure changes.
	const usual = 0.015
	changes, length := 300*usual, 300.0
	for _, document := range documents {
		if length > 10_000 || len(document.Text) > 100_000 {
			continue
		}
		result, err := s.correct(ctx, document)
		if err != nil {
			return 0, err
		}
		for _, change := range slices.Concat(result.Changes, result.Suggestions) {
			if change.Confidence >= 0.9 {
				changes++
			}
		}
		length += float64(countCharacters(document.Text))
	}
	return min(1, 1.5*math.Log(changes/length/usual)), nil
}

// suggesting is the work on one document.
type suggesting struct {
	*suggest
	text    string
	spans   []ocr.Span
	symbols []rune
	script  reading.Script
	// counts and model leave this document out.
	counts *counts
	model  lm.Model
}

func (s *suggest) correct(ctx context.Context, document ocr.Document) (Result, error) {
	g := &suggesting{
		suggest: s, text: document.Text, spans: spansOf(document.Text), symbols: reading.Symbols(document.Text),
		script: s.spelling.Script(document.Text), counts: s.counts.without(document),
	}
	g.model = lm.Model{NGrams: g.counts.grams, Words: reading.Words()}
	var doubts []reading.Doubt
	if !chinese.IsChinese(document.Text) {
		return Result{}, nil
	}
	for start := 0; start < len(g.symbols); start += suggestStretch {
		words, err := segment(g.symbols[start:min(start+suggestStretch, len(g.symbols))], g.isNewWord)
		if err != nil {
			return Result{}, err
		}
		for i := range words {
			words[i].start, words[i].end = words[i].start+start, words[i].end+start
		}
		for _, doubtful := range g.detect(words) {
			doubts = append(doubts, g.mend(ctx, doubtful)...)
			if err := ctx.Err(); err != nil {
				return Result{}, err
			}
		}
	}
	return resultOf(document.Text, doubts, len(g.symbols), Suggest, s.threshold), nil
}

func (s *suggest) isNewWord(folded string) bool {
	_, known := s.newWords.Load(folded)
	return known
}

// information is the mutual information of two neighbouring words, in bits: the mean of that of
// the words, and that of the two characters where they meet.
func (g *suggesting) information(a, b word) float64 {
	between := func(left, right []rune) float64 {
		chance := g.counts.perMillion(left...) * g.counts.perMillion(right...) / 1e6
		// Strings that were never seen together get half of chance, not minus infinity.
		return math.Log2(g.counts.perMillion(slices.Concat(left, right)...)/(chance+1e-9) + 0.5)
	}
	return (between(g.symbols[a.start:a.end], g.symbols[b.start:b.end]) + between(g.symbols[a.end-1:a.end], g.symbols[b.start:b.start+1])) / 2
}

// detect gives the doubtful strings: runs of words that hold loosely to a neighbour. A misread
// character nearly always falls out as a word of its own, or makes a rare one; a common longer word is right.
func (g *suggesting) detect(words []word) (doubtful []word) {
	for i, w := range words {
		symbols := g.symbols[w.start:w.end]
		if !reading.IsCharacter(symbols[0]) || len(symbols) > 2 || len(symbols) == 2 && (g.counts.perMillion(symbols...) > 1 || g.isNewWord(string(symbols))) {
			continue
		}
		loose := func(a, b int) bool {
			return a < 0 || b == len(words) || g.information(words[a], words[b]) < leastInformation
		}
		if !loose(i-1, i) && !loose(i, i+1) {
			continue
		}
		if n := len(doubtful) - 1; n >= 0 && doubtful[n].end == w.start && w.end-doubtful[n].start <= longestNewWord {
			doubtful[n].end = w.end
		} else {
			doubtful = append(doubtful, w)
		}
	}
	return doubtful
}

// mend asks the Suggesters about a doubtful string, and then falls back on credibility.
func (g *suggesting) mend(ctx context.Context, doubtful word) []reading.Doubt {
	asked := g.widened(doubtful)
	phrase := g.symbols[asked.start:asked.end]
	if len(phrase) > 1 {
		for _, suggester := range []*remote{g.remote, {Suggester: localSuggester{g}}} {
			answer, ok := suggester.ask(ctx, g.written(asked))
			if !ok {
				continue
			}
			if answer.Hits >= enoughHits {
				if suggester == g.remote {
					g.newWords.Store(string(phrase), true)
				}
				return nil
			}
			if doubt, ok := g.follow(ctx, suggester, asked, answer); ok {
				return []reading.Doubt{doubt}
			}
		}
	}
	return g.byCredibility(doubtful)
}

// widened gives a short doubtful string its neighbours, as a character or two say nothing alone.
func (g *suggesting) widened(w word) word {
	for range 2 {
		if w.end-w.start < countedOrder && w.start > 0 && reading.IsCharacter(g.symbols[w.start-1]) {
			w.start--
		}
		if w.end-w.start < countedOrder && w.end < len(g.symbols) && reading.IsCharacter(g.symbols[w.end]) {
			w.end++
		}
	}
	return w
}

// written is a word as the page has it, without white space.
func (g *suggesting) written(w word) string {
	forms := make([]rune, 0, w.end-w.start)
	for _, span := range g.spans[w.start:w.end] {
		forms = append(forms, runeAt(g.text, span))
	}
	return string(forms)
}

// follow turns a "did you mean" into a doubt, if it changes two characters at most and is better known.
func (g *suggesting) follow(ctx context.Context, suggester *remote, asked word, answer Answer) (reading.Doubt, bool) {
	meant := reading.Symbols(answer.Suggestion)
	if len(meant) == 0 || slices.ContainsFunc(meant, func(r rune) bool { return !reading.IsCharacter(r) }) {
		return reading.Doubt{}, false
	}
	changed, to := asked, meant
	for changed.start < changed.end && len(to) > 0 && g.symbols[changed.start] == to[0] {
		changed.start, to = changed.start+1, to[1:]
	}
	for changed.start < changed.end && len(to) > 0 && g.symbols[changed.end-1] == to[len(to)-1] {
		changed.end, to = changed.end-1, to[:len(to)-1]
	}
	size := max(changed.end-changed.start, len(to))
	if size == 0 || size > 2 || 2*size > asked.end-asked.start {
		return reading.Doubt{}, false
	}
	span := g.spanOf(changed)
	better, ok := suggester.ask(ctx, answer.Suggestion)
	if !ok || better.Hits < enoughHits || countCharacters(g.text[span.Start:span.End]) != len([]rune(g.text[span.Start:span.End])) {
		return reading.Doubt{}, false
	}
	if suggester == g.remote {
		g.newWords.Store(string(meant), true)
	}
	confidence := 0.95 * float64(better.Hits) / float64(better.Hits+10*answer.Hits+1)
	return reading.Doubt{Span: span, Rule: bySuggestion, Options: []reading.Option{{Text: g.spell(changed, to), Confidence: confidence}}}, true
}

// spanOf places a word in the text. An empty one is at the end of the character before.
func (g *suggesting) spanOf(w word) ocr.Span {
	switch {
	case w.start < w.end:
		return ocr.Span{Start: g.spans[w.start].Start, End: g.spans[w.end-1].End}
	case w.start == 0:
		return ocr.Span{Start: g.spans[0].Start, End: g.spans[0].Start}
	}
	return ocr.Span{Start: g.spans[w.start-1].End, End: g.spans[w.start-1].End}
}

// spell writes the symbols that replace a word in the page's script.
func (g *suggesting) spell(w word, symbols []rune) string {
	around := slices.Concat([]rune{g.at(w.start - 1)}, symbols, []rune{g.at(w.end)})
	forms := make([]rune, len(symbols))
	for i := range forms {
		forms[i] = g.spelling.Write(g.script, around[i], around[i+1], around[i+2])
	}
	return string(forms)
}

// at is the symbol at an index, or a pause beyond the text.
func (g *suggesting) at(i int) rune {
	if i < 0 || i >= len(g.symbols) {
		return reading.Pause
	}
	return g.symbols[i]
}
