package reading

import (
	"cmp"
	"math"
	"slices"
)

// Pair is a confusion: the engine gave Read where the page has Meant.
type Pair struct{ Read, Meant rune }

// Observation is a confusion seen once, weighed by how sure the sighting was.
type Observation struct {
	Pair
	Weight float32
}

// Channel tallies how an engine misreads. Finish it before asking it anything; it is then safe for
// concurrent use.
type Channel struct {
	pairs map[Pair]float32
	// misread sums the pairs by what was read, missed by what was meant.
	misread, missed map[rune]float32
	meanings        map[rune][]rune
	// whole is set in a channel made by Without, whose own tallies are then those to take away.
	whole *Channel
}

// NewChannel returns a channel with these observations.
func NewChannel(observations ...Observation) *Channel {
	c := &Channel{pairs: map[Pair]float32{}, misread: map[rune]float32{}, missed: map[rune]float32{}}
	c.Add(observations)
	return c
}

// Add tallies more observations.
func (c *Channel) Add(observations []Observation) {
	for _, o := range observations {
		c.pairs[o.Pair] += o.Weight
		c.misread[o.Read] += o.Weight
		c.missed[o.Meant] += o.Weight
	}
}

// Finish lists, for each thing read, what it most often stood for.
func (c *Channel) Finish() {
	c.meanings = map[rune][]rune{}
	for pair, weight := range c.pairs {
		if weight >= 0.2 {
			c.meanings[pair.Read] = append(c.meanings[pair.Read], pair.Meant)
		}
	}
	for read, meant := range c.meanings {
		slices.SortFunc(meant, func(a, b rune) int {
			return cmp.Or(cmp.Compare(c.pairs[Pair{read, b}], c.pairs[Pair{read, a}]), cmp.Compare(a, b))
		})
	}
}

// Without returns the channel less one page's observations, so that a change never vouches for itself.
func (c *Channel) Without(observations []Observation) *Channel {
	if len(observations) == 0 {
		return c
	}
	rest := NewChannel(observations...)
	rest.whole, rest.meanings = c, c.meanings
	return rest
}

// Count is how often meant was read as read.
func (c *Channel) Count(read, meant rune) float64 {
	pair := Pair{read, meant}
	if c.whole == nil {
		return float64(c.pairs[pair])
	}
	if all := c.whole.pairs[pair]; all > 0 {
		return float64(max(all-c.pairs[pair], 0))
	}
	return 0
}

// Misread is how often read stood for something else.
func (c *Channel) Misread(read rune) float64 {
	if c.whole == nil {
		return float64(c.misread[read])
	}
	return float64(max(c.whole.misread[read]-c.misread[read], 0))
}

// Missed is how often meant was read as something else.
func (c *Channel) Missed(meant rune) float64 {
	if c.whole == nil {
		return float64(c.missed[meant])
	}
	return float64(max(c.whole.missed[meant]-c.missed[meant], 0))
}

// Meanings is up to most of the things that read has stood for, commonest first. Do not change it.
func (c *Channel) Meanings(read rune, most int) []rune {
	return c.meanings[read][:min(most, len(c.meanings[read]))]
}

// LogPrior is the log of the chance, before any is tallied, that a character is read as one other
// whose glyph.Likeness to it is this: 1 in 50 for twins, 1 in 60,000 for unrelated characters.
func LogPrior(likeness float64) float64 { return -11 + 9*math.Max(0, math.Min(likeness, 0.9)-0.1) }

// RankScore stands in for the score of a candidate when the engine gave only its rank, from 0.
// Wang and others found the first right 78% of the time, and one of the next nine 15%.
func RankScore(rank int) float64 {
	if rank == 0 {
		return 0.78
	}
	return 0.053 / float64(rank)
}
