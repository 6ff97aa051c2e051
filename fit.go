package ocrsearch

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/ocrsearch/ocrsearch/internal/fit"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Fitting says how fitting the matching weights to an archive went.
type Fitting struct {
	// Documents is how many proofread documents were used; Unknown lists the ids that the archive lacks.
	Documents int      `json:"documents"`
	Unknown   []string `json:"unknown,omitempty"`
	// Misreadings is how many misread CJK terms they gave to learn from.
	Misreadings int `json:"misreadings"`
	// Before and After are the log loss of the shipped CJK weights and of the new ones, on
	// documents kept out of the fitting. Lower is better. Both are 0 if there was too little CJK text.
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	// CJK and Latin say for which text there are new weights.
	CJK   bool `json:"cjk"`
	Latin bool `json:"latin"`
	// Weights is the file for SetWeights, or nil if the shipped weights are as good.
	Weights []byte `json:"-"`
}

// Fit fits the matching weights to the true text of some of the archive's documents, named by ID.
// It changes nothing: SetWeights puts the result to use.
func (a *Archive) Fit(ctx context.Context, truth []ocr.Document) (Fitting, error) {
	v, err := a.view(ctx)
	if err != nil {
		return Fitting{}, err
	}
	var result Fitting
	var pairs []fit.Pair
	for _, doc := range truth {
		if record, err := a.Document(ctx, doc.ID); errors.Is(err, ErrNotFound) {
			result.Unknown = append(result.Unknown, doc.ID)
		} else if err != nil {
			return result, err
		} else {
			pairs = append(pairs, fit.Pair{Read: record.Document, Truth: doc.Text})
		}
	}
	if result.Documents = len(pairs); len(pairs) == 0 {
		return result, fmt.Errorf("%w: no proofread document has the id of one in the archive", ErrInvalid)
	}
	weights, report, err := fit.Adjust(ctx, cmp.Or(v.model, model.Empty()), pairs)
	if err != nil {
		return result, err
	}
	result.Misreadings, result.Before, result.After = report.Misreadings, report.Before, report.After
	if result.CJK, result.Latin = weights.CJK != nil, weights.Latin != nil; result.CJK || result.Latin {
		weights.FittedOn = fmt.Sprintf("the shipped weights, adjusted on %d proofread documents of one archive", len(pairs))
		result.Weights, err = json.Marshal(weights)
	}
	return result, err
}

// SetWeights has the archive search with weights that Fit made, here or in a like archive, and
// mines again. Nil goes back to the shipped ones.
func (a *Archive) SetWeights(ctx context.Context, weights []byte) error {
	if weights != nil {
		if _, err := match.ParseWeights(weights); err != nil {
			return fmt.Errorf("%w: %w", ErrInvalid, err)
		}
	}
	return a.setWeights(ctx, weights)
}
