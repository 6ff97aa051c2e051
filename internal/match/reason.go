package match

import (
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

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

// Explain lists the differences between a folded term and a variant of it.
func Explain(m *model.Model, term, variant string) []Edit {
	var edits []Edit
	if !text.HasCJK(term) {
		for _, edit := range m.Latin().Explain(term, variant) {
			edits = append(edits, Edit(edit))
		}
		return edits
	}
	meant, read := []rune(term), []rune(variant)
	slip, grown := cheapestSlip(meant, read), len(read)-len(meant)
	for k := 0; k <= len(meant); k++ {
		at := k
		if k == slip && grown != 0 {
			edits = append(edits, Edit{Meant: string(meant[k : k+max(0, -grown)]), Read: string(read[k : k+max(0, grown)])})
			k += max(0, -grown)
		}
		if k >= slip {
			at = k + grown
		}
		if k < len(meant) && meant[k] != read[at] {
			count := max(m.Places(meant[k], read[at]), m.Clusters().Confusion(meant[k], read[at]))
			edits = append(edits, Edit{string(meant[k]), string(read[at]), count, glyph.Likeness(meant[k], read[at]) >= lookAlike})
		}
	}
	return edits
}

// cheapestSlip is where a run of characters lost or added leaves the fewest others wrong.
func cheapestSlip(meant, read []rune) int {
	short, long := meant, read
	if len(short) > len(long) {
		short, long = long, short
	}
	best, wrong, least := 0, 0, 0
	for k := range short {
		if short[k] != long[k] {
			wrong++
		}
		if short[k] != long[k+len(long)-len(short)] {
			wrong--
		}
		if wrong <= least {
			best, least = k+1, wrong
		}
	}
	return best
}
