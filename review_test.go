package ocrsearch

import (
	"bytes"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestSearchCoversBothTextsUntilTheUndo(t *testing.T) {
	a, ctx := newArchive(t, harbourPages()...), t.Context()
	b := must(a.Document(ctx, "b"))(t)
	edit := Edit{Document: "b", Revision: b.Revision, Span: ocr.Span{End: len(b.Text)}, Text: "新的防波堤明年完工"}
	action := must(a.Correct(ctx, Batch{Author: "staff", Edits: []Edit{edit}}))(t)
	wantHits(t, a, "防波堤", "a", "b")
	wantHits(t, a, "防波坦", "b")
	_, err := a.Correct(ctx, Batch{Author: "slower", Edits: []Edit{edit}})
	wantError(t, err, ErrConflict)
	must(a.Undo(ctx, "staff", action.ID))(t)
	wantHits(t, a, "防波堤", "a")
}

func TestADecisionSurvivesMiningAndImport(t *testing.T) {
	a, ctx := newArchive(t, harbourPages()...), t.Context()
	must(a.Decide(ctx, "staff", Decision{Term: "铁路局", Variant: "铁略局", Verdict: Accepted}))(t)
	must(a.Add(ctx, ImportOptions{}, doc("d", "鐵略局加開列車")))(t)
	must(a.Mine(ctx, MineOptions{}))(t)
	wantHits(t, a, "鐵路局", "c", "d")
}

func TestSwappingTheCentreTakesItsVariantsAlong(t *testing.T) {
	a, ctx := newArchive(t, append(harbourPages(), doc("d", "防披堤受損"))...), t.Context()
	must(a.Decide(ctx, "staff", Decision{Term: "防波坦", Variant: "防波堤", Verdict: Accepted}, Decision{Term: "防波坦", Variant: "防披堤", Verdict: Accepted}))(t)
	swap := must(a.SwapCentre(ctx, "staff", "防波坦", "防波堤"))(t)
	wantHits(t, a, "防波堤", "a", "b", "d")
	wantHits(t, a, "防波坦", "b")
	must(a.Undo(ctx, "staff", swap.ID))(t)
	wantHits(t, a, "防波坦", "a", "b", "d")
}

func TestDecisionsTravelAsAFile(t *testing.T) {
	from, to, ctx := newArchive(t), newArchive(t), t.Context()
	must(from.Decide(ctx, "@staff",
		Decision{Term: "防波堤", Variant: "防波坦", Verdict: Accepted, Note: "=1+1, \"quoted\"\nand a second line"},
		Decision{Term: "'tis", Variant: "-tls", Verdict: Rejected},
	))(t)
	var file bytes.Buffer
	check(t, from.ExportDecisions(ctx, &file))
	if s := file.String(); !strings.Contains(s, `"'=1+1`) || !strings.Contains(s, ",'-tls,") || !strings.Contains(s, ",'@staff,") {
		t.Errorf("a spreadsheet would find formulas in %s", s)
	}
	must(to.ImportDecisions(ctx, "other", "d.csv", bytes.NewReader(file.Bytes()), ""))(t)
	if got, want := must(to.Decisions(ctx))(t), must(from.Decisions(ctx))(t); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	if again := must(to.ImportDecisions(ctx, "other", "d.csv", &file, ""))(t); again.ID != 0 {
		t.Errorf("importing it again made %+v", again)
	}
}

func TestDecisionsAreReadAsPeopleSaveThem(t *testing.T) {
	const plain = "term,variant,verdict\n颱風警報,颱鳳警報,accepted\n中日關係,中蘇關係,rejected\n"
	for name, content := range map[string]string{
		"plain":      plain,
		"UTF-16":     must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t")))(t),
		"Big5":       must(traditionalchinese.Big5.NewEncoder().String(plain))(t),
		"semicolons": "Our decisions;;\r\n;;\r\n Verdict ;VARIANT;Term\r\nYes;颱鳳警報;颱風警報\r\n;;\r\nReject ; 中蘇關係 ;中日關係",
		"Chinese":    "詞語,變體,決定,時間\r颱風警報,颱鳳警報,接受,2024/8/23 9:05\r中日關係,中蘇關係,拒絕,2024年8月23日\r",
	} {
		decisions, err := readDecisions("d.csv", strings.NewReader(content), "")
		var got string
		for _, d := range decisions {
			got += fmt.Sprintf("%s,%s,%s\n", d.Term, d.Variant, d.Verdict)
		}
		if err != nil || "term,variant,verdict\n"+got != plain {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
	for content, want := range map[string]string{
		"颱風警報,颱鳳警報,accepted":                        "no header row",
		"title\n" + plain + "漁船,魚船,perhaps\n":       `d.csv:5: unknown verdict "perhaps"`,
		plain + "漁船,,accepted\n":                    "d.csv:4: a decision needs",
		plain + "\"漁船,魚船,accepted\n":                "d.csv:4:",
		"term,variant,verdict,time\n漁船,魚船,y,3/4/24": "d.csv:2: cannot tell the time",
	} {
		if _, err := readDecisions("d.csv", strings.NewReader(content), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestATimeIsReadInItsCommonSpellings(t *testing.T) {
	for _, s := range []string{"2024-08-23T13:05:00Z", "2024-08-23T21:05:00+0800", "2024-08-23 21:05:00.000+08", "2024/8/23 1:05 pm", "2024-08-23 13:05:00 UTC"} {
		if got, err := parseMoment(s); err != nil || got.UTC().Format(time.DateTime) != "2024-08-23 13:05:00" {
			t.Errorf("%s is read as %v, %v", s, got, err)
		}
	}
}

func TestOnlyTheRightSecretsLetIn(t *testing.T) {
	a, ctx := newArchive(t), t.Context()
	const password = "harbour lights 1958"
	denied := func(_ any, err error) { t.Helper(); wantError(t, err, ErrDenied) }
	wantError(t, a.AddAccount(ctx, "admin", "editor", "short"), ErrInvalid)
	wantError(t, a.AddAccount(ctx, "admin", "token:nightly", password), ErrInvalid)
	check(t, a.AddAccount(ctx, "admin", "Editor", password))
	wantError(t, a.AddAccount(ctx, "admin", "editor", password), ErrConflict)

	denied(a.LogIn(ctx, "Editor", "harbour lights 1959"))
	denied(a.LogIn(ctx, "nobody", password))
	denied(a.SessionAccount(ctx, ""))
	first, second := must(a.LogIn(ctx, " editor", "harbour lights １９５８"))(t), must(a.LogIn(ctx, "Editor", password))(t)
	token := must(a.NewToken(ctx, "admin", "nightly"))(t)
	if name, script := must(a.SessionAccount(ctx, first.Secret))(t), must(a.TokenAccount(ctx, token))(t); name != "Editor" || script != "token:nightly" {
		t.Errorf("the authors are %q and %q", name, script)
	}
	denied(a.TokenAccount(ctx, first.Secret))

	stored := append(must(os.ReadFile(a.folder.path(storeFile)))(t), must(os.ReadFile(a.folder.path(storeFile+"-wal")))(t)...)
	for _, secret := range []string{password, first.Secret, token} {
		if bytes.Contains(stored, []byte(secret)) || !bytes.Contains(stored, []byte("$argon2id$")) {
			t.Errorf("%q is stored as it is, or no hash is", secret)
		}
	}

	check(t, a.LogOut(ctx, first.Secret))
	denied(a.SessionAccount(ctx, first.Secret))
	must(a.SessionAccount(ctx, second.Secret))(t)
	check(t, a.SetPassword(ctx, "admin", "editor", "another password"))
	denied(a.SessionAccount(ctx, second.Secret))
	denied(a.LogIn(ctx, "Editor", password))
	third := must(a.LogIn(ctx, "Editor", "another password"))(t)
	check(t, a.RemoveAccount(ctx, "admin", "editor"))
	denied(a.SessionAccount(ctx, third.Secret))
	check(t, a.RevokeToken(ctx, "admin", "nightly"))
	denied(a.TokenAccount(ctx, token))
	wantError(t, a.RevokeToken(ctx, "admin", "nightly"), ErrNotFound)
}
