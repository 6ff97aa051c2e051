package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

var (
	someCharacters = []rune("台湾铁路粮食")
	someDates      = []string{"", "0999", "1899-12-31", "1900", "1958", "1958-08", "1958-08-23", "1958-12-01", "1960-02-29", "2001"}
	someExact      = Matching{Mode: match.Exact}
)

// madeUp gives documents that are already folded, and large enough together for a shared scan.
func madeUp(count int) []ocr.Document {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(length int) string {
		runes := make([]rune, length)
		for i := range runes {
			runes[i] = someCharacters[random.IntN(len(someCharacters))]
		}
		return string(runes)
	}
	documents := make([]ocr.Document, count)
	for i := range documents {
		documents[i] = ocr.Document{ID: fmt.Sprint("d", i), Date: someDates[random.IntN(len(someDates))], Title: word(random.IntN(3)),
			Text: word(random.IntN(20)) + strings.Repeat("文", 200*random.IntN(3)), Meta: map[string]string{"paper": word(2), "topic": word(1)}}
	}
	return documents
}

func indexOf(t testing.TB, documents []ocr.Document) Index {
	engine, err := indexer.OpenBleve(t.Context(), t.TempDir(), indexer.BleveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = engine.Close() })
	var batch indexer.Batch
	for i, doc := range documents {
		batch.Put = append(batch.Put, NewEntry(int64(i+1), doc, ""))
	}
	if err := engine.Apply(t.Context(), batch); err != nil {
		t.Fatal(err)
	}
	return Index{Engine: engine, Cache: new(Cache)}
}

func drawNode(t *rapid.T, depth int) *query.Node {
	kinds := []query.Kind{query.Term, query.Term, query.Equals, query.Dated, query.And, query.Or, query.Not}
	n := &query.Node{Kind: rapid.SampledFrom(kinds[:4+3*min(depth, 1)]).Draw(t, "kind")}
	switch n.Kind {
	case query.Term, query.Equals:
		n.Text = rapid.StringOfN(rapid.SampledFrom(someCharacters), 1, 3, -1).Draw(t, "text")
		n.Field = rapid.SampledFrom([]string{"title", "paper", "", "", "text"}[:5-3*int(n.Kind)]).Draw(t, "field")
	case query.Dated:
		n.Period, _ = query.Between(rapid.SampledFrom(someDates).Draw(t, "from"), rapid.SampledFrom(someDates).Draw(t, "to"))
	case query.Not:
		n.Parts = []*query.Node{drawNode(t, depth-1)}
	default:
		n.Parts = []*query.Node{drawNode(t, depth-1), drawNode(t, depth-1)}
	}
	return n
}

// slowlyHolds is the obvious twin of probes, bodies and clauses.
func slowlyHolds(n *query.Node, doc ocr.Document) bool {
	value := map[string]string{"": doc.Title + " " + doc.Text, "text": doc.Text, "title": doc.Title, "paper": doc.Meta["paper"]}[n.Field]
	switch n.Kind {
	case query.Term:
		return strings.Contains(value, n.Text)
	case query.Equals:
		return value == n.Text
	case query.Dated:
		date := query.PeriodOf(doc.Date)
		return doc.Date != "" && n.Period.First <= date.First && date.Last <= n.Period.Last
	case query.Not:
		return !slowlyHolds(n.Parts[0], doc)
	case query.And:
		return slowlyHolds(n.Parts[0], doc) && slowlyHolds(n.Parts[1], doc)
	}
	return slowlyHolds(n.Parts[0], doc) || slowlyHolds(n.Parts[1], doc)
}

func runOf(t interface{ Fatal(...any) }, x Index, root *query.Node, request Request) *Result {
	plan, err := x.Compile(context.Background(), root, someExact)
	if err != nil {
		t.Fatal(err)
	}
	result, err := plan.Run(context.Background(), request)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func idsOf(hits []*Hit) (ids []string) {
	for _, hit := range hits {
		ids = append(ids, hit.ID)
	}
	return ids
}

func TestRunAgreesWithReadingEveryDocument(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	documents := madeUp(500)
	forward := indexOf(t, documents)
	slices.Reverse(documents)
	backward := indexOf(t, documents)
	rapid.Check(t, func(t *rapid.T) {
		root := drawNode(t, 2)
		request := Request{First: math.MaxInt, Facets: rapid.Bool().Draw(t, "facets"), Dates: true,
			Order: rapid.SampledFrom([]Order{nil, ByOldest, ByNewest, ByTitle, ByDoubt}).Draw(t, "order")}
		topics := rapid.SliceOfN(rapid.SampledFrom([]string{"台", "湾", "铁"}), 0, 2).Draw(t, "topics")
		for _, topic := range topics {
			request.Filters.Allow("Topic", topic)
		}
		var want []string
		byTopic := map[string]int{}
		for _, doc := range documents {
			if slowlyHolds(root, doc) {
				if byTopic[doc.Meta["topic"]]++; len(topics) == 0 || slices.Contains(topics, doc.Meta["topic"]) {
					want = append(want, doc.ID)
				}
			}
		}
		all := runOf(t, forward, root, request)
		if got := slices.Sorted(slices.Values(idsOf(all.Hits))); all.Total != len(want) || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Fatalf("%v finds %d, want %d", root, all.Total, len(want))
		}
		for topic, count := range byTopic {
			if request.Facets && *all.Fields["topic"].Values[topic] != count {
				t.Fatalf("%v: the facet does not count %s %d times", root, topic, count)
			}
		}
		request.First = rapid.IntRange(0, 40).Draw(t, "first")
		first := runOf(t, backward, root, request)
		if !slices.Equal(idsOf(first.Hits), idsOf(all.Hits[:min(request.First, all.Total)])) || !reflect.DeepEqual(first.Counts, all.Counts) {
			t.Fatalf("%v: another order of import, with %d hits kept, gives another result", root, request.First)
		}
	})
}

func TestScoreIsBM25(t *testing.T) {
	// Their lengths are 2, 5, 3 and 2 units.
	x := indexOf(t, []ocr.Document{{ID: "a", Text: "铁路铁路"}, {ID: "b", Text: "铁路" + strings.Repeat("文", 10)}, {ID: "c", Text: "文文文文", Title: "铁路"}, {ID: "d", Text: "文文文"}})
	bm25 := func(count, length float64) float64 {
		return math.Log(1+1.5/3.5) * count * 2.2 / (count + 1.2*(0.25+0.75*length/3))
	}
	hits := runOf(t, x, &query.Node{Text: "铁路"}, Request{First: 9}).Hits
	for i, want := range []float64{bm25(2, 2), bm25(titleWeight, 3), bm25(1, 5)} {
		if math.Abs(hits[i].Score-want) > 1e-9 {
			t.Errorf("%s scores %g, want %g", hits[i].ID, hits[i].Score, want)
		}
	}
	if ByRelevance(&Hit{ID: "z", Score: 1}, &Hit{ID: "a", Score: 1, Guessed: true}) >= 0 {
		t.Error("a guessed hit comes before its exact equal")
	}
}

func TestScanStopsWhenToldOrWhenAVisitorFails(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const all, stopAt = 1500, 400
	x, failure := indexOf(t, madeUp(all)), errors.New("failure")
	for _, want := range []error{context.Canceled, failure} {
		ctx, cancel := context.WithCancel(t.Context())
		var visited atomic.Int64
		err := scan(ctx, x.Engine, probe.Everything(), func() indexer.Visit {
			return func(int64, []byte) error {
				if visited.Add(1) < stopAt {
					return nil
				} else if want == failure {
					return failure
				}
				cancel()
				return nil
			}
		})
		if cancel(); !errors.Is(err, want) || visited.Load() > stopAt+maxHelpers {
			t.Errorf("want %v; got %v after %d visits", want, err, visited.Load())
		}
	}
}

func TestEntriesSuitAnEngineAndParseWithoutAllocating(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		some := rapid.OneOf(rapid.String(), rapid.Just(strings.Repeat("長 a\u3000", 200)))
		doc := ocr.Document{ID: some.Draw(t, "id"), Title: some.Draw(t, "title"), Text: some.Draw(t, "text"), Date: "1958", Meta: rapid.MapOf(some, some).Draw(t, "meta")}
		corrected := some.Draw(t, "corrected")
		entry := NewEntry(1, doc, corrected)
		for _, token := range entry.Tokens {
			if token == "" || len(token) > 255 || !utf8.ValidString(token) || strings.ContainsFunc(token, unicode.IsSpace) {
				t.Fatalf("the token %q", token)
			}
		}
		if len(distinct(slices.Clone(entry.Tokens))) != len(entry.Tokens) {
			t.Fatal("a token is repeated")
		}
		var b body
		var err error
		if allocations := testing.AllocsPerRun(3, func() { err = b.parse(entry.Body) }); err != nil || allocations > 0 || b != newBody(doc, corrected) {
			t.Fatalf("parsed as %+v with %g allocations: %v", b, allocations, err)
		}
		if err := b.parse(entry.Body[:rapid.IntRange(0, len(entry.Body)-1).Draw(t, "cut")]); !errors.Is(err, indexer.ErrDamaged) {
			t.Fatalf("a body cut short gives %v", err)
		}
	})
}

func TestBestPassageAgreesWithTryingEveryOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const pieces, bytes = 4, 10
		s, at := questionScratch{best: make([]float64, pieces), held: make([]int, pieces)}, 0
		for range rapid.IntRange(0, 40).Draw(t, "occurrences") {
			at += rapid.IntRange(0, 6).Draw(t, "step")
			s.all = append(s.all, occurrence{start: at, piece: rapid.IntRange(0, pieces-1).Draw(t, "piece")})
			s.worth = append(s.worth, float64(rapid.IntRange(1, 3).Draw(t, "worth")))
		}
		want := 0.0
		for _, first := range s.all {
			var best [pieces]float64
			for i, o := range s.all {
				if o.start >= first.start && o.start <= first.start+bytes {
					best[o.piece] = max(best[o.piece], s.worth[i])
				}
			}
			want = max(want, best[0]+best[1]+best[2]+best[3])
		}
		if got := s.bestPassage(bytes); got != want {
			t.Fatalf("got %g, want %g", got, want)
		}
	})
}

func TestWords(t *testing.T) {
	var got []string
	for _, word := range Words("铁路局在1958年试用ocr技术 𠮷 har_bour board") {
		got = append(got, word.Text)
	}
	if want := "铁路局 在 1958 年 试用 ocr 技术 𠮷 harbour board"; strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

func BenchmarkScan(b *testing.B) {
	x := indexOf(b, madeUp(5000))
	for name, request := range map[string]Request{"first ten": {First: 10, Matches: true}, "with facets": {First: 10, Facets: true, Dates: true}} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				runOf(b, x, &query.Node{Text: "铁"}, request)
			}
		})
	}
}
