package match_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/mine"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/sampletext"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

var terms = []string{"鐵路局", "防波堤", "颱風警報", "漁業合作社", "图书馆", "糧食", "碼頭", "学生", "通車", "水稻"}

type collection struct {
	match.Shelf
	model *model.Model
}

func newCollection(t testing.TB, texts []string, more ...ocr.Document) *collection {
	c := &collection{}
	for _, page := range texts {
		c.Add(match.NewPage(ocr.Document{Text: page}))
	}
	for _, doc := range more {
		c.Add(match.NewPage(doc))
		texts = append(slices.Clip(texts), doc.Text)
	}
	var err error
	if c.model, err = mine.Mine(t.Context(), sampletext.Source(texts), mine.Options{SkipVariants: true}); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *collection) compile(t rapid.TB, term string, options match.Options) *match.Term {
	options.Sample = c.Sample
	compiled, err := match.Compile(context.Background(), c.model, term, options)
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func (c *collection) search(term *match.Term) map[int]match.Result {
	results := map[int]match.Result{}
	for _, i := range c.Select(term.Probe()) {
		if result := term.Find(c.Pages[i]); result.Matches != nil {
			results[i] = result
		}
	}
	return results
}

func TestBalancedFindsMisreadingsAndLittleElse(t *testing.T) {
	truth, read := sampletext.Grown(t, 500)
	c := newCollection(t, read)
	measure := func(mode match.Mode) (recall, precision float64) {
		var relevant, hits, right float64
		for _, term := range terms {
			results := c.search(c.compile(t, term, match.Options{Mode: mode}))
			hits += float64(len(results))
			for i, page := range truth {
				if strings.Contains(text.Fold(page), text.Fold(term)) {
					if relevant++; results[i].Matches != nil {
						right++
					}
				}
			}
		}
		return right / relevant, right / hits
	}
	exact, _ := measure(match.Exact)
	balanced, precision := measure(match.Balanced)
	broad, _ := measure(match.Broad)
	if exact > 0.8 || balanced < 0.92 || precision < 0.96 || broad < balanced {
		t.Errorf("recall: exact %.3f, balanced %.3f (precision %.3f), broad %.3f", exact, balanced, precision, broad)
	}
}

func TestFaultlessTextGainsNothing(t *testing.T) {
	c := newCollection(t, sampletext.Truth(t))
	for _, term := range terms {
		for i, result := range c.search(c.compile(t, term, match.Options{})) {
			if !result.Exact {
				t.Errorf("%s finds %+v in %s", term, result.Matches, c.Pages[i].Text)
			}
		}
	}
}

func TestKindsOfMisreading(t *testing.T) {
	cases := []struct {
		term   string
		page   ocr.Document
		want   string
		source match.Source
	}{
		{"解放台湾", ocr.Document{Text: "我们一定要解放台渴，完成统一。"}, "解放台渴", match.Guessed},
		{"漁業合作社", ocr.Document{Text: "本市漁葉合柞社昨日開會。"}, "渔叶合柞社", match.Guessed},
		{"漁業合作社", ocr.Document{Text: "本市漁業作社昨日開會。"}, "渔业作社", match.Guessed},
		{"漁業合作社", ocr.Document{Text: "本市漁業合,作社昨日開會。"}, "渔业合 作社", match.Guessed},
		{"OCR技術", ocr.Document{Text: "图书馆采用OCR枝术整理报纸。"}, "ocr枝术", match.Guessed},
		{"鳳梨", ocr.Document{Text: "盛產風犁", Candidates: []string{"盛", "產", "風鳳", "犁梨"}, Scores: [][]float32{{1}, {1}, {0.5, 0.45}, {0.6, 0.4}}}, "风犁", match.Offered},
		{"中日关系", ocr.Document{Text: "双方认为中苏关系正在改善。"}, "", 0},
		{"1958年秋收", ocr.Document{Text: "据说1959年秋收很好。"}, "", 0},
	}
	_, read := sampletext.Grown(t, 300)
	read = append(read, "坚决解放台湾。", "我们一定要解放台湾。", "中日关系有了发展。", "中苏关系十分重要。", "谈到中苏关系时他说")
	var docs []ocr.Document
	for _, c := range cases {
		docs = append(docs, c.page)
	}
	all := newCollection(t, read, docs...)
	for i, c := range cases {
		var got match.Match
		if matches := all.search(all.compile(t, c.term, match.Options{}))[len(read)+i].Matches; matches != nil {
			got = matches[0]
		}
		if got.Variant != c.want || got.Source != c.source {
			t.Errorf("%s in %s: %+v, want %q", c.term, c.page.Text, got, c.want)
		}
	}

	rejected := match.Options{Decisions: func(term string) []match.Decision {
		return map[string][]match.Decision{"台湾": {{Variant: "台渴"}}}[term]
	}}
	for name, options := range map[string]match.Options{"a rejection": rejected, "a high threshold": {Threshold: 0.999}} {
		for _, m := range all.search(all.compile(t, "解放台湾", options))[len(read)].Matches {
			t.Errorf("%+v is found despite %s", m, name)
		}
	}
}

func TestFastPathFindsWhatTheSlowScanDoes(t *testing.T) {
	truth, read := sampletext.Grown(t, 150)
	// Some pages have candidates, the true character among them.
	var offered []ocr.Document
	for _, page := range truth[:30] {
		doc, random := ocr.Document{}, rand.New(rand.NewPCG(1, uint64(len(page))))
		for _, r := range strings.Join(strings.Fields(page), "") {
			if as := sampletext.Misread(string(r), random); as != "" {
				doc.Text, doc.Candidates = doc.Text+as, append(doc.Candidates, as+string(r))
			}
		}
		offered = append(offered, doc)
	}
	c := newCollection(t, read[30:], offered...)
	var guessed, guessedEverywhere int
	rapid.Check(t, func(t *rapid.T) {
		page := []rune(text.Fold(rapid.SampledFrom(truth).Draw(t, "page")))
		start := rapid.IntRange(0, len(page)-1).Draw(t, "start")
		term := string(page[start:min(len(page), start+rapid.IntRange(1, 10).Draw(t, "length"))])
		if !text.HasCJK(term) {
			t.Skip("not a CJK term")
		}
		compiled := c.compile(t, term, match.Options{Mode: rapid.SampledFrom([]match.Mode{match.Balanced, match.Broad}).Draw(t, "mode")})
		fast := c.search(compiled)
		for i, page := range c.Pages {
			if slow := compiled.FindSlowly(page, false); !reflect.DeepEqual(slow, fast[i]) {
				t.Fatalf("%s in %s: fast %+v, slow %+v", term, page.Text, fast[i], slow)
			}
			if all := compiled.FindSlowly(page, true); !all.Exact && all.Probability >= 0.5 {
				if guessedEverywhere++; fast[i].Matches != nil {
					guessed++
				}
			}
		}
	})
	if guessedEverywhere < 50 || float64(guessed) < 0.97*float64(guessedEverywhere) {
		t.Errorf("anchors led to %d of the %d likely pages that scanning every window finds", guessed, guessedEverywhere)
	}
}

func TestTinyCollections(t *testing.T) {
	for _, texts := range [][]string{nil, {""}, {"港"}, {"基隆港"}} {
		c := newCollection(t, texts)
		results := c.search(c.compile(t, "基隆港", match.Options{Mode: match.Broad}))
		if want := slices.Contains(texts, "基隆港"); (len(results) == 1) != want {
			t.Errorf("%q: %+v", texts, results)
		}
	}
}

func TestCancelledCompile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := match.Compile(ctx, model.Empty(), "基隆港", match.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestShippedWeightsFitAndSayTheirSource(t *testing.T) {
	if w := match.ShippedWeights(); !w.CJK.Fits(match.FeatureNames()) || len(w.FittedOn) < 20 {
		t.Errorf("features %q, fitted on %q", w.CJK.Features, w.FittedOn)
	}
	for _, data := range []string{"", "{}", `{"cjk":{"features":["odds"],"linear":[1,0]}}`, `{"latin":{"features":["odds"],"linear":[1,0]}}`} {
		if _, err := match.ParseWeights([]byte(data)); !errors.Is(err, match.ErrWeights) {
			t.Errorf("%q: error %v", data, err)
		}
	}
}

func BenchmarkBalanced(b *testing.B) {
	_, read := sampletext.Grown(b, 3000)
	c := newCollection(b, read)
	b.Run("compile", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			c.compile(b, terms[i%len(terms)], match.Options{})
		}
	})
	b.Run("page", func(b *testing.B) {
		term := c.compile(b, "鐵路局", match.Options{})
		selected := c.Select(term.Probe())
		for i := 0; b.Loop(); i++ {
			term.Find(c.Pages[selected[i%len(selected)]])
		}
	})
}
