// Package logit fits and runs small probability models: logistic regression, with an optional
// hidden layer for evidence that only counts in combination.
package logit

import "math"

// Network turns features into a probability. It is plain data, to be stored as JSON.
type Network struct {
	// Features names the inputs, in order.
	Features []string `json:"features"`
	// Linear has a weight for each feature, then the bias.
	Linear []float32 `json:"linear"`
	// Hidden has a row for each rectified unit: a weight for each feature, its bias, then its own weight.
	Hidden [][]float32 `json:"hidden,omitempty"`
}

// Fits reports whether the network is whole and takes exactly these features.
func (n *Network) Fits(features []string) bool {
	if n == nil || len(n.Features) != len(features) || len(n.Linear) != len(features)+1 {
		return false
	}
	for i, name := range features {
		if n.Features[i] != name {
			return false
		}
	}
	for _, unit := range n.Hidden {
		if len(unit) != len(features)+2 {
			return false
		}
	}
	return true
}

// Probability is the chance that an example with these features is a true one.
func (n *Network) Probability(x []float32) float64 { return Sigmoid(n.LogOdds(x)) }

// LogOdds is the logarithm of the odds of Probability.
func (n *Network) LogOdds(x []float32) float64 {
	sum := dot(n.Linear, x) + n.Linear[len(x)]
	for _, unit := range n.Hidden {
		if active := dot(unit, x) + unit[len(x)]; active > 0 {
			sum += active * unit[len(x)+1]
		}
	}
	return float64(sum)
}

// Sigmoid turns log odds into a probability.
func Sigmoid(logOdds float64) float64 { return 1 / (1 + math.Exp(-logOdds)) }

func dot(weights, x []float32) float32 {
	var a, b, c, d float32
	for weights = weights[:len(x)]; len(x) >= 4 && len(weights) >= 4; weights, x = weights[4:], x[4:] {
		a, b, c, d = a+weights[0]*x[0], b+weights[1]*x[1], c+weights[2]*x[2], d+weights[3]*x[3]
	}
	for i, value := range x {
		a += weights[i] * value
	}
	return a + b + c + d
}
