package match

// Edit is one difference between a term and a variant, in folded text.
type Edit struct {
	// Meant is empty for an added character, and Read for a lost one. Read is " " for punctuation.
	Meant, Read string
	// Count is how often the collection shows this confusion; it may be 0.
	Count int
	// LookAlike reports that the two have much the same shape.
	LookAlike bool
}

// Reason is why a match was believed. A guess whose edits are neither counted nor look-alikes
// rests on its context: the passage reads better with the term put in.
type Reason struct {
	Source Source
	Edits  []Edit
}

// Reason explains a match of this term.
func (t *Term) Reason(m Match) Reason {
	if m.Source == Literal {
		return Reason{}
	}
	return Reason{m.Source, Explain(t.model, t.exact.text, m.Variant)}
}
