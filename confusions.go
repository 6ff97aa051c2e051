package ocrsearch

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// Confusion is one thing read for another: a character, or up to two letters.
type Confusion struct {
	// Meant is empty for what the engine adds, and Read for what it loses.
	Meant string `json:"meant"`
	Read  string `json:"read"`
	// Pairs is the number of mined pairs of terms that differ so, which is Tseng's count.
	Pairs int `json:"pairs"`
	// Count is the estimated number of places where it happened.
	Count int `json:"count"`
	// Examples are a few of the commonest pairs that show it, none of them rejected by staff.
	Examples []VariantPair `json:"examples"`
}

// VariantPair is a term and a misreading of it.
type VariantPair struct {
	Term    string `json:"term"`
	Variant string `json:"variant"`
}

// ConfusionQuery selects confusions. The zero value selects all.
type ConfusionQuery struct {
	// Character gives the confusions that have it, or these letters, on either side.
	Character string
	// ByPairs orders them by Pairs, as Tseng's table does, and not by Count.
	ByPairs bool
	// Limit is 0 for no limit.
	Offset, Limit int
}

const confusionExamples = 3

// Confusions lists the confusion table, the commonest first, and says how long it is.
func (a *Archive) Confusions(ctx context.Context, query ConfusionQuery) (rows []Confusion, total int, err error) {
	sought := match.Normalise(query.Character)
	if sought == "" && strings.TrimSpace(query.Character) != "" {
		return nil, 0, store.Errorf(ErrInvalid, "%.40q has no character or letter to look up", query.Character)
	} else if err := validWindow(query.Offset, query.Limit); err != nil {
		return nil, 0, err
	}
	v, err := a.view(ctx)
	if err != nil {
		return nil, 0, err
	}
	for _, c := range v.model.Confusions() {
		if sought == "" || c.Meant == sought || c.Read == sought {
			rows = append(rows, Confusion{Meant: c.Meant, Read: c.Read, Pairs: c.Pairs, Count: c.Count, Examples: []VariantPair{}})
		}
	}
	slices.SortStableFunc(rows, func(a, b Confusion) int {
		if query.ByPairs && a.Pairs != b.Pairs {
			return cmp.Compare(b.Pairs, a.Pairs)
		}
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(b.Pairs, a.Pairs))
	})
	total, rows = len(rows), windowOf(rows, query.Offset, query.Limit)
	addExamples(rows, v)
	var shown []*string
	for i := range rows {
		shown = append(shown, &rows[i].Meant, &rows[i].Read)
		for j := range rows[i].Examples {
			shown = append(shown, &rows[i].Examples[j].Term, &rows[i].Examples[j].Variant)
		}
	}
	return rows, total, variantSurvey{a, v}.unfold(ctx, query.Character, shown)
}

func addExamples(rows []Confusion, v *view) {
	showing := make(map[[2]string][]model.Variant, len(rows))
	for _, row := range rows {
		showing[[2]string{row.Meant, row.Read}] = nil
	}
	for _, variant := range v.model.Variants() {
		key := [2]string{variant.Meant, variant.Read}
		if others, wanted := showing[key]; wanted && !slices.Contains(v.decisions.of(variant.Term), match.Decision{Variant: variant.Text}) {
			showing[key] = append(others, variant)
		}
	}
	for i, row := range rows {
		variants := showing[[2]string{row.Meant, row.Read}]
		slices.SortStableFunc(variants, func(a, b model.Variant) int { return cmp.Compare(b.Documents, a.Documents) })
		for _, variant := range variants[:min(len(variants), confusionExamples)] {
			rows[i].Examples = append(rows[i].Examples, VariantPair{variant.Term, variant.Text})
		}
	}
}
