package correction

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction/internal/chinese"
	"github.com/ocrsearch/ocrsearch/correction/internal/english"
	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// auto sends each document where it is best served. Running text goes to the Chinese and English
// correctors, which change only what they are sure of. Candidates in no order have no first choice
// to leave alone, and text of a narrow kind is best read whole: both go to a Viterbi search that
// also learns the engine's habits from the input.
type auto struct {
	corpus  Corpus
	options Options
	// narrow says that the clean text is of one narrow kind.
	narrow bool
	remote *remote

	paths   lazy[*viterbi]
	chinese lazy[*chinese.Model]
	english lazy[*english.Model]
}

// lazy is a part that is learnt when it is first needed: most collections need only one of the three.
type lazy[T any] struct {
	lock   sync.Mutex
	value  T
	learnt bool
}

// get tries again next time if learning fails, as it does when ctx ends.
func (l *lazy[T]) get(ctx context.Context, learn func(context.Context) (T, error)) (value T, err error) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if !l.learnt {
		l.value, err = learn(ctx)
		l.learnt = err == nil
	}
	return l.value, err
}

func newAuto(ctx context.Context, corpus Corpus, options Options) (*auto, error) {
	a := &auto{corpus: corpus, options: options, remote: newRemote(options), narrow: options.Profile == Address || isNarrow(corpus.Clean)}
	// Learn now what the corpus's own documents will need, so that Correct is quick for them.
	for _, document := range corpus.Documents {
		var err error
		if a.wantsPaths(document) {
			_, err = a.paths.get(ctx, a.learnPaths)
		} else {
			_, err = a.doubters(ctx, document)
		}
		if err != nil {
			return nil, err
		}
	}
	return a, nil
}

// isNarrow reports whether most of some clean text predicts the rest very well. Addresses cost
// about 1.3 natural logarithms a character, news 3.5 and an encyclopaedia 5.
func isNarrow(clean []string) bool {
	if len(clean) < 200 {
		return false
	}
	model, sample := lm.Model{NGrams: lm.NewNGrams(4)}, [][]rune{}
	left, seen := 200_000, map[string]bool{}
	for _, line := range clean {
		if left < 0 || seen[line] || !text.HasCJK(line) {
			continue
		}
		symbols := reading.Symbols(line)
		if seen[line], left = true, left-len(symbols); len(seen)%20 == 0 {
			sample = append(sample, symbols)
		} else {
			model.NGrams.Add(symbols)
		}
	}
	cost, length := 0.0, 0.0
	for _, symbols := range sample {
		state := model.Start()
		for _, symbol := range symbols {
			p, _ := model.Next(&state, symbol)
			cost, length = cost-math.Log(p), length+1
		}
	}
	return len(sample) >= 10 && cost < 2*length && length < 40*float64(len(sample))
}

func (a *auto) wantsPaths(document ocr.Document) bool {
	// Longer than any address, a document is running text whatever the clean text is.
	return document.Unranked || a.options.Profile == Address || a.narrow && len(document.Candidates) > 0 && len(document.Candidates) <= 60
}

func (a *auto) learnPaths(ctx context.Context) (*viterbi, error) {
	options := a.options
	if a.narrow {
		options.Profile = Address
	}
	return newViterbi(ctx, a.corpus, options, 2, true)
}

// running is the documents of the corpus that are running text.
func (a *auto) running() []ocr.Document {
	return slices.DeleteFunc(slices.Clone(a.corpus.Documents), a.wantsPaths)
}

func (a *auto) learnChinese(ctx context.Context) (*chinese.Model, error) {
	judge, err := chinese.Judge()
	if err != nil {
		return nil, err
	}
	confirmed := slices.DeleteFunc(slices.Clone(a.corpus.Confusions), func(c Confusion) bool { return !c.Confirmed })
	known := chinese.Known{Suspected: characterConfusions(a.corpus.Confusions), Confirmed: characterConfusions(confirmed)}
	return chinese.Learn(ctx, a.corpus.Clean, a.running(), known, judge)
}

func (a *auto) learnEnglish(ctx context.Context) (*english.Model, error) {
	judge, err := english.Judge()
	if err != nil {
		return nil, err
	}
	known := make([]english.Known, len(a.corpus.Confusions))
	for i, c := range a.corpus.Confusions {
		known[i] = english.Known{Read: c.Read, Meant: c.Meant, Count: c.Count}
	}
	return english.Learn(ctx, a.corpus.Clean, a.running(), known, judge)
}

// doubter is the corrector of one language.
type doubter interface {
	// Doubts also says how many characters or words it looked at.
	Doubts(context.Context, ocr.Document) ([]reading.Doubt, int, error)
}

func (a *auto) doubters(ctx context.Context, document ocr.Document) (doubters []doubter, err error) {
	if english.HasWords(document.Text) {
		model, err := a.english.get(ctx, a.learnEnglish)
		if err != nil {
			return nil, err
		}
		doubters = append(doubters, model)
	}
	if chinese.IsChinese(document.Text) {
		model, err := a.chinese.get(ctx, a.learnChinese)
		if err != nil {
			return nil, err
		}
		doubters = append(doubters, model)
	}
	return doubters, nil
}

func (a *auto) correct(ctx context.Context, document ocr.Document) (Result, error) {
	if a.wantsPaths(document) {
		paths, err := a.paths.get(ctx, a.learnPaths)
		if err != nil {
			return Result{}, err
		}
		return paths.correct(ctx, document)
	}
	doubters, err := a.doubters(ctx, document)
	if err != nil {
		return Result{}, err
	}
	var doubts []reading.Doubt
	units := 0
	for _, d := range doubters {
		more, n, err := d.Doubts(ctx, document)
		if err != nil {
			return Result{}, err
		}
		doubts, units = append(doubts, more...), units+n
	}
	result := resultOf(document.Text, doubts, units, Auto, a.options.Threshold)
	if a.remote != nil {
		a.remote.askAbout(ctx, document.Text, &result)
	}
	return result, ctx.Err()
}

// resultOf makes changes of the doubts that are sure enough, and suggestions of the rest. units is
// the number of characters or words that were looked at.
func resultOf(s string, doubts []reading.Doubt, units int, method Method, threshold float64) (result Result) {
	slices.SortStableFunc(doubts, func(a, b reading.Doubt) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
	changedTo := 0
	for _, d := range doubts {
		change := Change{Span: d.Span, From: s[d.Start:d.End], To: d.Options[0].Text, Confidence: rounded(d.Options[0].Confidence), Method: method, Rule: d.Rule}
		for i, o := range d.Options {
			result.ErrorRate += o.Confidence / float64(max(units, 1))
			if i > 0 && i <= mostAlternatives && o.Confidence >= leastAlternative {
				change.Alternatives = append(change.Alternatives, Alternative{o.Text, rounded(o.Confidence)})
			}
		}
		switch {
		case change.To == change.From || d.Start < changedTo:
		case change.Confidence >= threshold:
			result.Changes, changedTo = append(result.Changes, change), d.End
		case change.Confidence >= leastSuggestion:
			result.Suggestions = append(result.Suggestions, change)
		}
	}
	return result
}
