package expansion

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/analysis/lang/cjk"
	"github.com/blevesearch/bleve/v2/mapping"
	"github.com/blevesearch/bleve/v2/search/query"

	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/indexer/format"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// demo is Tesseract's reading of the demo's clippings.
var demo = sync.OnceValue(func() (pages []string) {
	for event, err := range format.ReadFS(context.Background(), "demo", fixtures.Demo(), format.Options{SkipImages: true}) {
		if must(0, err); event.Kind == format.Document {
			pages = append(pages, event.Document.Text)
		}
	}
	return pages
})

var demoModel = sync.OnceValue(func() *Model { return must(Mine(context.Background(), Texts(demo()...), Options{})) })

// newIndex makes an index on disk. The pages' ids are their places in the list.
func newIndex[T any](t testing.TB, pages []T, configure func(*mapping.IndexMappingImpl)) bleve.Index {
	m := bleve.NewIndexMapping()
	m.DefaultAnalyzer = Analyzer
	if configure != nil {
		configure(m)
	}
	index := must(bleve.New(filepath.Join(t.TempDir(), "index"), m))
	t.Cleanup(func() { must(0, index.Close()) })
	batch := index.NewBatch()
	for i, page := range pages {
		must(0, batch.Index(strconv.Itoa(i), map[string]any{"text": page, "parity": []string{"even", "odd"}[i%2]}))
	}
	must(0, index.Batch(batch))
	return index
}

func searchAll(index bleve.Index, q query.Query) *bleve.SearchResult {
	request := bleve.NewSearchRequestOptions(q, 1000, 0, true)
	request.Highlight = bleve.NewHighlight()
	return must(index.Search(request))
}

func ids(index bleve.Index, q query.Query) (found []string) {
	for _, hit := range searchAll(index, q).Hits {
		found = append(found, hit.ID)
	}
	slices.Sort(found)
	return found
}

func inMode(term string, mode Mode) *Query {
	q := demoModel().Query("text", term)
	q.Mode = mode
	return q
}

// A field with another analyzer is read whole, which makes it the slow twin of the probe.
func TestEveryAnalyzerGivesTheSameHits(t *testing.T) {
	own := newIndex(t, demo(), nil)
	stock := newIndex(t, demo(), func(m *mapping.IndexMappingImpl) { m.DefaultAnalyzer = cjk.AnalyzerName })
	gained := 0
	for _, term := range []string{"防波堤", "鐵路局", "粮食", "漁業合作社", "港", "government", "railway station", "OCR技術"} {
		for _, mode := range []Mode{Exact, Clusters, Balanced, Broad} {
			if got, want := ids(own, inMode(term, mode)), ids(stock, inMode(term, mode)); !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %v, and %v by reading every page", term, mode, got, want)
			}
		}
		gained += len(ids(own, inMode(term, Balanced))) - len(ids(own, inMode(term, Exact)))
	}
	if gained < 8 {
		t.Errorf("the balanced mode gained only %d pages", gained)
	}
}

func TestInsideOtherQueries(t *testing.T) {
	index := newIndex(t, demo(), nil)
	odd := &query.TermQuery{Term: "odd", FieldVal: "parity"}
	var wantOdd, wantEven []string
	for _, id := range ids(index, inMode("鐵路局", Balanced)) {
		if must(strconv.Atoi(id))%2 == 1 {
			wantOdd = append(wantOdd, id)
		} else {
			wantEven = append(wantEven, id)
		}
	}
	if got := ids(index, bleve.NewConjunctionQuery(odd, inMode("鐵路局", Balanced))); len(got) == 0 || !slices.Equal(got, wantOdd) {
		t.Errorf("and: got %v, want %v", got, wantOdd)
	}
	if got := ids(index, query.NewBooleanQuery([]query.Query{inMode("鐵路局", Balanced)}, nil, []query.Query{odd})); !slices.Equal(got, wantEven) {
		t.Errorf("not: got %v, want %v", got, wantEven)
	}
	if got := ids(index, query.NewBooleanQuery([]query.Query{odd}, nil, []query.Query{inMode("鐵路局", Balanced)})); len(got) != len(demo())/2-len(wantOdd) {
		t.Errorf("under not: got %d pages", len(got))
	}
	for _, boosted := range []string{"government", "防波堤"} {
		parts := map[string]*Query{"government": inMode("government", Exact), "防波堤": inMode("防波堤", Exact)}
		parts[boosted].SetBoost(20)
		hits := searchAll(index, bleve.NewDisjunctionQuery(parts["government"], parts["防波堤"])).Hits
		if hits[0].Locations["text"][boosted] == nil {
			t.Errorf("with %s boosted, the first hit has %v", boosted, hits[0].Locations)
		}
	}
	alias := bleve.NewIndexAlias(index, newIndex(t, []string{"铁路局"}, nil))
	if got := searchAll(alias, inMode("鐵路局", Balanced)).Total; int(got) != len(wantOdd)+len(wantEven)+1 {
		t.Errorf("an alias gives %d pages", got)
	}
}

func TestScoresAndHighlights(t *testing.T) {
	pages := []string{"Tbe GOVERN-\nMENT has opcned it.", "Tbe governrnent has opcned it.", "Nothing else."}
	for _, scoring := range []string{"tf-idf", "bm25"} {
		index := newIndex(t, pages, func(m *mapping.IndexMappingImpl) { m.ScoringModel = map[string]string{"bm25": "bm25"}[scoring] })
		model := must(MineIndex(t.Context(), index, "text", Options{}))
		hits := searchAll(index, model.Query("text", "government")).Hits
		if len(hits) != 2 || hits[0].ID != "0" || hits[0].Score <= hits[1].Score || hits[1].Expl.Value != hits[1].Score {
			t.Fatalf("%s: got %v", scoring, hits)
		}
		if got := hits[0].Fragments["text"][0]; got != "Tbe <mark>GOVERN-\nMENT</mark> has opcned it." {
			t.Errorf("got %q", got)
		}
		if at := hits[1].Locations["text"]["governrnent"]; len(at) != 1 || at[0].Pos != 2 || !strings.Contains(hits[1].Expl.String(), "probability(governrnent)") {
			t.Errorf("got %v, explained as %v", hits[1].Locations, hits[1].Expl)
		}
		got, want := searchAll(index, model.Query("text", "nothing")).MaxScore, searchAll(index, &query.TermQuery{Term: "nothing", FieldVal: "text"}).MaxScore
		if scoring == "tf-idf" && math.Abs(got-want) > 1e-6 {
			t.Errorf("an exact hit scores %v, and bleve's own %v", got, want)
		}
	}
}

func TestAFieldWithSeveralValues(t *testing.T) {
	index := newIndex(t, [][]string{{"港口", "新的鐵\n路"}, {"鐵", "路"}}, nil)
	hits := searchAll(index, inMode("铁路", Exact)).Hits
	if len(hits) != 1 || hits[0].Fragments["text"][0] != "新的<mark>鐵\n路</mark>" {
		t.Errorf("got %v", hits)
	}
}

func TestBlevesOwnQueriesWorkWithTheAnalyzer(t *testing.T) {
	index := newIndex(t, []string{"新的鐵\n路，ＯＣＲ技術", "路鐵 and a rail-\nway station", "𠮷野家"}, nil)
	for phrase, want := range map[string]string{"铁路": "0", "铁路，ocr技术": "0", "Railway Station": "1", "𠮷野": "2", "station railway": "", "的路": ""} {
		if got := ids(index, &query.MatchPhraseQuery{MatchPhrase: phrase, FieldVal: "text"}); strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %q", phrase, got, want)
		}
	}
}

func TestAcceptAndReject(t *testing.T) {
	index := newIndex(t, demo(), nil)
	q, exact := inMode("防波堤", Balanced), ids(index, inMode("防波堤", Exact))
	for _, hit := range searchAll(index, inMode("防波堤", Broad)).Hits {
		q.Reject = slices.AppendSeq(q.Reject, maps.Keys(hit.Locations["text"]))
	}
	if got := ids(index, q); !slices.Equal(got, exact) {
		t.Errorf("with %v rejected: got %v, want %v", q.Reject, got, exact)
	}
	q.Accept = []string{"圖書館"}
	if got := ids(index, q); len(got) <= len(exact) {
		t.Errorf("with a variant accepted: got %v", got)
	}
}

func TestAModelSurvivesSaving(t *testing.T) {
	index, path := newIndex(t, demo(), nil), filepath.Join(t.TempDir(), "model")
	var written bytes.Buffer
	must(0, errors.Join(demoModel().Save(path), demoModel().Write(&written)))
	if _, err := Read(bytes.NewReader(written.Bytes()[:written.Len()/2])); !errors.Is(err, ErrDamaged) {
		t.Errorf("half a model: %v", err)
	}
	for _, model := range []*Model{must(Load(path)), must(Read(&written))} {
		if got, want := ids(index, model.Query("text", "防波堤")), ids(index, inMode("防波堤", Balanced)); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if variants := model.Variants("鐵路"); len(variants) == 0 || strings.Contains(strings.Join(variants, ""), "铁") {
			t.Errorf("got the variants %v", variants)
		}
	}
}

func TestErrorsSayWhatToDo(t *testing.T) {
	index := newIndex(t, []string{"铁路"}, nil)
	try := func(index bleve.Index, change func(*Query)) error {
		q := inMode("铁路", Balanced)
		change(q)
		_, err := index.Search(bleve.NewSearchRequest(q))
		return err
	}
	mineError := func(index bleve.Index, field string) error {
		_, err := MineIndex(t.Context(), index, field, Options{})
		return err
	}
	for _, analyzer := range []string{Analyzer, cjk.AnalyzerName} {
		unstored := newIndex(t, []string{"铁路"}, func(m *mapping.IndexMappingImpl) { m.StoreDynamic, m.DefaultAnalyzer = false, analyzer })
		for _, err := range []error{try(unstored, func(*Query) {}), mineError(unstored, "text")} {
			if !errors.Is(err, ErrNotStored) {
				t.Errorf("%s, not stored: %v", analyzer, err)
			}
		}
	}
	for want, err := range map[string]error{
		"name the field":      try(index, func(q *Query) { q.SetField("") }),
		"use exact, clusters": try(index, func(q *Query) { q.Mode = "fuzzy" }),
		"from 0 to 1":         try(index, func(q *Query) { q.Threshold = 50 }),
		"at most 200":         try(index, func(q *Query) { q.Term = strings.Repeat("路", 300) }),
		`"0": gone`:           try(index, func(q *Query) { q.Text = func(string) (string, error) { return "", errors.New("gone") } }),
		`a field "body"`:      mineError(index, "body"),
		"give their texts":    mineError(bleve.NewIndexAlias(index, index), "text"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := index.SearchInContext(ctx, bleve.NewSearchRequest(inMode("铁路", Balanced))); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestEmptyThingsFindNothing(t *testing.T) {
	empty, one := newIndex(t, []string{}, nil), newIndex(t, []string{"铁路"}, nil)
	model := must(MineIndex(t.Context(), empty, "text", Options{}))
	if len(ids(empty, model.Query("text", "铁路"))) > 0 || len(ids(one, model.Query("text", " ,"))) > 0 || len(ids(one, model.Query("other", "铁路"))) > 0 {
		t.Error("something was found")
	}
	if got := ids(one, (*Model)(nil).Query("text", "鐵路")); len(got) != 1 {
		t.Errorf("with no model: got %v", got)
	}
}

func TestJSONIsNotMistakenForAnotherQuery(t *testing.T) {
	q := inMode("铁路", Broad)
	q.Text = func(string) (string, error) { return "", nil }
	if parsed, err := query.ParseQuery(must(json.Marshal(q))); err == nil {
		t.Errorf("it was read as %#v", parsed)
	}
}

func TestThePluginBringsNoServerOrDatabase(t *testing.T) {
	imports := string(must(exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()))
	for _, unwanted := range []string{"gin-gonic", "sqlite", "go-ego/gse", "opensearch", "spf13/cobra"} {
		if strings.Contains(imports, unwanted) || !strings.Contains(imports, "blevesearch") {
			t.Errorf("the plugin imports %s", unwanted)
		}
	}
}

func BenchmarkQuery(b *testing.B) {
	index, request := newIndex(b, demo(), nil), bleve.NewSearchRequest(inMode("防波堤", Balanced))
	for b.Loop() {
		must(index.Search(request))
	}
}
