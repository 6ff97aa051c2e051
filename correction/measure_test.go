package correction

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestMeasures(t *testing.T) {
	const read = "解放台渴海映，tbe Har-\nbour ＯＫ"
	change := func(start int, from, to string) Change {
		return Change{Span: ocr.Span{Start: start, End: start + len(from)}, From: from, To: to}
	}
	result := Result{Changes: []Change{change(0, "解", "蟹"), change(9, "渴", "湾"), change(21, "tbe", "the")}, Suggestions: []Change{change(15, "映", "峡")}}
	result.Text = apply(read, result.Changes)
	var m Measures
	m.Add("解放臺湾海峡。The harbour ok now", ocr.Document{Text: read}, result)
	want := Measures{
		Documents: 1, Characters: Errors{21, 6, 5}, Words: Errors{10, 4, 3}, Mended: 2, Spoilt: 1,
		Changed: Detection{Errors: 4, Found: 2, Flags: 3, Right: 2}, Doubted: Detection{Errors: 4, Found: 3, Flags: 4, Right: 3},
	}
	if m != want || m.Words.Removed() != 0.25 || m.Harm() != 0.5 || m.Doubted.Recall() != 0.75 || m.Words.RateBefore() != 0.4 {
		t.Errorf("%+v, want %+v", m, want)
	}
}

func TestJoiningTwoWordsDetectsBoth(t *testing.T) {
	var m Measures
	m.Add("the harbour", ocr.Document{Text: "the har bour"}, Result{Text: "the harbour", Changes: []Change{{Span: ocr.Span{Start: 7, End: 8}}}})
	if want := (Detection{Errors: 2, Found: 2, Flags: 1, Right: 1}); m.Changed != want {
		t.Errorf("%+v, want %+v", m.Changed, want)
	}
}

func slowDistance(a, b []int) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		above := slices.Clone(row)
		row[0] = i + 1
		for j := range b {
			if row[j+1] = min(above[j], above[j+1], row[j]) + 1; a[i] == b[j] {
				row[j+1] = above[j]
			}
		}
	}
	return row[len(b)]
}

func TestAlignIsTheEditDistance(t *testing.T) {
	units := rapid.SliceOfN(rapid.IntRange(0, 3), 0, 14)
	rapid.Check(t, func(t *rapid.T) {
		a, b := units.Draw(t, "truth"), units.Draw(t, "text")
		got, faults := align(a, b), 0
		for _, n := range got.faults {
			faults += n
		}
		if want := slowDistance(a, b); got.distance != want || faults != want {
			t.Fatalf("%+v, want %d", got, want)
		}
	})
}

func TestALongTextIsCutWhereItAgrees(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var truth, text []int
	for i := range 5000 {
		truth = append(truth, random.IntN(500))
		if lost := i > 300 && i < 700; !lost && random.IntN(8) > 0 {
			text = append(text, truth[i])
		} else if !lost {
			text = append(text, random.Perm(3)[:random.IntN(3)]...)
		}
	}
	if got, want := align(truth, text).distance, slowDistance(truth, text); got < want || got > want+2 {
		t.Errorf("%d, want %d", got, want)
	}
}
