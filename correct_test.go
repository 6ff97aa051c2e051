package ocrsearch

import (
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func misreadArchive(t *testing.T) *Archive {
	return newArchive(t,
		doc("hans", "市立图韦馆今天开放，欢迎民众前往参观。教科韦的展览也很受欢迎，观众络绎不绝。"),
		doc("hant", "市長秘韋處明天休息，請讀者不要前往。"),
		doc("english", "Tbe goverament has opened the new harbour, and tbe ships are coming in."),
		doc("right", "市长秘书处说，教科书都在图书馆。市立图书馆和博物馆都在公园旁边，县立图书馆在车站附近。"))
}

func placeNames(places []Place) (names []string) {
	for _, p := range places {
		names = append(names, p.Document+":"+p.From+">"+p.To)
	}
	slices.Sort(names)
	return names
}

func TestFindingCorrections(t *testing.T) {
	a := misreadArchive(t)
	for _, test := range []struct {
		query CorrectionQuery
		want  []string
	}{
		{CorrectionQuery{Read: "韦", Meant: "書"}, []string{"hans:韦>书", "hans:韦>书", "hant:韋>書"}},
		{CorrectionQuery{Read: "市立图韦", Meant: "市立图书"}, []string{"hans:韦>书"}},
		{CorrectionQuery{Read: "b", Meant: "h"}, []string{"english:Tbe>The", "english:tbe>the"}},
		{CorrectionQuery{Read: "书", Meant: "韦"}, nil},
	} {
		places, total, err := a.FindCorrections(t.Context(), test.query)
		if got := placeNames(places); err != nil || !slices.Equal(got, test.want) || total != len(got) {
			t.Errorf("%+v: %q of %d, %v", test.query, got, total, err)
		}
	}
	all, total, err := a.FindCorrections(t.Context(), CorrectionQuery{})
	check(t, err)
	some, again, err := a.FindCorrections(t.Context(), CorrectionQuery{Offset: 1, Limit: 2})
	if err != nil || again != total || !slices.Equal(placeNames(some), placeNames(all[1:3])) || all[0].Confidence < all[total-1].Confidence {
		t.Errorf("%+v of %d, %v", some, again, err)
	}
	for _, query := range []CorrectionQuery{{Read: "館", Meant: "馆"}, {MinConfidence: 2}, {Offset: -1}} {
		_, _, err := a.FindCorrections(t.Context(), query)
		wantError(t, err, ErrInvalid)
	}
}

func TestApplyingCorrectionsGivesWayToStaffAndCanBeUndone(t *testing.T) {
	a, ctx := misreadArchive(t), t.Context()
	places, _, err := a.FindCorrections(ctx, CorrectionQuery{MinConfidence: correction.DefaultThreshold})
	check(t, err)
	must(a.Correct(ctx, Batch{Author: "staff", Edits: []Edit{{Document: "hant", Span: ocr.Span{Start: 9, End: 12}, Text: "畫"}}}))(t)
	action := must(a.ApplyCorrections(ctx, "batch", slices.Concat(places, places)))(t)
	record := must(a.Document(ctx, "hans"))(t)
	if strings.Contains(record.Corrected, "韦") || !strings.Contains(record.Text, "韦") || record.Corrections[0].Confidence == 0 || action.Count != len(places)-1 {
		t.Errorf("%+v after %+v", record, action)
	}
	if result := must(a.SuggestCorrections(ctx, "hant"))(t); !strings.Contains(result.Text, "秘畫處") || len(result.Changes) > 0 {
		t.Errorf("a correction by staff became %+v", result)
	}
	if left, _, _ := a.FindCorrections(ctx, CorrectionQuery{MinConfidence: correction.DefaultThreshold}); len(left) > 0 {
		t.Errorf("still proposed: %q", placeNames(left))
	}
	for _, term := range []string{"教科韦的", "教科书的"} {
		if found := must(a.Search(ctx, SearchRequest{Query: term, Mode: ModeExact}))(t); found.Total != 1 {
			t.Errorf("%s is in %d documents", term, found.Total)
		}
	}
	must(a.Undo(ctx, "staff", action.ID))(t)
	if record := must(a.Document(ctx, "hans"))(t); record.Corrected != record.Text {
		t.Errorf("after the undo: %s", record.Corrected)
	}
	if !slices.Contains(must(a.Corpus(ctx))(t).Confusions, correction.Confusion{Read: "韋", Meant: "畫", Count: 1, Confirmed: true}) {
		t.Error("the corpus lacks the correction by staff")
	}
}

func TestTheArchiveLearnsOnceUntilItsDocumentsChange(t *testing.T) {
	a, ctx := misreadArchive(t), t.Context()
	first := must(a.learnt(ctx, correction.Auto))(t)
	must(a.Correct(ctx, Batch{Author: "staff", Edits: []Edit{{Document: "hant", Span: ocr.Span{Start: 9, End: 12}, Text: "書"}}}))(t)
	if result := must(a.CorrectText(ctx, doc("pasted", "Tbe harbour is closed."), ""))(t); result.Text != "The harbour is closed." || must(a.learnt(ctx, correction.Auto))(t) != first {
		t.Errorf("%+v, or it learnt again", result)
	}
	must(a.Add(ctx, ImportOptions{}, doc("new", "新的图书馆落成了。")))(t)
	if must(a.learnt(ctx, correction.Auto))(t) == first {
		t.Error("it did not learn from a new document")
	}
	_, err := a.CorrectText(ctx, doc("pasted", "图书"), "magic")
	wantError(t, err, ErrInvalid)
	_, err = a.CorrectText(ctx, ocr.Document{Text: "图书", Candidates: []string{"图"}}, correction.Rules)
	wantError(t, err, ErrInvalid)
}
