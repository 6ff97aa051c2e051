package correction

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestAutoBeatsEachMethodOnTheDemo(t *testing.T) {
	s := demoSample(t)
	// The paper's methods are slow on running text, so all are measured on a part of it.
	measure := func(method Method) (chinese, english Measures) {
		corpus := Corpus{Documents: s.pages}
		if method == Viterbi {
			corpus.Documents = nil
		}
		c := learn(t, corpus, Options{Method: method})
		for i, page := range s.pages {
			if !text.HasCJK(page.Text) {
				english.Add(s.truth[page.ID], page, mend(t, c, page))
			} else if i%3 == 0 {
				result := mend(t, c, page)
				chinese.Add(s.truth[page.ID], page, result)
				if method == Auto && (punctuation(result.Text) != punctuation(page.Text) || text.IsTraditional(result.Text) != text.IsTraditional(page.Text)) {
					t.Errorf("%s has other punctuation or another script:\n%s\n%s", page.ID, page.Text, result.Text)
				}
			}
		}
		t.Logf("%s removes %.3f (harm %.3f) in Chinese, %.3f (%.3f) in English", method, chinese.Words.Removed(), chinese.Harm(), english.Words.Removed(), english.Harm())
		return chinese, english
	}
	chinese, english := measure(Auto)
	if chinese.Words.Removed() < 0.07 || chinese.Harm() > 0.15 || english.Words.Removed() < 0.3 || english.Harm() > 0.1 {
		t.Error("auto has got worse")
	}
	for _, method := range []Method{Viterbi, Rules, Suggest} {
		if other, _ := measure(method); other.Words.Removed() >= chinese.Words.Removed() {
			t.Errorf("%s does as well as auto", method)
		}
	}
}

func punctuation(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPunct(r) {
			return r
		}
		return -1
	}, s)
}

func TestFaultlessTextStaysAsItIs(t *testing.T) {
	s := demoSample(t)
	var pages []ocr.Document
	for _, page := range s.pages {
		pages = append(pages, ocr.Document{Text: s.truth[page.ID]})
	}
	for _, method := range []Method{Auto, Suggest} {
		c := learn(t, Corpus{Documents: pages}, Options{Method: method})
		var m Measures
		for _, page := range pages {
			m.Add(page.Text, page, mend(t, c, page))
		}
		if m.Words.RateAfter() > 0.001 {
			t.Errorf("%s spoils %d of %d words", method, m.Words.After, m.Words.Length)
		}
	}
}

// alone corrects a text that has nothing else to learn from.
func alone(t *testing.T, s string, clean ...string) Result {
	t.Helper()
	d := ocr.Document{Text: s}
	return mend(t, learn(t, Corpus{Documents: []ocr.Document{d}, Clean: clean}, Options{}), d)
}

func TestEnglish(t *testing.T) {
	const read = "Tbe GOVERNMFNT of tho colony has de-\r\ncidod that the har bour, «vhich is ofthe first import\n" +
		"ance, sha1l be opened in 19O5. The ship's captain didn't see Mr. McDonald (a well-known man)."
	const want = "The GOVERNMENT of the colony has de-\r\ncided that the harbour, which is of the first import-\n" +
		"ance, shall be opened in 1905. The ship's captain didn't see Mr. McDonald (a well-known man)."
	if got := alone(t, read); got.Text != want {
		t.Errorf("%q\n%+v", got.Text, got.Suggestions)
	}
}

func TestOtherLanguagesAreLeftAlone(t *testing.T) {
	for _, s := range []string{
		"Le gouvernement de la colonie a décidé que le port sera ouvert dans les premiers jours du mois prochain, malgré les objections.",
		"Die Regierung der Kolonie hat beschlossen, dass der Hafen in den ersten Tagen des nächsten Monats eröffnet werden soll.",
		"Правительство колонии решило открыть порт.",
		"政府は来月の初めに港を開くことを決めました。図書館の新聞資料は、だれでも読むことができます。",
		"정부는 다음 달 초에 항구를 열기로 했다.",
	} {
		if got := alone(t, s).Text; got != s {
			t.Errorf("%s became %s", s, got)
		}
	}
}

func TestWrongLostAndAddedCharacters(t *testing.T) {
	clean := slices.Repeat([]string{"中華人民共和國國務院發表聲明。", "漁業合作社今天召開社員大會，討論防波堤工程。", "她的頭髮很長。"}, 8)
	result := alone(t, "中華人民共國國務院發表聲朋。漁業合作社今天召\n開社員大犬會，討論防波坦工裎。她的頭髲很長。", clean...)
	if want := "中華人民共和國國務院發表聲明。漁業合作社今天召\n開社員大會，討論防波堤工程。她的頭髮很長。"; result.Text != want {
		t.Errorf("%s\n%+v", result.Text, result.Suggestions)
	}
}

func TestAPageDoesNotVouchForItsOwnErrors(t *testing.T) {
	page := ocr.Document{Text: strings.Repeat("市立图韦馆今天开放。", 12)}
	// Nor does a second copy of it.
	corpus := Corpus{Documents: []ocr.Document{page, page}, Clean: []string{"他到市立图书馆看报。"}}
	for _, method := range []Method{Auto, Viterbi, Suggest} {
		if got := mend(t, learn(t, corpus, Options{Method: method}), page).Text; strings.Contains(got, "图韦馆") {
			t.Errorf("%s: %s", method, got)
		}
	}
}

func TestBelowTheThresholdItOnlySuggests(t *testing.T) {
	d := ocr.Document{Text: "Tbe goverament of tho colony."}
	result := mend(t, learn(t, Corpus{}, Options{Threshold: 1}), d)
	if !slices.ContainsFunc(result.Suggestions, func(c Change) bool { return c.From == "tho" && c.To == "the" }) || !strings.Contains(result.Text, "tho") {
		t.Errorf("%+v", result)
	}
}

func TestLearningGivesTheSameResultEachTime(t *testing.T) {
	pages := demoSample(t).pages
	pages = slices.Concat(pages[:12], pages[len(pages)-12:])
	a, b := learn(t, Corpus{Documents: pages}, Options{}), learn(t, Corpus{Documents: pages}, Options{})
	for _, page := range pages {
		if first, second := mend(t, a, page), mend(t, b, page); !reflect.DeepEqual(first, second) {
			t.Fatalf("%+v\n%+v", first, second)
		}
	}
}

func everyMethod(t *testing.T) (correctors []*Corrector) {
	for _, options := range []Options{{}, {Method: Viterbi, Paths: 2}, {Method: Rules}, {Method: Suggest}, {Profile: Address}} {
		correctors = append(correctors, learn(t, Corpus{Clean: addresses()[:20]}, options))
	}
	return correctors
}

func TestAnyTextAndCandidates(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"台", "北", "巿", "圖", "韦", "馆", "𠀀", "の", "tbe", "har", "bour", "İ", "ß", "ﬁ", "é", "e\u0301", "1", "11", "２", "l", "(", ")", "!", "，", "'", "«", ".", "-",
		"-\n", "\u00AD\n", "\n", "\r\n", "\f", " ", "\u1000", "\uFFFD", "□", "\x00", "\xff", "\u200b", "㍿", "the government of ",
	})
	correctors := everyMethod(t)
	rapid.Check(t, func(r *rapid.T) {
		d := ocr.Document{Text: strings.Join(rapid.SliceOfN(pieces, 0, 16).Draw(r, "text"), ""), Unranked: rapid.Bool().Draw(r, "unranked")}
		if rapid.Bool().Draw(r, "candidates") {
			scored := rapid.Bool().Draw(r, "scored")
			for range countCharacters(d.Text) {
				candidates := strings.Join(rapid.SliceOfN(pieces, 0, 3).Draw(r, "position"), "")
				if d.Candidates = append(d.Candidates, candidates); scored {
					d.Scores = append(d.Scores, slices.Repeat([]float32{rapid.Float32Range(0, 1).Draw(r, "score")}, utf8.RuneCountInString(candidates)))
				}
			}
		}
		for _, c := range correctors {
			result, err := c.Correct(t.Context(), d)
			if err != nil {
				r.Fatalf("%v", err)
			}
			checkResult(r, d, result)
		}
	})
}

func TestOneVeryLongLine(t *testing.T) {
	c := learn(t, Corpus{}, Options{})
	for read, want := range map[string]string{"市立图韦馆今天开放": "市立图书馆今天开放", "tbe goverament and ": "the government and ", "x": "x"} {
		if got := mend(t, c, ocr.Document{Text: strings.Repeat(read, 1000)}).Text; got != strings.Repeat(want, 1000) {
			t.Errorf("%d of 1000 are %s", strings.Count(got, want), want)
		}
	}
}

func TestCandidatesThatDoNotLineUp(t *testing.T) {
	for i, d := range []ocr.Document{
		{Text: "台北市", Candidates: []string{"台", "北"}},
		{Text: "台北", Candidates: []string{"台", "北"}, Scores: [][]float32{{1}}},
		{Text: "台北", Candidates: []string{"台", "北"}, Scores: [][]float32{{1}, {0.5, 0.5}}},
		{Text: "台北", Candidates: []string{"台", "北"}, Scores: [][]float32{{1}, {97}}},
	} {
		d.ID = fmt.Sprint("page-", i)
		_, err := learn(t, Corpus{Documents: []ocr.Document{d}}, Options{}).Correct(t.Context(), d)
		if !errors.Is(err, ErrCandidates) || !strings.Contains(err.Error(), d.ID) {
			t.Errorf("%s: %v", d.ID, err)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{
		{Method: "magic"}, {Profile: "poem"}, {Method: Rules, Profile: Address}, {Threshold: 2}, {Order: 1}, {Order: 7}, {Paths: MaxPaths + 1},
		{Steps: []Step{"guess"}}, {WordThreshold: -1},
	} {
		if _, err := New(t.Context(), Corpus{}, options); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestCancelling(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	d := ocr.Document{Text: "市立图韦馆"}
	for _, c := range everyMethod(t) {
		if _, err := c.Correct(ended, d); !errors.Is(err, context.Canceled) {
			t.Errorf("%T: %v", c.method, err)
		}
		mend(t, c, d)
	}
	if _, err := New(ended, Corpus{Documents: []ocr.Document{d}}, Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// BenchmarkAuto corrects the demo archive on one processor, with what it learnt from it. The
// English corrector remembers its searches, so English is measured on a new corrector each time.
func BenchmarkAuto(b *testing.B) {
	var chinese, english []ocr.Document
	var joined strings.Builder
	for _, page := range demoSample(b).pages {
		if !text.HasCJK(page.Text) {
			english = append(english, ocr.Document{Text: page.Text})
		} else {
			chinese = append(chinese, ocr.Document{Text: page.Text})
			joined.WriteString(strings.Join(strings.Fields(page.Text), ""))
		}
	}
	measure := func(name string, corpus, pages []ocr.Document) {
		b.Run(name, func(b *testing.B) {
			characters := 0
			for b.Loop() {
				b.StopTimer()
				c := learn(b, Corpus{Documents: corpus}, Options{})
				b.StartTimer()
				for _, page := range pages {
					if _, err := c.Correct(b.Context(), page); err != nil {
						b.Fatal(err)
					}
					characters += utf8.RuneCountInString(page.Text)
				}
			}
			b.ReportMetric(float64(characters)/b.Elapsed().Seconds(), "chars/s")
		})
	}
	measure("chinese", chinese, chinese)
	measure("english", english, english)
	for _, times := range []int{1, 16} {
		measure(fmt.Sprintf("one-line-x%d", times), chinese[:1], []ocr.Document{{Text: strings.Repeat(joined.String(), times)}})
	}
}
