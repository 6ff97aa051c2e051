package main

import (
	"math"
	"math/rand/v2"
)

// principalComponents returns a projection on the n directions in which the vectors vary most.
func principalComponents(vectors [][]float32, n int) func([]float32) []float32 {
	size := len(vectors[0])
	mean := make([]float32, size)
	for _, v := range vectors {
		addScaled(mean, v, 1/float32(len(vectors)))
	}
	centred := func(v []float32) []float32 {
		c := append([]float32(nil), v...)
		addScaled(c, mean, -1)
		return c
	}
	covariance := make([][]float32, size)
	for i := range covariance {
		covariance[i] = make([]float32, size)
	}
	for _, v := range vectors {
		c := centred(v)
		for i, row := range covariance {
			addScaled(row, c, c[i])
		}
	}
	project := func(rows [][]float32, v []float32) []float32 {
		out := make([]float32, len(rows))
		for i, row := range rows {
			out[i] = dot(row, v)
		}
		return normalise(out)
	}
	// Power iteration, each direction kept square to those before it.
	random := rand.New(rand.NewPCG(1, 1))
	var directions [][]float32
	for range n {
		v := make([]float32, size)
		for i := range v {
			v[i] = float32(random.NormFloat64())
		}
		for range 40 {
			v = project(covariance, v)
			for _, earlier := range directions {
				addScaled(v, earlier, -dot(v, earlier))
			}
		}
		directions = append(directions, normalise(v))
	}
	return func(v []float32) []float32 { return project(directions, centred(v)) }
}

func dot(a, b []float32) (sum float32) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func addScaled(to, v []float32, scale float32) {
	for i, x := range v {
		to[i] += x * scale
	}
}

func normalise(v []float32) []float32 {
	length := float32(math.Sqrt(float64(dot(v, v))))
	for i := range v {
		v[i] /= length
	}
	return v
}
