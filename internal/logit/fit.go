package logit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
)

// Example is one labelled case.
type Example struct {
	X    []float32
	True bool
	// Weight is how many cases it stands for; 0 counts as 1.
	Weight float32
}

// Options shape a fit. The zero value is plain logistic regression.
type Options struct {
	// Hidden is the number of hidden units.
	Hidden int
	// Passes over the examples; 0 means enough for about a million steps, and at least 8.
	Passes int
	// Decay pulls the weights toward zero, which guards against fitting noise; 0 means 0.0001.
	Decay float64
	// Start, if set, is a network to adjust. Its size replaces Hidden, and Decay pulls toward it.
	Start *Network
}

// ErrOneSided is returned when the examples are all true or all false.
var ErrOneSided = errors.New("fitting needs both true and false examples")

const (
	batchSize = 64
	startRate = 0.006
)

// Fit minimises the log loss by Adam. The same examples give the same network.
func Fit(ctx context.Context, features []string, examples []Example, options Options) (*Network, error) {
	positives := 0
	for _, e := range examples {
		if e.True {
			positives++
		}
	}
	if positives == 0 || positives == len(examples) {
		return nil, ErrOneSided
	}
	if options.Passes == 0 {
		options.Passes = min(400, max(8, 1_000_000/len(examples)))
	}
	if options.Decay == 0 {
		options.Decay = 1e-4
	}
	if options.Start != nil {
		options.Hidden = len(options.Start.Hidden)
	}
	random := rand.New(rand.NewPCG(1, 2))
	mean, scale := spread(examples, len(features))
	t := newTrainer(len(features), options, random)
	if options.Start != nil {
		t.startFrom(options.Start, mean, scale)
	}
	order, x := random.Perm(len(examples)), make([]float32, len(features))
	for pass := range options.Passes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for i, index := range order {
			for k, value := range examples[index].X {
				x[k] = (value - mean[k]) * scale[k]
			}
			t.learn(x, examples[index])
			if (i+1)%batchSize == 0 || i+1 == len(order) {
				done := (float64(pass) + float64(i)/float64(len(order))) / float64(options.Passes)
				t.step(float32(startRate * (1 - done)))
			}
		}
	}
	// The standardising is folded into the weights, so that running the network needs none.
	for _, row := range t.weights {
		for k := range mean {
			row[k] *= scale[k]
			row[len(mean)] -= row[k] * mean[k]
		}
	}
	return &Network{Features: features, Linear: t.weights[0], Hidden: t.weights[1:]}, nil
}

// Loss is the network's mean log loss on the examples: lower is better.
func (n *Network) Loss(examples []Example) float64 {
	var sum, weights float64
	for _, e := range examples {
		wrongness, weight := n.LogOdds(e.X), float64(cmp.Or(e.Weight, 1))
		if e.True {
			wrongness = -wrongness
		}
		sum, weights = sum+weight*(max(0, wrongness)+math.Log1p(math.Exp(-math.Abs(wrongness)))), weights+weight
	}
	return sum / max(weights, 1e-9)
}

// spread gives each feature's mean and the inverse of its deviation, or 0 for one that never varies.
func spread(examples []Example, size int) (mean, scale []float32) {
	mean, scale = make([]float32, size), make([]float32, size)
	for k := range size {
		var sum, squares float64
		for _, e := range examples {
			sum, squares = sum+float64(e.X[k]), squares+float64(e.X[k])*float64(e.X[k])
		}
		n := float64(len(examples))
		mean[k] = float32(sum / n)
		if variance := squares/n - sum*sum/n/n; variance > 1e-9 {
			scale[k] = float32(1 / math.Sqrt(variance))
		}
	}
	return mean, scale
}

// trainer keeps its rows as a Network does: the linear one, then the hidden units.
type trainer struct {
	weights, origin, gradient, momentum, variance [][]float32
	active                                        []float32
	decay                                         float32
}

func newTrainer(size int, options Options, random *rand.Rand) *trainer {
	rows := func() [][]float32 {
		all := [][]float32{make([]float32, size+1)}
		for range options.Hidden {
			all = append(all, make([]float32, size+2))
		}
		return all
	}
	t := &trainer{rows(), rows(), rows(), rows(), rows(), make([]float32, options.Hidden), float32(options.Decay)}
	for _, unit := range t.weights[1:] {
		for k := range unit {
			unit[k] = float32(random.NormFloat64() / math.Sqrt(float64(size)))
		}
	}
	return t
}

// startFrom takes a network's weights, restated for standardised features. A feature that does not
// vary here keeps its weight.
func (t *trainer) startFrom(start *Network, mean, scale []float32) {
	for k := range scale {
		scale[k] = cmp.Or(scale[k], 1)
	}
	for i, row := range append([][]float32{start.Linear}, start.Hidden...) {
		copy(t.weights[i], row)
		for k := range mean {
			t.weights[i][k] /= scale[k]
			t.weights[i][len(mean)] += row[k] * mean[k]
		}
		copy(t.origin[i], t.weights[i])
	}
}

func (t *trainer) learn(x []float32, e Example) {
	size := len(x)
	sum := dot(t.weights[0], x) + t.weights[0][size]
	for i, unit := range t.weights[1:] {
		t.active[i] = max(0, dot(unit, x)+unit[size])
		sum += t.active[i] * unit[size+1]
	}
	miss := float32(Sigmoid(float64(sum)))
	if e.True {
		miss--
	}
	if e.Weight != 0 {
		miss *= e.Weight
	}
	addScaled(t.gradient[0], x, miss)
	for i, active := range t.active {
		if active > 0 {
			addScaled(t.gradient[i+1], x, miss*t.weights[i+1][size+1])
			t.gradient[i+1][size+1] += miss * active
		}
	}
}

// addScaled adds to a row's weights and, with an input of 1, to its bias.
func addScaled(row, x []float32, scale float32) {
	for k, value := range x {
		row[k] += scale * value
	}
	row[len(x)] += scale
}

func (t *trainer) step(rate float32) {
	for i, row := range t.weights {
		gradient, momentum, variance := t.gradient[i], t.momentum[i], t.variance[i]
		for k := range row {
			g := gradient[k]/batchSize + t.decay*(row[k]-t.origin[i][k])
			momentum[k] += 0.1 * (g - momentum[k])
			variance[k] += 0.01 * (g*g + 1e-12 - variance[k])
			row[k] -= rate * momentum[k] / float32(math.Sqrt(float64(variance[k])))
			// Weights that decay away would reach the denormal range, where arithmetic crawls.
			if row[k]*row[k] < 1e-16 {
				row[k], momentum[k] = 0, 0
			}
		}
		clear(gradient)
	}
}
