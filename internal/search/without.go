package search

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Off is a set of variants that are switched off. They are taken out after matching, so that they
// can still be counted, and so that no lesser reading of the same place takes theirs.
type Off map[string]bool

// NewOff takes the variants in any script, and with any marks.
func NewOff(variants []string) (off Off) {
	for _, variant := range variants {
		if off == nil {
			off = Off{}
		}
		off[withoutGaps(match.Normalise(variant))] = true
	}
	return off
}

// Has is given a folded variant.
func (off Off) Has(variant string) bool { return len(off) > 0 && off[withoutGaps(variant)] }

func withoutGaps(folded string) string { return strings.ReplaceAll(folded, string(text.Gap), "") }

// narrow gives what is left of a result without the variants that are off.
func (m Matching) narrow(result match.Result) match.Result {
	isOff := func(found match.Match) bool { return found.Source != match.Literal && m.Off.Has(found.Variant) }
	if len(m.Off) == 0 || !slices.ContainsFunc(result.Matches, isOff) {
		return result
	}
	left := match.Result{Matches: slices.DeleteFunc(result.Matches, isOff), Exact: result.Exact}
	// As in the matcher, each variant counts once towards the page's probability, at its best.
	best := map[string]float64{}
	for _, found := range left.Matches {
		if earlier := best[found.Variant]; found.Probability > earlier {
			left.Probability = 1 - (1-left.Probability)*(1-found.Probability)/(1-earlier)
			best[found.Variant] = found.Probability
		}
		left.Expected += found.Probability
	}
	if m.Mode.Threshold() > 0 && left.Probability < cmp.Or(m.Threshold, m.Mode.Threshold()) {
		return match.Result{}
	}
	return left
}

// VariantName writes a folded variant for showing, in the script of its term. A gap beside a CJK
// character was a mark on the page, and is written as one, since folding would drop a space there.
func VariantName(variant, typed string) string {
	if text.HasCJK(variant) {
		variant = strings.ReplaceAll(variant, string(text.Gap), "·")
	}
	return text.InScriptOf(variant, typed)
}
