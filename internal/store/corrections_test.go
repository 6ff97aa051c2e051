package store

import (
	"slices"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/ocr"
)

const page = "一定要解放台渴。\n鐵路局招幕工人。"

func storeWithPage(t *testing.T) *Store {
	s := newStore(t)
	putText(t, s, "p", page)
	return s
}

func TestACorrectionLiesOverTheOCR(t *testing.T) {
	s := storeWithPage(t)
	action := rewrite(t, s, "editor", "p", "一定要解放台渴。", "一定要解放台湾。")
	wantCorrected(t, s, "p", "一定要解放台湾。\n鐵路局招幕工人。")
	r := fetch(t, s, "p")
	want := Correction{Span: spanOf(page, "渴"), Original: "渴", Text: "湾", Author: "editor", Time: action.Time, Reason: "read from the scan", Action: action.ID}
	if r.Text != page || !slices.Equal(r.Corrections, []Correction{want}) || time.Since(action.Time) > time.Hour {
		t.Errorf("%+v", r)
	}
	if again := rewrite(t, s, "editor", "p", "渴", "湾"); again.ID != 0 || fetch(t, s, "p").Revision != r.Revision {
		t.Errorf("the same again made %+v", again)
	}

	rewrite(t, s, "second", "p", "一定要解放台渴。", "一定要解放台湾！")
	if c := fetch(t, s, "p").Corrections; len(c) != 1 || c[0].Author != "second" {
		t.Errorf("a wider change of the same place: %+v", c)
	}
	rewrite(t, s, "third", "p", "一定要解放台渴。", "必定要解放台湾！")
	if c := fetch(t, s, "p").Corrections; len(c) != 2 || c[0].Author != "third" || c[1].Author != "second" {
		t.Errorf("a correction that was only repeated lost its author: %+v", c)
	}
	rewrite(t, s, "editor", "p", page, page)
	wantCorrected(t, s, "p", page)
}

func TestAnyBatchCanBeUndoneAndRedone(t *testing.T) {
	s := storeWithPage(t)
	undo := func(a Action) Action { return must(s.Undo(background, "chief", a.ID))(t) }
	first := rewrite(t, s, "a", "p", "渴", "灣")
	other := rewrite(t, s, "b", "p", "幕", "募")
	second := rewrite(t, s, "c", "p", "渴", "湾")

	undone := undo(second)
	wantCorrected(t, s, "p", "一定要解放台灣。\n鐵路局招募工人。")
	undo(first)
	wantCorrected(t, s, "p", "一定要解放台渴。\n鐵路局招募工人。")
	_, err := s.Undo(background, "chief", first.ID)
	wantError(t, err, ErrConflict)

	redone := undo(undone)
	undo(other)
	wantCorrected(t, s, "p", "一定要解放台湾。\n鐵路局招幕工人。")
	undo(redone)
	wantCorrected(t, s, "p", page)

	log, total, err := s.Log(background, LogQuery{Author: "chief", Offset: 1, Limit: 2})
	if check(t, err); total != 5 || len(log) != 2 || log[0].Target != other.ID || log[1].Kind != KindRedo || log[1].Undoable() {
		t.Errorf("%d entries: %+v", total, log)
	}
	if _, total, _ := s.Log(background, LogQuery{Document: "p"}); total != 3 {
		t.Errorf("%d entries for the document", total)
	}
	_, err = s.Undo(background, "chief", 1)
	wantError(t, err, ErrInvalid)
	_, err = s.Undo(background, "chief", 99)
	wantError(t, err, ErrNotFound)
}

func TestABatchIsStoredWholeOrNotAtAll(t *testing.T) {
	s := storeWithPage(t)
	putText(t, s, "a", "甲")
	seen := fetch(t, s, "p").Revision
	rewrite(t, s, "quicker", "p", "幕", "募")
	for _, c := range []struct {
		kind  error
		edits []Edit
	}{
		{ErrConflict, []Edit{{Document: "p", Revision: seen, Span: spanOf(page, "渴"), Text: "湾"}}},
		{ErrNotFound, []Edit{{Document: "z", Text: "湾"}}},
		{ErrInvalid, []Edit{{Document: "p", Span: ocr.Span{Start: 1, End: 3}}}},
		{ErrInvalid, []Edit{{Document: "p", Span: ocr.Span{Start: -3, End: 999}}}},
		{ErrInvalid, []Edit{{Document: "p", Text: "\xff"}}},
		{ErrInvalid, []Edit{{Document: "p", Span: spanOf(page, "解放")}, {Document: "p", Span: spanOf(page, "放台")}}},
	} {
		_, err := s.Correct(background, Batch{Author: "slower", Edits: append(c.edits, Edit{Document: "a", Span: ocr.Span{End: 3}, Text: "乙"})})
		wantError(t, err, c.kind)
		wantCorrected(t, s, "a", "甲")
	}
}

func TestAutomaticEditsGiveWayToStaff(t *testing.T) {
	s := storeWithPage(t)
	putText(t, s, "changed", "甲")
	rewrite(t, s, "editor", "p", "一定要解放台渴。", "一定要解放台灣。")
	action := must(s.Correct(background, Batch{Author: "machine", Automatic: true, Edits: []Edit{
		{Document: "p", Span: spanOf(page, "渴"), Text: "湾"},
		{Document: "p", Span: spanOf(page, "定"), Text: "走"},
		{Document: "p", Span: spanOf(page, "幕"), Text: "募"},
		{Document: "changed", Revision: 1, Span: ocr.Span{End: 3}, Text: "乙"},
		{Document: "gone", Text: "乙"},
	}}))(t)
	wantCorrected(t, s, "p", "一定要解放台灣。\n鐵路局招募工人。")
	if action.Count != 1 {
		t.Errorf("%+v", action)
	}
}

func TestCorrectionsSurviveANewImport(t *testing.T) {
	s := storeWithPage(t)
	rewrite(t, s, "editor", "p", "渴", "湾")
	rewrite(t, s, "editor", "p", "幕", "募")

	run := putText(t, s, "p", "社論\n一定要解放台渴。\n鐵路局招暮工人。")
	wantCorrected(t, s, "p", "社論\n一定要解放台湾。\n鐵路局招暮工人。")
	stale := fetch(t, s, "p").Stale
	if run.Stale != 1 || len(stale) != 1 || stale[0].Original != "幕" || stale[0].Text != "募" || len(must(s.StaleDocuments(background))(t)) != 1 {
		t.Errorf("%d stale: %+v", run.Stale, stale)
	}
	must(s.DismissStale(background, "editor", []string{"p"}))(t)
	if len(fetch(t, s, "p").Stale) != 0 || must(s.Counts(background))(t).StaleCorrections != 0 {
		t.Error("a dismissed correction is still flagged")
	}

	must(s.Delete(background, "editor", []string{"p"}))(t)
	putText(t, s, "p", page)
	wantCorrected(t, s, "p", "一定要解放台湾。\n鐵路局招募工人。")
}

func TestDeletingCanBeUndoneButPurgingCannot(t *testing.T) {
	s := storeWithPage(t)
	correction := rewrite(t, s, "editor", "p", "渴", "湾")
	_, err := s.Delete(background, "editor", []string{"p", "unknown"})
	wantError(t, err, ErrNotFound)
	deletion := must(s.Delete(background, "editor", []string{"p", "p"}))(t)
	_, err = s.Key(background, "p")
	wantError(t, err, ErrNotFound)
	if again := must(s.Delete(background, "editor", []string{"p"}))(t); again.ID != 0 || deletion.Count != 1 {
		t.Errorf("deleting gave %+v, and again %+v", deletion, again)
	}
	must(s.Undo(background, "editor", deletion.ID))(t)
	wantCorrected(t, s, "p", "一定要解放台湾。\n鐵路局招幕工人。")

	deletion = must(s.Delete(background, "editor", []string{"p"}))(t)
	must(s.Purge(background, "editor", []string{"p"}))(t)
	_, err = s.Undo(background, "editor", deletion.ID)
	wantError(t, err, ErrConflict)
	must(s.Undo(background, "editor", correction.ID))(t)
	putText(t, s, "p", page)
	wantCorrected(t, s, "p", page)
}
