package latin

import (
	"errors"
	"strings"
	"testing"
)

func TestPlacesAreLabelledByTheTrueText(t *testing.T) {
	page := alignPage("xx the pol ice mct at tbe court court i yard", "the police met at the count court yard")
	for _, c := range []struct {
		term     string
		from, to int
		want     bool
	}{
		{"police", 2, 4, true},
		{"met", 4, 5, true},
		{"at the", 5, 7, true},
		{"the", 0, 1, false},
		{"count", 7, 8, true},
		{"count", 8, 9, false},
		{"cart", 7, 8, false},
		{"police", 10, 11, false},
	} {
		if got := page.holds(strings.Fields(c.term), c.from, c.to); got != c.want {
			t.Errorf("%q at %v: got %v", c.term, page.read[c.from:c.to], got)
		}
	}
}

func TestPagesOfUnequalLengthAlign(t *testing.T) {
	long := strings.Repeat("one two three ", 400)
	for _, pair := range [][2]string{{"", ""}, {long, ""}, {"", long}, {"two", long}, {long, "two"}, {long + long, long}} {
		page := alignPage(pair[0], pair[1])
		for i, at := range page.at {
			if at > len(page.truth) || i > 0 && at < page.at[i-1] {
				t.Fatalf("%d against %d words: word %d is at %d", len(page.read), len(page.truth), i, at)
			}
		}
	}
}

func TestFittedWeightsFindMisreadings(t *testing.T) {
	pages := proofread(2)
	weights := must(Fit(t.Context(), pages[:len(pages)/2]))
	if missed, found, wrong := measure(t, pages[len(pages)/2:], Search{Weights: weights}); found < 50 || missed > found/5 || wrong > found/10 {
		t.Errorf("%d found, %d missed and %d wrong", found, missed, wrong)
	}
	if _, err := Fit(t.Context(), []Proofread{{"解放台渴", "解放台湾"}}); !errors.Is(err, ErrTooLittle) {
		t.Errorf("with no Latin words: %v", err)
	}
}
