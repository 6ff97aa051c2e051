// Package mine learns a model from a collection's own text, with no ground truth.
package mine

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/internal/cluster"
	"github.com/ocrsearch/ocrsearch/internal/latin"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Source gives the text of each document, unfolded.
type Source func(ctx context.Context, visit func(text string) error) error

// Options shape a mining run. The zero value is fine.
type Options struct {
	// Mark is kept in the model, for the caller to know later what was mined.
	Mark string
	// Clean is text known to be right. It may be nil.
	Clean Source
	// Weights, if set, are the collection's own. The model keeps them.
	Weights *model.Weights
	// Memory is about the most bytes that mining may hold; 0 means DefaultMemory. A collection too
	// large for it is sampled.
	Memory int64
	// SkipVariants saves the time of listing common terms' variants, which search does not need.
	SkipVariants bool
	// Progress, if set, is told as each stage begins.
	Progress func(stage string)
}

// DefaultMemory is enough for some 100,000 newspaper clippings without sampling.
const DefaultMemory = 2 << 30

const (
	// Mining holds about this much whatever it reads, and this much more for each character.
	fixedBytes, bytesPerCharacter = 40 << 20, 48
	// Whatever the budget, this many characters are read.
	minCharacters = 200_000
	// Confusions are learnt from no more characters than this: more would add time, and little else.
	studiedCharacters = 4_000_000
)

func (o Options) mostCharacters() int {
	return max(minCharacters, int((cmp.Or(o.Memory, DefaultMemory)-fixedBytes)/bytesPerCharacter))
}

func (o Options) begin(stage string) {
	if o.Progress != nil {
		o.Progress(stage)
	}
}

// Mine reads the whole collection, once. The same documents give the same model, in any order.
func Mine(ctx context.Context, all Source, options Options) (*model.Model, error) {
	options.begin("reading")
	s, err := readSample(ctx, all, 1, options.mostCharacters())
	if err != nil {
		return nil, err
	}
	parts := model.Empty().Parts
	parts.Sampled, parts.Studied = s.share, s.shareOf(s.first(studiedCharacters))
	return extend(ctx, parts, s, options, true)
}

// Update gives a model that also knows the added documents, and leaves old as it is. It reads only
// those, unless the collection has by now grown by half, when it mines all of it again. Deleted and
// replaced text stays counted until then.
func Update(ctx context.Context, old *model.Model, added, all Source, options Options) (*model.Model, error) {
	if old == nil {
		return Mine(ctx, all, options)
	}
	options.begin("reading")
	s, err := readSample(ctx, added, old.Sampled, options.mostCharacters())
	if err != nil {
		return nil, err
	}
	if 3*(old.Added+s.documents) > old.Documents+s.documents || 2*s.characters > old.Characters {
		return Mine(ctx, all, options)
	}
	parts := old.Parts
	parts.Added, parts.Counts = parts.Added+s.documents, parts.Counts.Clone(countCharacters(s.kept))
	return extend(ctx, parts, s, options, false)
}

// extend adds a sample to the parts of a model. Their counts are its own to change.
func extend(ctx context.Context, parts model.Parts, s *sample, options Options, fresh bool) (*model.Model, error) {
	parts.Mark, parts.Weights = options.Mark, options.Weights
	parts.Documents, parts.Characters = parts.Documents+s.documents, parts.Characters+s.characters
	clean := foldedSource(options.Clean)

	options.begin("repeats and clusters")
	group, groupCtx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		isWord := func(folded string) bool { return lexicon.ChineseProbability(folded) > 0 }
		if parts.Tseng, err = parts.Tseng.Update(groupCtx, s.texts, cluster.Options{Clean: clean, IsWord: isWord}); err == nil {
			parts.Taghva, err = parts.Taghva.Update(groupCtx, s.texts, latin.Options{Clean: clean})
		}
		return err
	})
	group.Go(func() error {
		if err := count(groupCtx, parts.Counts, s.texts); err != nil || !fresh {
			return err
		}
		if err := countClean(groupCtx, parts.Counts, clean, options.mostCharacters()/2); err != nil {
			return err
		}
		parts.Counts = parts.Counts.Clone(0)
		return nil
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if passages := passagesOf(s.below(parts.Studied)); len(passages) > 0 {
		options.begin("confusions")
		if len(parts.Fillers) == 0 {
			parts.Fillers = ngram.NewFillers(parts.Counts)
		}
		var err error
		if parts.Table, err = (student{counts: parts.Counts, fillers: parts.Fillers, earlier: parts.Table}).learn(ctx, passages); err != nil {
			return nil, err
		}
	}
	parts.ErrorRate = errorRate(parts)
	if options.SkipVariants {
		return model.New(parts), nil
	}
	options.begin("variants")
	terms, err := listVariants(ctx, model.New(parts), s, options.mostCharacters()/4)
	if err != nil {
		return nil, err
	}
	parts.Terms = terms
	return model.New(parts), nil
}

// errorRate weighs the two scripts' rates by how much there is of each.
func errorRate(parts model.Parts) float64 {
	cjk := parts.Table.Characters() / parts.Studied / float64(max(1, parts.Characters))
	// Punctuation is a tenth of Chinese text.
	cjk = min(1, cjk/0.85)
	return cjk*model.CJKErrorRate(parts.Table) + (1-cjk)*parts.Taghva.ErrorRate()
}

func foldedSource(source Source) cluster.Source {
	if source == nil {
		return nil
	}
	return func(ctx context.Context, visit func(string) error) error {
		return source(ctx, func(unfolded string) error { return visit(text.Fold(unfolded)) })
	}
}

func count(ctx context.Context, counts *ngram.Counts, texts cluster.Source) error {
	var symbols []ngram.Symbol
	return texts(ctx, func(folded string) error {
		if text.HasCJK(folded) {
			symbols = ngram.AppendSymbols(symbols[:0], folded)
			for passage := range ngram.Passages(symbols) {
				counts.Add(passage)
			}
		}
		return nil
	})
}

// countClean lets the first so many characters of clean text speak for real words, as other pages do.
func countClean(ctx context.Context, counts *ngram.Counts, clean cluster.Source, characters int) error {
	if clean == nil {
		return nil
	}
	most := counts.Length() + characters
	return count(ctx, counts, func(ctx context.Context, visit func(string) error) error {
		return clean(ctx, func(folded string) error {
			if counts.Length() >= most {
				return nil
			}
			return visit(folded)
		})
	})
}
