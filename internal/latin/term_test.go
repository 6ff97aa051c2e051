package latin

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

func TestWhatIsFoundAndWhatStaysOut(t *testing.T) {
	cases := []struct{ term, stands, variant string }{
		{"government", "governrnent", "governrnent"},
		{"government", "govemment", "govemment"},
		{"government", "gov-\nernmcnt", "governmcnt"},
		{"locomotive", "locomtive", "locomtive"},
		{"locomotive", "locomoitive", "locomoitive"},
		{"breakwater", "brcakvvatcr", "brcakvvatcr"},
		{"passengers", "pass engers", "pass engers"},
		{"passengers", "pas'engers", "pas engers"},
		{"passengers", "passen gcrs", "passen gcrs"},
		{"harbour", "H A R B O U R", "h a r b o u r"},
		{"timetable", "thetimetable", "thetimetable"},
		{"wollondilly", "Wollondllly", "wollondllly"},
		{"railway department", "railway dcpartment", "railway dcpartment"},
		{"railway department", "rallway depart ment", "rallway depart ment"},
		{"railway department", "railwaydepartment", "railwaydepartment"},
		{"branch railway", "brunch railway", "brunch railway"},
		{"1950", "l950", "l950"},
		{"1950", "1956", ""},
		{"harbour", "harbours", ""},
		{"station", "nation", ""},
		{"fountain", "mountain", ""},
		{"fountain", "mountaln", ""},
		{"railway", "railway", ""},
		{"railway department", "railway 铁路 dcpartment", ""},
		{"railway department", "harbour dcpartment", ""},
		{"москва", "мосвка", ""},
		{"ocr技术", "ocx技术", ""},
	}
	pageWith := func(s string) string { return "Tbe mcmbers heard that " + s + " was on tbe list for thls week." }
	pages := slices.Clone(noisy())
	for _, c := range cases {
		pages = append(pages, pageWith(c.stands))
	}
	table := mine(pages...)
	for _, c := range cases {
		got := best(t, table, c.term, pageWith(c.stands), Search{})
		if c.variant == "" && got.Probability >= 0.5 || c.variant != "" && (got.Variant != c.variant || got.Probability < 0.5) {
			t.Errorf("%q in %q: got %+v, want %q", c.term, c.stands, got, c.variant)
		}
	}
}

// measure searches the pages for every longer word of the true text.
func measure(t *testing.T, pages []Proofread, search Search) (missed, found, wrong int) {
	var ocr []string
	for _, page := range pages {
		ocr = append(ocr, page.OCR)
	}
	table := mine(ocr...)
	for _, term := range slices.Compact(slices.Sorted(slices.Values(wordsOf(strings.Join(clippings(), " "))))) {
		compiled := must(table.Compile(t.Context(), term, search))
		for _, page := range pages {
			if len(term) < 5 || slices.Contains(strings.Fields(page.OCR), term) {
				continue
			}
			guessed := slices.ContainsFunc(compiled.Find(page.OCR), func(w Window) bool { return w.Probability >= 0.5 })
			switch holds := slices.Contains(strings.Fields(page.Truth), term); {
			case holds && guessed:
				found++
			case holds:
				missed++
			case guessed:
				wrong++
			}
		}
	}
	return missed, found, wrong
}

func TestAnUnknownEngineIsLearnt(t *testing.T) {
	if missed, found, wrong := measure(t, proofread(2), Search{}); found < 100 || missed > found/5 || wrong > found/20 {
		t.Errorf("%d found, %d missed and %d wrong", found, missed, wrong)
	}
}

func TestTextWithNoErrorsGainsNothing(t *testing.T) {
	var pages []Proofread
	for _, page := range clippings() {
		pages = append(pages, Proofread{page, page})
	}
	if _, _, wrong := measure(t, pages, Search{}); wrong > 1 {
		t.Errorf("%d wrong pages", wrong)
	}
}

func TestTheProbeSelectsEveryPageThatIsFound(t *testing.T) {
	pieces := strings.Fields("railway rallway rail way ra ilway railwav lway station statlon sta tion railwaystation therailway the r a i l w y 铁 rail-\nway é")
	pieces = append(pieces, "rail-\nwav")
	table := mine(append(slices.Clone(noisy()), strings.Join(pieces, " "))...)
	var terms []*Term
	for _, term := range []string{"railway", "railway station", "the railway station", "station"} {
		for _, clusters := range []bool{false, true} {
			terms = append(terms, must(table.Compile(t.Context(), term, Search{Clusters: clusters})))
		}
	}
	windows := 0
	rapid.Check(t, func(t *rapid.T) {
		page := text.Fold(strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 8).Draw(t, "words"), " "))
		for _, term := range terms {
			for _, w := range term.Find(page) {
				if windows++; !term.Probe().Selects(tokensOf(page)) || w.Variant == term.text || w.Variant != text.WithoutJoints(page[w.Start:w.End]) {
					t.Fatalf("%q finds %+v in %q", term.text, w, page)
				}
			}
		}
	})
	if windows == 0 {
		t.Error("nothing was found")
	}
}

func TestATermMayBeSharedAndKeepsNoPage(t *testing.T) {
	term := must(noisyTable().Compile(t.Context(), "railway department", Search{}))
	var group sync.WaitGroup
	found := make([][]Window, 4)
	for i := range found {
		group.Go(func() {
			for _, page := range noisy() {
				found[i] = append(found[i], term.Find(page)...)
			}
		})
	}
	group.Wait()
	for _, windows := range found {
		if len(windows) == 0 || !slices.Equal(windows, found[0]) {
			t.Fatalf("got %v and %v", windows, found[0])
		}
	}
}

func TestCompileAtItsEdges(t *testing.T) {
	for _, table := range []*Table{nil, mine(), mine("只有中文"), noisyTable()} {
		for _, term := range []string{"", "a", "of a", strings.Repeat("long", 30)} {
			if compiled := must(table.Compile(t.Context(), term, Search{})); compiled.Probe().Op != probe.OpNone || compiled.Find("a of") != nil {
				t.Errorf("%q has the probe %v", term, compiled.Probe())
			}
		}
	}
	if _, err := noisyTable().Compile(t.Context(), "railway", Search{Weights: &logit.Network{}}); !errors.Is(err, ErrWeights) {
		t.Errorf("foreign weights: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := noisyTable().Compile(ctx, "railway", Search{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestTooManyVariantsAreReported(t *testing.T) {
	const term = "correspondence"
	pages := []string{strings.Repeat(term+" ", 3000)}
	for i := 2; i < len(term); i++ {
		for _, a := range alphabet[:letters] {
			for _, b := range "ceoa" {
				pages = append(pages, "c"+string(b)+term[2:i]+string(a)+term[i+1:])
			}
		}
	}
	if compiled := must(mine(pages...).Compile(t.Context(), term, Search{})); !compiled.CutOff() || compiled.Probe().Size() > mostCues+50 {
		t.Errorf("cut off: %v, with %d tokens", compiled.CutOff(), compiled.Probe().Size())
	}
}

func BenchmarkCompile(b *testing.B) {
	table := noisyTable()
	for b.Loop() {
		must(table.Compile(b.Context(), "government", Search{}))
	}
}

func BenchmarkFind(b *testing.B) {
	term, page := must(noisyTable().Compile(b.Context(), "government", Search{})), strings.Join(noisy()[:8], " ")
	b.SetBytes(int64(len(page)))
	for b.Loop() {
		term.Find(page)
	}
}
