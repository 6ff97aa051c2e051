package match

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/latin"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/model"
)

// shippedWeights were written by `ocrsearch fit`, and say what they were fitted on.
//
//go:embed weights.json
var shippedWeights []byte

var shipped = sync.OnceValue(func() *model.Weights {
	var weights model.Weights
	if err := json.Unmarshal(shippedWeights, &weights); err != nil {
		panic("match: the embedded weights are damaged: " + err.Error())
	}
	return &weights
})

// ShippedWeights are those that a collection is searched with unless it has its own. The caller must not change them.
func ShippedWeights() *model.Weights { return shipped() }

// ErrWeights is returned for weights that this version did not fit.
var ErrWeights = errors.New("not weights of this version; run `ocrsearch fit` again")

// ParseWeights reads what `fit` wrote.
func ParseWeights(data []byte) (*model.Weights, error) {
	var w model.Weights
	if err := json.Unmarshal(data, &w); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrWeights, err)
	}
	_, latinErr := (*latin.Table)(nil).Compile(context.Background(), "", latin.Search{Weights: w.Latin})
	if w.CJK == nil && w.Latin == nil || w.CJK != nil && !w.CJK.Fits(FeatureNames()) || latinErr != nil {
		return nil, ErrWeights
	}
	return &w, nil
}

func networkOf(m *model.Model) *logit.Network {
	if m.Weights != nil && m.Weights.CJK.Fits(FeatureNames()) {
		return m.Weights.CJK
	}
	return shipped().CJK
}
