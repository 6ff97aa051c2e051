package ocrsearch

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/cluster"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// Variant is a misreading of a term. Its first nine fields are the columns of the sixth figure of
// Tseng's paper, in order.
type Variant struct {
	Term             string `json:"term"`
	TermDocuments    int    `json:"term_documents"`
	Variant          string `json:"variant"`
	VariantDocuments int    `json:"variant_documents"`
	// Meant and Read are where the two differ. Several places are parted by commas.
	Meant string `json:"meant"`
	Read  string `json:"read"`
	// Pairs is the number of mined pairs of terms that differ in the same way.
	Pairs int `json:"pairs"`
	// Missed counts the documents that hold the variant and not the term.
	Missed int `json:"missed"`
	// TermMissed counts those that hold any of the term's variants and not the term.
	TermMissed int `json:"term_missed"`

	// Source is "clusters" for Tseng's or Taghva's method, else "model" for the one behind the
	// balanced mode, else "staff".
	Source string `json:"source"`
	// Clustered says that the clusters mode searches for it, unless staff reject it.
	Clustered bool `json:"clustered"`
	// Probability is the model's, over the variant's places, or 0 if it gave none.
	Probability float64 `json:"probability,omitempty"`
	// Dropped says why mining takes it for a real word, if it does.
	Dropped string `json:"dropped,omitempty"`
	// Decision is nil while staff have made none.
	Decision *Decision `json:"decision,omitempty"`
}

// stake is the number of missed pages that the variant is expected to recover. The commonest pairs
// that the model does not believe are two real phrases (新发展, 的发展), and would else head the list.
func (v Variant) stake() float64 { return float64(v.Missed) * max(v.Probability, 0.1) }

// VariantStatus selects variants by what staff have decided.
type VariantStatus string

// The statuses. The empty one is VariantsAll.
const (
	VariantsAll       VariantStatus = "all"
	VariantsUndecided VariantStatus = "undecided"
	VariantsAccepted  VariantStatus = "accepted"
	VariantsRejected  VariantStatus = "rejected"
)

// VariantQuery selects variants. The zero value selects all that were mined or decided.
type VariantQuery struct {
	// Term gives that term's variants, and the terms that it is itself a variant of. They are
	// found and counted afresh, so any term will do, however rare.
	Term   string
	Status VariantStatus
	// Dropped also gives the pairs that the clean text or the word list struck out.
	Dropped bool
	// Limit is 0 for no limit.
	Offset, Limit int
}

func (q VariantQuery) validate() error {
	if !slices.Contains([]VariantStatus{"", VariantsAll, VariantsUndecided, VariantsAccepted, VariantsRejected}, q.Status) {
		return store.Errorf(ErrInvalid, "unknown status %.40q: use all, undecided, accepted or rejected", q.Status)
	}
	if strings.TrimSpace(q.Term) != "" && match.Normalise(q.Term) == "" {
		return store.Errorf(ErrInvalid, "%.40q: %w", q.Term, match.ErrEmptyTerm)
	}
	return validWindow(q.Offset, q.Limit)
}

func validWindow(offset, limit int) error {
	if offset < 0 || limit < 0 {
		return store.Errorf(ErrInvalid, "the offset and the limit cannot be negative")
	}
	return nil
}

func windowOf[T any](rows []T, offset, limit int) []T {
	if rows = rows[min(offset, len(rows)):]; limit > 0 {
		rows = rows[:min(limit, len(rows))]
	}
	return append([]T{}, rows...)
}

func (s VariantStatus) holds(d *Decision) bool {
	switch s {
	case VariantsUndecided:
		return d == nil
	case VariantsAccepted:
		return d != nil && d.Verdict == Accepted
	case VariantsRejected:
		return d != nil && d.Verdict == Rejected
	}
	return true
}

// Variants lists variants and says how many there are in all. Those with the most pages at stake,
// which is Missed weighed by Probability, come first. They are written in the script of the
// query's term, or else in that of the archive.
//
// With no term the counts are those of the last mining, and variants that only staff gave come last.
func (a *Archive) Variants(ctx context.Context, query VariantQuery) (rows []Variant, total int, err error) {
	if err := query.validate(); err != nil {
		return nil, 0, err
	}
	v, err := a.view(ctx)
	if err != nil {
		return nil, 0, err
	}
	decisions, err := a.store.Decisions(ctx)
	if err != nil {
		return nil, 0, err
	}
	term, survey := match.Normalise(query.Term), variantSurvey{archive: a, view: v}
	rows = minedVariants(v.model, term, query.Dropped)
	if term != "" {
		if rows, err = survey.discover(ctx, term, rows); err != nil {
			return nil, 0, err
		}
	}
	rows = withDecisions(rows, decisions, term)
	if term != "" {
		if err := survey.recount(ctx, rows, func(row Variant) bool { return row.Term == term || row.Source == "staff" }); err != nil {
			return nil, 0, err
		}
	}
	rows = slices.DeleteFunc(rows, func(row Variant) bool { return !query.Status.holds(row.Decision) })
	slices.SortFunc(rows, func(a, b Variant) int {
		if (a.Variant == term) != (b.Variant == term) {
			// That the term is itself a misreading is the first thing to know.
			if a.Variant == term {
				return -1
			}
			return 1
		}
		if order := cmp.Or(cmp.Compare(b.stake(), a.stake()), cmp.Compare(b.VariantDocuments, a.VariantDocuments)); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Term, b.Term), cmp.Compare(a.Variant, b.Variant))
	})
	total, rows = len(rows), windowOf(rows, query.Offset, query.Limit)
	if term == "" {
		if err := survey.recount(ctx, rows, func(row Variant) bool { return row.Source == "staff" }); err != nil {
			return nil, 0, err
		}
	}
	var shown []*string
	for i := range rows {
		shown = append(shown, &rows[i].Term, &rows[i].Variant, &rows[i].Meant, &rows[i].Read)
	}
	return rows, total, survey.unfold(ctx, query.Term, shown)
}

// minedVariants gives the model's pairs that have the term on either side, or all of them.
func minedVariants(m *model.Model, term string, dropped bool) (rows []Variant) {
	for _, mined := range m.Variants() {
		if term == "" || mined.Term == term || mined.Text == term {
			rows = append(rows, Variant{
				Term: mined.Term, TermDocuments: mined.TermDocuments, Variant: mined.Text, VariantDocuments: mined.Documents,
				Meant: mined.Meant, Read: mined.Read, Pairs: mined.Pairs, Missed: mined.Missed, TermMissed: mined.TermMissed,
				Source: minedBy(mined.Clustered), Clustered: mined.Clustered, Probability: mined.Probability,
			})
		}
	}
	if !dropped {
		return rows
	}
	// The model may believe in a pair that the clusters dropped; it is then listed once, as the model's.
	listed := make(map[[2]string]bool, len(rows))
	for _, row := range rows {
		listed[[2]string{row.Term, row.Variant}] = true
	}
	for c := range m.Clusters().All() {
		if c.Dropped != cluster.Kept && (term == "" || c.Term == term || c.Variant == term) && !listed[[2]string{c.Term, c.Variant}] {
			rows = append(rows, Variant{
				Term: c.Term, TermDocuments: c.TermDocuments, Variant: c.Variant, VariantDocuments: c.VariantDocuments,
				Meant: string(c.Right), Read: string(c.Wrong), Pairs: c.Confusions, Missed: c.Missed, TermMissed: c.TermMissed,
				Source: minedBy(true), Dropped: c.Dropped.String(),
			})
		}
	}
	return rows
}

func minedBy(clustered bool) string {
	if clustered {
		return "clusters"
	}
	return "model"
}

// withDecisions marks the rows that staff have decided, and adds those that only staff have given.
func withDecisions(rows []Variant, decisions []Decision, sought string) []Variant {
	left := make(map[[2]string]*Decision, len(decisions))
	for i, d := range decisions {
		if term, variant := d.Folded(); sought == "" || term == sought || variant == sought {
			left[[2]string{term, variant}] = &decisions[i]
		}
	}
	for i := range rows {
		pair := [2]string{rows[i].Term, rows[i].Variant}
		rows[i].Decision = left[pair]
		delete(left, pair)
	}
	for pair, d := range left {
		rows = append(rows, Variant{Term: pair[0], Variant: pair[1], Source: "staff", Decision: d})
	}
	return rows
}
