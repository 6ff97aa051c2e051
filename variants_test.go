package ocrsearch

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// repeatingPages gives, for each term, that many pages that repeat it.
func repeatingPages(counts map[string]int) (documents []ocr.Document) {
	for term, count := range counts {
		for i := range count {
			documents = append(documents, doc(fmt.Sprint(term, i), term+"。"+term+"。"))
		}
	}
	return documents
}

func variantRow(t *testing.T, a *Archive, query VariantQuery, term, variant string) Variant {
	t.Helper()
	rows, _, err := a.Variants(t.Context(), query)
	check(t, err)
	at := slices.IndexFunc(rows, func(row Variant) bool { return row.Term == term && row.Variant == variant })
	if at < 0 {
		t.Fatalf("%+v does not list %s for %s: %+v", query, variant, term, rows)
	}
	return rows[at]
}

func nineColumns(v Variant) string {
	return fmt.Sprintln(v.Term, v.TermDocuments, v.Variant, v.VariantDocuments, v.Meant, v.Read, v.Pairs, v.Missed, v.TermMissed)
}

func TestVariantsHaveTsengsNineColumns(t *testing.T) {
	a := newArchive(t, append(repeatingPages(map[string]int{"解放台湾": 6, "解放台渴": 2, "解放台溜": 1}),
		doc("both", "解放台湾，解放台渴"), doc("two variants", "解放台渴，解放台溜"))...)
	for _, term := range []string{"", "解放台湾", "解放台渴"} {
		row := variantRow(t, a, VariantQuery{Term: term}, "解放台湾", "解放台渴")
		if got := nineColumns(row); got != "解放台湾 7 解放台渴 4 湾 渴 1 3 4\n" || row.Source != "clusters" {
			t.Errorf("asked for %q: got %+v", term, row)
		}
	}
	variantRow(t, a, VariantQuery{Term: "解放臺灣"}, "解放臺灣", "解放臺渴")
	if rows, _, _ := a.Variants(t.Context(), VariantQuery{Term: "解放台渴"}); rows[0].Term != "解放台湾" {
		t.Errorf("a misreading's first row is %+v", rows[0])
	}

	confusions, total, err := a.Confusions(t.Context(), ConfusionQuery{Character: "灣", ByPairs: true})
	check(t, err)
	if total != len(confusions) || !slices.ContainsFunc(confusions, func(c Confusion) bool {
		return c.Meant == "灣" && c.Read == "渴" && c.Pairs == 1 && len(c.Examples) > 0
	}) {
		t.Errorf("got the confusions %+v", confusions)
	}
}

func TestVariantsOfARareTermAreFoundAfresh(t *testing.T) {
	a := newArchive(t, doc("a", "Tbe governrnent has opcned the railway."), doc("b", "The railway is open."))
	if row := variantRow(t, a, VariantQuery{Term: "Government"}, "government", "governrnent"); row.Probability < 0.5 ||
		row.Meant != "m" || row.Read != "rn" || row.TermDocuments != 0 || row.Missed != 1 {
		t.Errorf("got %+v", row)
	}
}

func TestVariantsShowDecisions(t *testing.T) {
	a := newArchive(t, append(repeatingPages(map[string]int{"漁業合作社": 5, "漁業台作社": 3, "漁業含作社": 1}), doc("odd", "漁會"))...)
	must(a.Decide(t.Context(), "test", Decision{Term: "渔业合作社", Variant: "渔业台作社", Verdict: Rejected}, Decision{Term: "漁業合作社", Variant: "漁會", Verdict: Accepted}))(t)
	for _, term := range []string{"", "漁業合作社"} {
		if row := variantRow(t, a, VariantQuery{Term: term, Status: VariantsAccepted}, "漁業合作社", "漁會"); row.Source != "staff" || row.TermDocuments != 5 || row.Missed != 1 {
			t.Errorf("got %+v", row)
		}
		if rows, total, _ := a.Variants(t.Context(), VariantQuery{Term: term, Status: VariantsRejected}); total != 1 || rows[0].Decision.Author != "test" || rows[0].Missed != 3 {
			t.Errorf("got the rejected %+v", rows)
		}
		if row := variantRow(t, a, VariantQuery{Term: term, Status: VariantsUndecided}, "漁業合作社", "漁業含作社"); row.Decision != nil {
			t.Errorf("got %+v", row)
		}
	}

	all, total, err := a.Variants(t.Context(), VariantQuery{})
	check(t, err)
	for offset := range total + 1 {
		page, pageTotal, _ := a.Variants(t.Context(), VariantQuery{Offset: offset, Limit: 1})
		if pageTotal != total || len(page) != min(1, total-offset) || len(page) == 1 && nineColumns(page[0]) != nineColumns(all[offset]) {
			t.Errorf("at %d of %d: got %+v", offset, total, page)
		}
	}
}

func TestVariantsThatTheCleanTextDrops(t *testing.T) {
	clean := filepath.Join(t.TempDir(), "clean.txt")
	check(t, os.WriteFile(clean, []byte("报纸谈到中苏关系的发展。"), 0o600))
	a := openArchive(t, t.TempDir(), Options{Create: true})
	must(a.Add(t.Context(), ImportOptions{Clean: []string{clean}}, repeatingPages(map[string]int{"中日关系": 5, "中苏关系": 3, "美苏冲突": 4, "美日冲突": 2})...))(t)
	if rows, _, _ := a.Variants(t.Context(), VariantQuery{}); slices.ContainsFunc(rows, func(row Variant) bool { return row.Clustered }) {
		t.Errorf("got %+v", rows)
	}
	for term, variant := range map[string]string{"中日关系": "中苏关系", "美苏冲突": "美日冲突"} {
		if row := variantRow(t, a, VariantQuery{Term: term, Dropped: true}, term, variant); row.Dropped == "" || row.Clustered {
			t.Errorf("got %+v", row)
		}
	}
}

func TestVariantsOfAnEmptyArchiveAndBadQueries(t *testing.T) {
	a := newArchive(t)
	if rows, total, err := a.Variants(t.Context(), VariantQuery{Term: "港口", Dropped: true}); rows == nil || total != 0 || err != nil {
		t.Errorf("got %v, %d, %v", rows, total, err)
	}
	for _, query := range []VariantQuery{{Term: "，"}, {Status: "maybe"}, {Offset: -1}, {Term: string(slices.Repeat([]rune("港"), 300))}} {
		_, _, err := a.Variants(t.Context(), query)
		wantError(t, err, ErrInvalid)
	}
	_, _, err := a.Confusions(t.Context(), ConfusionQuery{Character: "?"})
	wantError(t, err, ErrInvalid)
}
