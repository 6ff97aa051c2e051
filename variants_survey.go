package ocrsearch

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// variantSurvey finds and counts variants in the OCR as it is now.
type variantSurvey struct {
	archive *Archive
	view    *view
}

// pages visits the OCR of the documents that a probe selects: the first n, or with 0 all.
func (s variantSurvey) pages(ctx context.Context, p probe.Probe, n int, visit func(key int64, ocr string)) error {
	var keys []int64
	var note indexer.Visit = func(key int64, _ []byte) error { keys = append(keys, key); return nil }
	var err error
	if n > 0 {
		err = s.view.engine.First(ctx, p, n, note)
	} else {
		err = s.view.engine.Scan(ctx, p, note)
	}
	if err != nil {
		return explainEngine(err)
	}
	slices.Sort(keys)
	for batch := range slices.Chunk(keys, 100) {
		texts, err := s.archive.store.Texts(ctx, batch)
		if err != nil {
			return err
		}
		for _, key := range batch {
			if t, ok := texts[key]; ok {
				visit(key, t.Text)
			}
		}
	}
	return nil
}

func (s variantSurvey) compile(ctx context.Context, term string, mode match.Mode) (*match.Term, error) {
	sample := func(ctx context.Context, p probe.Probe, n int, visit func(match.Page)) error {
		return s.pages(ctx, p, n, func(_ int64, ocr string) { visit(match.Page{Text: text.Fold(ocr)}) })
	}
	compiled, err := match.Compile(ctx, s.view.model, term, match.Options{Mode: mode, Sample: sample})
	if errors.Is(err, match.ErrLongTerm) {
		err = store.Errorf(ErrInvalid, "%w", err)
	}
	return compiled, err
}

// holders gives the documents that hold a folded string exactly.
func (s variantSurvey) holders(ctx context.Context, folded string) (map[int64]bool, error) {
	exact, err := s.compile(ctx, folded, match.Exact)
	if err != nil {
		return nil, err
	}
	keys := map[int64]bool{}
	return keys, s.pages(ctx, exact.Probe(), 0, func(key int64, ocr string) {
		if exact.Find(match.Page{Text: text.Fold(ocr)}).Exact {
			keys[key] = true
		}
	})
}

// discover adds to the rows the term's variants that the clusters and broad modes find.
func (s variantSurvey) discover(ctx context.Context, term string, rows []Variant) ([]Variant, error) {
	clusters, err := s.compile(ctx, term, match.Clusters)
	if err != nil {
		return nil, err
	}
	broad, err := s.compile(ctx, term, match.Broad)
	if err != nil {
		return nil, err
	}
	clustered, sums := map[string]bool{}, map[string]float64{}
	err = s.pages(ctx, probe.Any(clusters.Probe(), broad.Probe()), 0, func(_ int64, ocr string) {
		page, best := match.Page{Text: text.Fold(ocr)}, map[string]float64{}
		for _, m := range clusters.Find(page).Matches {
			clustered[m.Variant], best[m.Variant] = true, 0
		}
		for _, m := range broad.Find(page).Matches {
			best[m.Variant] = max(best[m.Variant], m.Probability)
		}
		for variant, probability := range best {
			sums[variant] += probability
		}
	})
	if err != nil {
		return nil, err
	}
	delete(sums, term)
	for _, row := range rows {
		if row.Term == term && (row.Probability > 0 || row.Dropped != "") {
			delete(sums, row.Variant)
		}
	}
	for variant, sum := range sums {
		// A guess may take in punctuation at its edge, which no decision could name.
		if match.Normalise(variant) != variant {
			continue
		}
		holders, err := s.holders(ctx, variant)
		if err != nil {
			return nil, err
		}
		probability := min(1, sum/float64(max(1, len(holders))))
		if i := slices.IndexFunc(rows, func(row Variant) bool { return row.Term == term && row.Variant == variant }); i >= 0 {
			rows[i].Probability = probability
		} else if clustered[variant] || probability >= match.Broad.Threshold() {
			rows = append(rows, Variant{Term: term, Variant: variant, Source: minedBy(clustered[variant]), Clustered: clustered[variant], Probability: probability})
		}
	}
	return rows, nil
}

// recount fills in the columns of the chosen rows.
func (s variantSurvey) recount(ctx context.Context, rows []Variant, chosen func(Variant) bool) error {
	byTerm := map[string][]*Variant{}
	for i, row := range rows {
		if chosen(row) {
			byTerm[row.Term] = append(byTerm[row.Term], &rows[i])
		}
	}
	if len(byTerm) == 0 {
		return nil
	}
	pairs := map[[2]string]int{}
	for _, c := range s.view.model.Confusions() {
		pairs[[2]string{c.Meant, c.Read}] = c.Pairs
	}
	for term, itsRows := range byTerm {
		exact, err := s.holders(ctx, term)
		if err != nil {
			return err
		}
		missed := map[int64]bool{}
		for _, row := range itsRows {
			holders, err := s.holders(ctx, row.Variant)
			if err != nil {
				return err
			}
			row.TermDocuments, row.VariantDocuments, row.Missed = len(exact), len(holders), 0
			for key := range holders {
				if !exact[key] {
					if row.Missed++; row.Dropped == "" {
						missed[key] = true
					}
				}
			}
			if row.Meant+row.Read == "" {
				row.describe(match.Explain(s.view.model, term, row.Variant), pairs)
			}
		}
		for _, row := range itsRows {
			row.TermMissed = len(missed)
		}
	}
	return nil
}

// describe fills in where the two differ. Of several confusions, the rarest gives Pairs.
func (row *Variant) describe(edits []match.Edit, pairs map[[2]string]int) {
	var meant, read []string
	for i, e := range edits {
		meant, read = append(meant, e.Meant), append(read, e.Read)
		if count := pairs[[2]string{e.Meant, e.Read}]; i == 0 || count < row.Pairs {
			row.Pairs = count
		}
	}
	row.Meant, row.Read = strings.Join(meant, ","), strings.Join(read, ",")
}

// unfold rewrites folded strings in the script of what was typed. Where that shows none, the
// archive's first pages do.
func (s variantSurvey) unfold(ctx context.Context, typed string, folded []*string) error {
	var all []string
	for _, f := range folded {
		all = append(all, *f)
	}
	joined := strings.Join(all, "\n")
	if !text.HasCJK(joined) {
		return nil
	}
	sample := typed
	if !text.IsTraditional(typed) && text.InScriptOf(typed, "體") == typed {
		var first strings.Builder
		err := s.pages(ctx, probe.Everything(), 20, func(_ int64, ocr string) { first.WriteString(ocr[:min(len(ocr), 3000)]) })
		if err != nil {
			return err
		}
		// One character that tells the script, so that a stray form on those pages is not copied.
		if text.IsTraditional(first.String()) {
			sample += "體"
		}
	}
	for i, written := range strings.Split(text.InScriptOf(joined, sample), "\n") {
		*folded[i] = written
	}
	return nil
}
