package mine

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/sampletext"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

func mined(t testing.TB, texts []string, options Options) *model.Model {
	m, err := Mine(t.Context(), sampletext.Source(texts), options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func holders(texts []string, held, lacked string) (count int) {
	for _, page := range texts {
		if page = text.Fold(page); strings.Contains(page, held) && (lacked == "" || !strings.Contains(page, lacked)) {
			count++
		}
	}
	return count
}

func TestMine(t *testing.T) {
	truth, read := sampletext.Grown(t, 400)
	m := mined(t, read, Options{Mark: "seven"})

	t.Run("learns the engine's confusions", func(t *testing.T) {
		right := 0
		for _, c := range m.Confusions()[:30] {
			if slices.Contains(slices.Collect(glyph.LookAlikes([]rune(c.Meant)[0]))[:6], []rune(c.Read)[0]) {
				right++
			}
		}
		if right < 27 {
			t.Errorf("%d of the first 30 are the engine's: %v", right, m.Confusions()[:30])
		}
	})
	t.Run("tells noisy text from faultless", func(t *testing.T) {
		faultless := mined(t, sampletext.Truth(t), Options{SkipVariants: true})
		if m.ErrorRate < 0.06 || m.ErrorRate > 0.22 || faultless.ErrorRate > 0.03 {
			t.Errorf("error rates %.3f and %.3f", m.ErrorRate, faultless.ErrorRate)
		}
		if noisy, clean := m.Noise(text.Fold(strings.Join(read[:20], ""))), m.Noise(text.Fold(strings.Join(truth[:20], ""))); noisy < 1.5*clean {
			t.Errorf("noise %.3f and %.3f", noisy, clean)
		}
	})
	t.Run("lists far more than the clusters, with true counts", func(t *testing.T) {
		clustered := 0
		for i, v := range m.Variants() {
			if v.Clustered {
				clustered++
			}
			if i%10 == 0 && (v.Documents != holders(read, v.Text, "") || v.TermDocuments != holders(read, v.Term, "") || v.Missed != holders(read, v.Text, v.Term)) {
				t.Errorf("wrong counts in %+v", v)
			}
		}
		if len(m.Variants()) < 5*clustered+100 || len(m.VariantsOf("铁路局")) == 0 {
			t.Errorf("%d variants, %d of them clustered", len(m.Variants()), clustered)
		}
	})
	t.Run("gives the same model in any order, and from its file", func(t *testing.T) {
		backward := slices.Clone(read)
		slices.Reverse(backward)
		var file bytes.Buffer
		if err := mined(t, backward, Options{Mark: "seven"}).Write(&file); err != nil {
			t.Fatal(err)
		}
		again, err := model.Parse(file.Bytes())
		if err != nil {
			t.Fatal(err)
		}
		if again.Info != m.Info || !reflect.DeepEqual(again.Variants(), m.Variants()) || !reflect.DeepEqual(again.Table, m.Table) || again.Counts.Pair('铁', '路') != holders(read, "铁路", "") {
			t.Errorf("%+v and %+v differ", again.Info, m.Info)
		}
		for _, damaged := range [][]byte{nil, file.Bytes()[:file.Len()/2], append([]byte("O"), file.Bytes()[1:]...)} {
			if _, err := model.Parse(damaged); !errors.Is(err, model.ErrDamaged) {
				t.Errorf("error %v", err)
			}
		}
	})
	t.Run("is updated without reading the old pages", func(t *testing.T) {
		added := []string{"鐵路扃昨日宣布，新線即將通車。", "鐵路局昨日宣布。"}
		before := m.Counts.Pair('铁', '路')
		unread := func(context.Context, func(string) error) error { return errors.New("the old pages were read") }
		next, err := Update(t.Context(), m, sampletext.Source(added), unread, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if next.Documents != 402 || next.Added != 2 || next.Counts.Pair('铁', '路') != before+2 || m.Counts.Pair('铁', '路') != before {
			t.Errorf("%+v", next.Info)
		}
		if !slices.ContainsFunc(next.VariantsOf("铁路局"), func(v model.Variant) bool { return v.Text == "铁路扃" && v.Missed == 1 }) {
			t.Errorf("variants %+v", next.VariantsOf("铁路局"))
		}
		if math.Abs(next.Table.Rate()-m.Table.Rate()) > 0.002 {
			t.Errorf("the rate went from %.4f to %.4f", m.Table.Rate(), next.Table.Rate())
		}
	})
}

func TestSampleIsBoundedAndFair(t *testing.T) {
	_, read := sampletext.Grown(t, 1000)
	s, err := readSample(t.Context(), sampletext.Source(read), 1, 20_000)
	if err != nil {
		t.Fatal(err)
	}
	kept := countCharacters(s.kept)
	if kept > 20_000 || kept < 19_000 || s.documents != 1000 || math.Abs(s.share-float64(kept)/float64(s.characters)) > 0.04 {
		t.Errorf("kept %d of %d characters, as a share of %.3f", kept, s.characters, s.share)
	}
	slices.Reverse(read)
	if again, _ := readSample(t.Context(), sampletext.Source(read), 1, 20_000); !reflect.DeepEqual(again, s) {
		t.Error("the sample depends on the order of the documents")
	}
}

func TestCleanTextIsCounted(t *testing.T) {
	m := mined(t, []string{"中日关系"}, Options{Clean: sampletext.Source([]string{"中蘇關係"})})
	if m.Counts.AtMost(ngram.AppendSymbols(nil, "中苏关系")) != 1 || m.Documents != 1 {
		t.Errorf("%+v", m.Info)
	}
}

func TestMiningStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Mine(ctx, sampletext.Source(sampletext.Truth(t)), Options{Progress: func(stage string) {
		if stage == "confusions" {
			cancel()
		}
	}})
	if cancel(); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func BenchmarkMine(b *testing.B) {
	_, read := sampletext.Grown(b, 5000)
	b.SetBytes(int64(len(strings.Join(read, ""))))
	for b.Loop() {
		mined(b, read, Options{})
	}
}
