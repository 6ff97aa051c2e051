package reading

import (
	"encoding/json"
	"fmt"

	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Judge gives the probability that a proposed change is right. It must be safe for concurrent use.
// In the product it is a fitted network; the fitting command puts itself between to collect examples.
type Judge func(Case) float64

// Case is one proposed change, with the evidence for it. Features is reused after the call.
type Case struct {
	Document *ocr.Document
	Span     ocr.Span
	// To is folded.
	To       string
	Features []float32
}

// Weights is a fitted network as it is stored.
type Weights struct {
	FittedOn string         `json:"fitted_on"`
	Network  *logit.Network `json:"network"`
}

// ParseJudge reads stored weights, which must be for these features.
func ParseJudge(data []byte, features []string) (Judge, error) {
	var w Weights
	if err := json.Unmarshal(data, &w); err != nil {
		return nil, fmt.Errorf("reading the correction weights: %w", err)
	}
	if w.Network == nil || !w.Network.Fits(features) {
		return nil, fmt.Errorf("the correction weights are for other features: fit them again (docs/correcting.md)")
	}
	return func(c Case) float64 { return w.Network.Probability(c.Features) }, nil
}
