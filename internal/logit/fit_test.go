package logit

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

func draw(n int, logOdds func(a, b float64) float64) []Example {
	random := rand.New(rand.NewPCG(3, 4))
	examples := make([]Example, n)
	for i := range examples {
		a, b := random.NormFloat64(), random.NormFloat64()
		examples[i] = Example{X: []float32{float32(10 + 5*a), float32(b)}, True: random.Float64() < Sigmoid(logOdds(a, b))}
	}
	return examples
}

func TestFitRecoversProbabilities(t *testing.T) {
	for name, c := range map[string]struct {
		hidden  int
		logOdds func(a, b float64) float64
	}{
		"linear":      {0, func(a, b float64) float64 { return 2*a - b - 1 }},
		"interaction": {12, func(a, b float64) float64 { return 2*math.Abs(a-b) - 2 }},
	} {
		network, err := Fit(t.Context(), []string{"a", "b"}, draw(20000, c.logOdds), Options{Hidden: c.hidden, Passes: 10})
		if err != nil || !network.Fits([]string{"a", "b"}) || network.Fits([]string{"b", "a"}) {
			t.Fatalf("%s: network %v, error %v", name, network, err)
		}
		for _, p := range [][2]float64{{0, 0}, {1, -1}, {-1, 0}, {0.5, 1}} {
			got, want := network.Probability([]float32{float32(10 + 5*p[0]), float32(p[1])}), Sigmoid(c.logOdds(p[0], p[1]))
			if math.Abs(got-want) > 0.06 {
				t.Errorf("%s at %v: %.3f, want %.3f", name, p, got, want)
			}
		}
	}
}

func TestFitRefusesOneSidedExamples(t *testing.T) {
	if _, err := Fit(t.Context(), []string{"a"}, []Example{{X: []float32{1}}}, Options{}); !errors.Is(err, ErrOneSided) {
		t.Errorf("error %v", err)
	}
}
