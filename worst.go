package ocrsearch

import (
	"cmp"
	"context"
	"slices"
	"unicode/utf8"
	"weak"

	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// MaxWorstDocuments is the most that WorstDocuments lists.
	MaxWorstDocuments = 200
	// A shorter document says too little: one odd word would put it first.
	minRatedCharacters = 30
)

// RatedDocument is a document with the estimated share of its characters that were misread. The
// estimate ranks documents well, but is drawn toward the archive's own rate.
type RatedDocument struct {
	ID        string  `json:"id"`
	Title     string  `json:"title,omitempty"`
	Date      string  `json:"date,omitempty"`
	ErrorRate float64 `json:"error_rate"`
	// Corrected says that it has corrections. The rate is still that of the OCR.
	Corrected bool `json:"corrected"`
}

// WorstDocuments lists up to n documents whose OCR looks worst, worst first.
//
// The first call after a mining reads all the text. That goes on if the call is cancelled, so a
// caller who cannot wait gets the answer by asking again.
func (a *Archive) WorstDocuments(ctx context.Context, n int) ([]RatedDocument, error) {
	v, err := a.view(ctx)
	if err != nil {
		return nil, err
	}
	s := a.surveyOf(v.model)
	select {
	case <-s.done:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if s.err != nil {
		a.survey.CompareAndSwap(s, nil)
		return nil, s.err
	}
	keys := make([]int64, len(s.worst))
	for i, r := range s.worst {
		keys[i] = r.key
	}
	texts, err := a.store.Texts(ctx, keys)
	rated := []RatedDocument{}
	for _, r := range s.worst {
		if t, stands := texts[r.key]; stands && len(rated) < n {
			rated = append(rated, RatedDocument{t.ID, t.Title, t.Date, r.rate, t.Corrected != t.Text})
		}
	}
	return rated, err
}

// survey rates every document by one model. Its results may be read once done is closed.
type survey struct {
	// model is weak, so that a survey does not keep a replaced model in memory.
	model weak.Pointer[model.Model]
	done  chan struct{}
	worst []rating
	err   error
}

type rating struct {
	key  int64
	rate float64
}

func (a *Archive) surveyOf(m *model.Model) *survey {
	for {
		old := a.survey.Load()
		if old != nil && old.model == weak.Make(m) {
			return old
		}
		s := &survey{model: weak.Make(m), done: make(chan struct{})}
		if !a.survey.CompareAndSwap(old, s) {
			continue
		}
		started := a.upkeep.spawn(func(ctx context.Context) {
			defer close(s.done)
			s.err = a.store.Snapshot(ctx, func(snapshot *store.Snapshot) error {
				return snapshot.KeyedTexts(ctx, func(key int64, ocr string) error {
					s.rate(m, key, ocr)
					return nil
				})
			})
			s.trim()
		})
		if !started {
			s.err = context.Canceled
			close(s.done)
		}
		return s
	}
}

func (s *survey) rate(m *model.Model, key int64, ocr string) {
	if utf8.RuneCountInString(ocr) < minRatedCharacters {
		return
	}
	if rate := m.Noise(text.Fold(ocr)); rate > 0 {
		s.worst = append(s.worst, rating{key, rate})
	}
	if len(s.worst) >= 2*MaxWorstDocuments {
		s.trim()
	}
}

func (s *survey) trim() {
	slices.SortStableFunc(s.worst, func(a, b rating) int { return cmp.Compare(b.rate, a.rate) })
	s.worst = s.worst[:min(len(s.worst), MaxWorstDocuments)]
}
