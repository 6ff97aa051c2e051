package correction

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// library is a Suggester that has each of its texts ten times, and corrects by a table.
type library struct {
	texts    string
	spelling *strings.Replacer
	err      error
	asked    []string
}

func (l *library) Ask(_ context.Context, phrase string) (Answer, error) {
	l.asked = append(l.asked, phrase)
	answer := Answer{Hits: 10 * strings.Count(l.texts, phrase)}
	if l.spelling != nil && l.spelling.Replace(phrase) != phrase {
		answer.Suggestion = l.spelling.Replace(phrase)
	}
	return answer, l.err
}

func TestSegmentKnowsNewWords(t *testing.T) {
	symbols := reading.Symbols("图书馆有3本蓝瘦香菇，好")
	words, err := segment(symbols, func(s string) bool { return s == "蓝瘦香菇" })
	var got []string
	for _, w := range words {
		got = append(got, string(symbols[w.start:w.end]))
	}
	if want := []string{"图书馆", "有", "0", "本", "蓝瘦香菇", " ", "好"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("%q, %v", got, err)
	}
}

func TestSuggestMendsEachKindOfError(t *testing.T) {
	c := learn(t, Corpus{Clean: slices.Repeat([]string{"中华人民共和国成立了", "青屿渔业合作社开会"}, 9)}, Options{Method: Suggest})
	for _, test := range []struct{ read, want, rule string }{
		{"这件事非常重婆", "这件事非常重要", asWrong},
		{"中华人民共国成立了", "中华人民共和国成立了", asLost},
		{"中华人民共和犬国成立了", "中华人民共和国成立了", asAdded},
		{"青屿渔业合作杜开会", "青屿渔业合作社开会", bySuggestion},
	} {
		result := mend(t, c, ocr.Document{Text: test.read})
		if result.Text != test.want || result.Changes[0].Rule != test.rule {
			t.Errorf("%+v, want %s by %s", result, test.want, test.rule)
		}
	}
}

func TestARemoteSuggesterKnowsNewWords(t *testing.T) {
	remote := &library{texts: "我真是蓝瘦香菇啊。这件事非常重婆", spelling: strings.NewReplacer("蓝瘐", "蓝瘦")}
	c := learn(t, Corpus{}, Options{Method: Suggest, Suggester: remote})
	if result := mend(t, c, ocr.Document{Text: "我真是蓝瘐香菇啊"}); result.Text != "我真是蓝瘦香菇啊" || result.Changes[0].Rule != bySuggestion {
		t.Errorf("%+v, having asked %q", result, remote.asked)
	}
	// What it knows is right, however odd, and has joined the model by the second time.
	odd := ocr.Document{Text: "这件事非常重婆"}
	if result := mend(t, c, odd); result.Text != odd.Text {
		t.Errorf("%+v", result)
	}
	remote.err = errors.New("gone")
	if result := mend(t, c, odd); result.Text != odd.Text {
		t.Errorf("with the suggester gone: %+v", result)
	}
}

func TestAFailingSuggesterIsReportedOnceAndLeftAlone(t *testing.T) {
	remote, warnings := &library{err: errors.New("no route")}, 0
	c := learn(t, Corpus{}, Options{Method: Suggest, Suggester: remote, Warn: func(err error) {
		if warnings++; !errors.Is(err, remote.err) {
			t.Error(err)
		}
	}})
	for range 3 {
		if got := mend(t, c, ocr.Document{Text: "这件事非常重婆"}).Text; got != "这件事非常重要" {
			t.Error(got)
		}
	}
	if warnings != 1 || len(remote.asked) != 1 {
		t.Errorf("%d warnings, %d questions", warnings, len(remote.asked))
	}
}

func TestAutoAsksAboutItsDoubts(t *testing.T) {
	const s = "他到青屿港，见了陈大文。The harbour at Elms ford is shut."
	doubt := func(from, to string, alternatives ...Alternative) Change {
		at := strings.Index(s, from)
		return Change{Span: ocr.Span{Start: at, End: at + len(from)}, From: from, To: to, Confidence: 0.3, Method: Auto, Alternatives: alternatives}
	}
	result := Result{Suggestions: []Change{doubt("屿", "岛", Alternative{"山", 0.2}), doubt("大", "太"), doubt("Elms ford", "Elmsford"), doubt("shut", "shot")}}
	newRemote(Options{Suggester: &library{texts: "到青山港 了陈大文 at Elmsford is"}, Threshold: DefaultThreshold}).askAbout(t.Context(), s, &result)
	if got := apply(s, result.Changes); got != "他到青山港，见了陈大文。The harbour at Elmsford is shut." || len(result.Suggestions) != 1 || result.Changes[0].Method != Suggest {
		t.Errorf("%s, %+v", got, result)
	}
}
