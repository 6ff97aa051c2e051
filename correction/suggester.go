package correction

import "context"

// Suggester knows a large body of text, as a search engine does. It must be safe for concurrent use.
type Suggester interface {
	// Ask looks a short phrase up.
	Ask(ctx context.Context, phrase string) (Answer, error)
}

// Answer is what a Suggester knows of a phrase.
type Answer struct {
	// Hits is how many documents hold the phrase.
	Hits int `json:"hits"`
	// Suggestion is its "did you mean", or empty.
	Suggestion string `json:"suggestion,omitempty"`
}
