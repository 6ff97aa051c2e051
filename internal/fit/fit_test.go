package fit

import (
	"errors"
	"slices"
	"testing"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/sampletext"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestAlign(t *testing.T) {
	if got := align([]rune("一定解放台湾了"), []rune("定解 放台渴了")); !slices.Equal(got, []int{0, 0, 1, 3, 4, 5, 6, 7}) {
		t.Errorf("got %v", got)
	}
	// A long page, with every hundredth character lost.
	var truth, read []rune
	for i := range 3 * stretch {
		if truth = append(truth, rune(0x4E00+i)); i%100 != 50 {
			read = append(read, truth[i])
		}
	}
	for i, position := range align(truth, read)[:len(truth)] {
		if i%100 != 50 && read[position] != truth[i] {
			t.Fatalf("character %d is put at %d", i, position)
		}
	}
}

func TestAnewFitsWeightsThatSearchTakes(t *testing.T) {
	truth, read := sampletext.Grown(t, 120)
	var pairs []Pair
	for i := range truth {
		pairs = append(pairs, Pair{ocr.Document{Text: read[i]}, truth[i]})
	}
	weights, report, err := Anew(t.Context(), [][]Pair{pairs})
	if err != nil || !weights.CJK.Fits(match.FeatureNames()) || weights.Latin != nil {
		t.Fatalf("weights %v, error %v", weights, err)
	}
	// Always guessing the share of true windows would lose about 0.6.
	if report.Misreadings < 200 || report.After > 0.3 {
		t.Errorf("%+v", report)
	}
}

func TestFaultlessPagesAreTooLittle(t *testing.T) {
	page := sampletext.Truth(t)[0]
	if _, _, err := Adjust(t.Context(), model.Empty(), []Pair{{ocr.Document{Text: page}, page}}); !errors.Is(err, ErrTooLittle) {
		t.Errorf("error %v", err)
	}
}
