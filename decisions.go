package ocrsearch

import (
	"context"
)

// Decide stores decisions as one action. The next search follows them, in any process, and no
// mining or import changes them. To add a variant by hand, accept it.
func (a *Archive) Decide(ctx context.Context, author string, decisions ...Decision) (Action, error) {
	return a.store.Decide(ctx, author, decisions)
}

// SwapCentre says that mining had a pair the wrong way round: the variant is the real term, and the
// term its misreading. Variants that staff had accepted for the term move to the new centre.
func (a *Archive) SwapCentre(ctx context.Context, author, term, variant string) (Action, error) {
	swapped := Decision{Term: term, Variant: variant, Verdict: Rejected}
	if err := swapped.Validate(); err != nil {
		return Action{}, err
	}
	inForce, err := a.store.Decisions(ctx)
	if err != nil {
		return Action{}, err
	}
	decisions := []Decision{swapped, {Term: variant, Variant: term, Verdict: Accepted}}
	oldCentre, newCentre := swapped.Folded()
	for _, d := range inForce {
		if itsTerm, itsVariant := d.Folded(); itsTerm == oldCentre && itsVariant != newCentre && d.Verdict == Accepted {
			decisions = append(decisions,
				Decision{Term: d.Term, Variant: d.Variant, Verdict: Undecided},
				Decision{Term: variant, Variant: d.Variant, Verdict: Accepted, Note: d.Note})
		}
	}
	return a.store.Decide(ctx, author, decisions)
}

// Decisions lists the decisions in force, by term and variant.
func (a *Archive) Decisions(ctx context.Context) ([]Decision, error) {
	return a.store.Decisions(ctx)
}
