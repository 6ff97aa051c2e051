package store

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func wantDecisions(t *testing.T, s *Store, want string) {
	t.Helper()
	var got []string
	for _, d := range must(s.Decisions(background))(t) {
		got = append(got, fmt.Sprint(d.Author, " ", d.Verdict, " ", d.Variant))
	}
	if strings.Join(got, ", ") != want {
		t.Errorf("the decisions are %q, want %q", got, want)
	}
}

func TestTheLastDecisionHoldsInEitherScript(t *testing.T) {
	s := newStore(t)
	decide := func(author, term, variant string, verdict Verdict) Action {
		return must(s.Decide(background, author, []Decision{{Term: term, Variant: variant, Verdict: verdict}}))(t)
	}
	decide("a", "中日关系", "中苏关系", Accepted)
	second := decide("b", "中日關係", "中蘇關係", Rejected)
	wantDecisions(t, s, "b rejected 中蘇關係")
	if again := decide("c", "中日关系", " 中苏 关系", Rejected); again.ID != 0 {
		t.Errorf("the same again made %+v", again)
	}
	before := must(s.Pulse())(t)
	must(s.Undo(background, "c", second.ID))(t)
	wantDecisions(t, s, "a accepted 中苏关系")
	if must(s.Pulse())(t) == before {
		t.Error("an undo would go unnoticed by a running server")
	}
	decide("c", "中日关系", "中苏关系", Undecided)
	wantDecisions(t, s, "")
}

func TestABadDecisionStoresNone(t *testing.T) {
	s := newStore(t)
	for _, bad := range []Decision{
		{Term: "鐵路", Variant: "铁路", Verdict: Accepted},
		{Term: "鐵路", Variant: "。", Verdict: Accepted},
		{Term: "鐵路", Variant: "鐵\n略", Verdict: Accepted},
		{Term: "鐵路", Variant: "鐵略", Verdict: "maybe"},
		{Term: strings.Repeat("路", MaxTermLength+1), Variant: "鐵略", Verdict: Accepted},
	} {
		_, err := s.Decide(background, "a", []Decision{{Term: "港口", Variant: "巷口", Verdict: Rejected}, bad})
		wantError(t, err, ErrInvalid)
	}
	wantDecisions(t, s, "")
}

func TestAProposalWaitsForStaff(t *testing.T) {
	s := storeWithPage(t)
	waiting := func() int { return must(s.Counts(background))(t).WaitingProposals }
	line := Proposal{Kind: ProposedCorrection, Document: "p", Span: spanOf(page, "鐵路局招幕工人。"), Text: "鐵路局招募工人。"}
	p := must(s.Propose(background, line))(t)
	hit := must(s.Propose(background, Proposal{Kind: WrongHit, Document: "p", Term: "台风", Variant: "台渴"}))(t)
	if again := must(s.Propose(background, line))(t); again.ID != p.ID || waiting() != 2 {
		t.Errorf("sending it twice gave %+v", again)
	}
	wantCorrected(t, s, "p", page)

	putText(t, s, "p", "社論\n"+page)
	accepted := must(s.AcceptProposal(background, "editor", p.ID))(t)
	wantCorrected(t, s, "p", "社論\n一定要解放台渴。\n鐵路局招募工人。")
	_, err := s.DismissProposals(background, "slower", []int64{hit.ID, p.ID})
	wantError(t, err, ErrConflict)
	must(s.AcceptProposal(background, "editor", hit.ID))(t)
	wantDecisions(t, s, "editor rejected 台渴")

	must(s.Undo(background, "editor", accepted.ID))(t)
	list, total, err := s.Proposals(background, ProposalQuery{Status: ProposalWaiting})
	if check(t, err); total != 1 || list[0].ID != p.ID || list[0].Original != "鐵路局招幕工人。" {
		t.Errorf("after the undo: %+v", list)
	}
	if must(s.DismissProposals(background, "editor", []int64{p.ID}))(t); waiting() != 0 {
		t.Error("a dismissed proposal waits")
	}
}

func TestAProposalNeverOverwritesWhatThePatronDidNotSee(t *testing.T) {
	s := storeWithPage(t)
	line := Proposal{Kind: ProposedCorrection, Document: "p", Span: spanOf(page, "一定要解放台渴。"), Text: "必定要解放台渴。"}
	p := must(s.Propose(background, line))(t)
	rewrite(t, s, "editor", "p", "渴", "湾")
	_, err := s.AcceptProposal(background, "editor", p.ID)
	wantError(t, err, ErrConflict)

	line.Text = "一定要解放台湾。"
	_, err = s.Propose(background, line)
	wantError(t, err, ErrInvalid)
	line.Text = strings.Repeat("字", MaxProposalLength+1)
	_, err = s.Propose(background, line)
	wantError(t, err, ErrInvalid)

	putText(t, s, "p", "完全不同的一頁")
	_, err = s.AcceptProposal(background, "editor", p.ID)
	wantError(t, err, ErrConflict)
}

func TestASessionEndsInTime(t *testing.T) {
	s := newStore(t)
	check(t, s.AddAccount(background, "admin", "Editor", "hash"))
	must(s.StartSession(background, "editor", "hash", "old", time.Now().Add(-time.Second)))(t)
	if name := must(s.SessionAccount(background, "old"))(t); name != "" {
		t.Errorf("an ended session is %q's", name)
	}
	if name := must(s.StartSession(background, "editor", "an earlier hash", "late", time.Now().Add(time.Hour)))(t); name != "" {
		t.Errorf("a password that was changed meanwhile let %q in", name)
	}
}
