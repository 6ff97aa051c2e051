package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/correction"
)

// ErrorEstimate is how much of the OCR the corrector holds to be wrong: a share of the characters
// in Chinese, and of the words in English. Errors that leave plausible text go unseen, so it runs low.
type ErrorEstimate struct {
	// Ready is false, and the rest empty, while the estimate is being worked out.
	Ready bool    `json:"ready"`
	Rate  float64 `json:"rate"`
	// Checked is how many of the Documents were read: all, or an even sample of a large archive.
	Documents int `json:"documents"`
	Checked   int `json:"checked"`
	// Worst is the worst of those checked, worst first.
	Worst []DocumentErrors `json:"worst"`
}

// DocumentErrors is one document's part in an ErrorEstimate.
type DocumentErrors struct {
	ID    string  `json:"id"`
	Title string  `json:"title,omitempty"`
	Rate  float64 `json:"rate"`
}

const (
	mostChecked = 5000
	// shortestRanked keeps a caption with one odd word from heading the list.
	shortestRanked = 30
)

// estimation is the work on an ErrorEstimate. Its results may be read once done is closed.
type estimation struct {
	done     chan struct{}
	estimate ErrorEstimate
	err      error
}

// EstimateErrors gives the archive's error rate and up to worst of its worst documents. It never
// waits: the first call starts the work, and the learning that the other corrections need.
func (a *Archive) EstimateErrors(ctx context.Context, worst int) (ErrorEstimate, error) {
	l, err := a.startLearning(ctx, correction.Auto)
	if err != nil {
		return ErrorEstimate{}, err
	}
	e := &estimation{done: make(chan struct{})}
	if l.estimation.CompareAndSwap(nil, e) {
		a.upkeep.spawn(func(ctx context.Context) {
			defer close(e.done)
			e.estimate, e.err = a.estimateErrors(ctx)
		})
	} else if e = l.estimation.Load(); e == nil {
		return ErrorEstimate{}, nil
	}
	select {
	case <-e.done:
	default:
		return ErrorEstimate{}, nil
	}
	if e.err != nil {
		l.estimation.CompareAndSwap(e, nil)
		return ErrorEstimate{}, e.err
	}
	estimate := e.estimate
	estimate.Worst = append([]DocumentErrors{}, estimate.Worst[:min(max(worst, 0), len(estimate.Worst))]...)
	return estimate, nil
}

func (a *Archive) estimateErrors(ctx context.Context) (ErrorEstimate, error) {
	l, err := a.learnt(ctx, correction.Auto)
	if err != nil {
		return ErrorEstimate{}, err
	}
	counts, err := a.store.Counts(ctx)
	if err != nil {
		return ErrorEstimate{}, err
	}
	estimate, every, length := ErrorEstimate{Ready: true}, 1+int(counts.Documents)/mostChecked, 0.0
	for record, err := range a.Documents(ctx) {
		if err != nil {
			return ErrorEstimate{}, err
		}
		if estimate.Documents++; (estimate.Documents-1)%every != 0 {
			continue
		}
		result, err := l.result(ctx, record.Document)
		if errors.Is(err, correction.ErrCandidates) {
			continue
		} else if err != nil {
			return ErrorEstimate{}, err
		}
		n := utf8.RuneCountInString(record.Text)
		estimate.Checked, estimate.Rate, length = estimate.Checked+1, estimate.Rate+result.ErrorRate*float64(n), length+float64(n)
		if n >= shortestRanked && result.ErrorRate > 0 {
			estimate.Worst = append(estimate.Worst, DocumentErrors{record.ID, record.Title, result.ErrorRate})
		}
	}
	estimate.Rate /= max(length, 1)
	slices.SortStableFunc(estimate.Worst, func(a, b DocumentErrors) int { return cmp.Compare(b.Rate, a.Rate) })
	return estimate, nil
}
