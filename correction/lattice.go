package correction

import (
	"cmp"
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
)

// A lattice has a column of nodes after each position. Paths that leave the language model in the
// same state meet in one node, as Viterbi's algorithm has it; only the best nodes are kept, as the
// states of a 5-gram are too many to keep all. Every arc is kept, so that sums over all paths give
// each character's confidence.

const (
	beamNodes = 24
	// beamWidth is how far, in natural logarithms, a path may trail the best and live.
	beamWidth = 13
)

// choice is what a path makes of one position.
type choice struct {
	// lost is the symbol of a character that the engine dropped before this position, or 0.
	lost rune
	// symbol is reading.Nothing if the engine added this position.
	symbol rune
	// form is the character as the engine gave it, or 0 if it came from elsewhere.
	form rune
}

// option is a choice with the log of how well it explains what the engine said.
type option struct {
	choice
	fit float64
	// aside keeps the position from the language model.
	aside bool
}

type node struct {
	state lm.State
	// best is the score of the best path to here; all and ahead sum the paths to here and from here.
	best, all, ahead float64
}

type arc struct {
	choice
	from, to int
	score    float64
}

type column struct {
	nodes []node
	arcs  []arc
}

type lattice struct {
	model   lm.Model
	columns []column
	// total is the log of the sum over all paths, once finished.
	total float64
}

func newLattice(model lm.Model, start lm.State) *lattice {
	return &lattice{model: model, columns: []column{{nodes: []node{{state: start}}}}}
}

// advance adds a position.
func (l *lattice) advance(options []option) {
	last := l.columns[len(l.columns)-1].nodes
	var next column
	places, lead := map[uint64]int{}, math.Inf(-1)
	for from := range last {
		for _, o := range options {
			if last[from].best+o.fit < lead-beamWidth {
				continue
			}
			state := last[from].state
			score := o.fit + l.read(&state, o)
			best := last[from].best + score
			if best < lead-beamWidth {
				continue
			}
			lead = max(lead, best)
			to, met := places[state.Key()]
			if !met {
				to = len(next.nodes)
				places[state.Key()] = to
				next.nodes = append(next.nodes, node{best: math.Inf(-1), all: math.Inf(-1)})
			}
			n := &next.nodes[to]
			if n.all = logSum(n.all, last[from].all+score); best > n.best {
				n.best, n.state = best, state
			}
			next.arcs = append(next.arcs, arc{o.choice, from, to, score})
		}
	}
	l.columns = append(l.columns, next.pruned(lead))
}

// read moves state past an option, and returns the log of its probability.
func (l *lattice) read(state *lm.State, o option) float64 {
	p := 1.0
	for _, symbol := range [...]rune{o.lost, o.symbol} {
		if symbol != 0 && symbol != reading.Nothing && !o.aside {
			q, _ := l.model.Next(state, symbol)
			p *= q
		}
	}
	return math.Log(p)
}

// pruned keeps the best nodes, in order, and the arcs into them.
func (c column) pruned(lead float64) column {
	order := make([]int, len(c.nodes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(c.nodes[b].best, c.nodes[a].best) })
	var kept column
	places := slices.Repeat([]int{-1}, len(c.nodes))
	for _, i := range order[:min(len(order), beamNodes)] {
		if c.nodes[i].best >= lead-beamWidth {
			places[i] = len(kept.nodes)
			kept.nodes = append(kept.nodes, c.nodes[i])
		}
	}
	for _, a := range c.arcs {
		if a.to = places[a.to]; a.to >= 0 {
			kept.arcs = append(kept.arcs, a)
		}
	}
	return kept
}

// finish sums the paths backwards. If the text ends here, the model is asked how well it ends.
func (l *lattice) finish(ends bool) {
	last := l.columns[len(l.columns)-1].nodes
	for i := range last {
		if state := last[i].state; ends {
			p, _ := l.model.Next(&state, lm.Edge)
			last[i].ahead = math.Log(p)
		}
	}
	for c := len(l.columns) - 1; c > 0; c-- {
		before := l.columns[c-1].nodes
		for i := range before {
			before[i].ahead = math.Inf(-1)
		}
		for _, a := range l.columns[c].arcs {
			before[a.from].ahead = logSum(before[a.from].ahead, a.score+l.columns[c].nodes[a.to].ahead)
		}
	}
	l.total = l.columns[0].nodes[0].ahead
}

// share is the probability of a choice over all paths.
type share struct {
	choice
	probability float64
}

// shares gives the choices of a position, likeliest first.
func (l *lattice) shares(position int) []share {
	var shares []share
	before, after := l.columns[position], l.columns[position+1]
	for _, a := range after.arcs {
		p := math.Exp(before.nodes[a.from].all + a.score + after.nodes[a.to].ahead - l.total)
		if i := slices.IndexFunc(shares, func(s share) bool { return s.choice == a.choice }); i >= 0 {
			shares[i].probability += p
		} else if p > 1e-6 {
			shares = append(shares, share{a.choice, p})
		}
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.probability, a.probability) })
	return shares
}

// trail is a path, from its end. Its score is the log of its probability.
type trail struct {
	choice
	before *trail
	score  float64
}

func (t *trail) choices(n int) []choice {
	choices := make([]choice, n)
	for ; n > 0; n, t = n-1, t.before {
		choices[n-1] = t.choice
	}
	return choices
}

// extend carries the n best paths so far on through the lattice, and gives the best one's last state.
func (l *lattice) extend(sofar []*trail, n int) ([]*trail, lm.State) {
	best := [][]*trail{sofar}
	for _, c := range l.columns[1:] {
		next := make([][]*trail, len(c.nodes))
		for _, a := range c.arcs {
			for _, t := range best[a.from] {
				if held := next[a.to]; len(held) == n && t.score+a.score <= held[n-1].score {
					break
				}
				next[a.to] = keepBest(next[a.to], &trail{a.choice, t, t.score + a.score}, n)
			}
		}
		best = next
	}
	var trails []*trail
	var state lm.State
	for i, end := range l.columns[len(l.columns)-1].nodes {
		for _, t := range best[i] {
			ended := &trail{t.choice, t.before, t.score + end.ahead - l.total}
			if trails = keepBest(trails, ended, n); trails[0] == ended {
				state = end.state
			}
		}
	}
	return trails, state
}

func keepBest(trails []*trail, t *trail, n int) []*trail {
	at := len(trails)
	for at > 0 && trails[at-1].score < t.score {
		at--
	}
	trails = slices.Insert(trails, at, t)
	return trails[:min(len(trails), n)]
}

func logSum(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}
