package card

// What a Chinese or Japanese line says. Titles, departments and companies each have a small grammar:
// some words, then a word that ends such a phrase. The cheapest path through the lattice under a
// grammar, against the cheapest as running text, says how well the line fits that field; and the
// path is the line repaired.

import (
	"math"
	"slices"
)

// phrase is a path through a lattice.
type phrase struct {
	edges []edge
	cost  float64
}

var noPhrase = phrase{cost: math.Inf(1)}

type grammar struct {
	// body is the roles of the words that may come first, and end those of the last.
	body, end role
	// open is the cost of a word that is not listed.
	open float64
	// leastBody is how many cells must come before the last word.
	leastBody int
}

var grammars = [...]grammar{
	title:      {body: grade | subject | titleWord, end: titleWord, open: 2},
	company:    {body: trade | region | legal | legalFirst, end: legal, leastBody: 2},
	department: {body: subject | unit | region, end: unit, open: 2, leastBody: 1},
}

// bodies gives the cheapest way from a cell to each later one by words of some roles, and by any
// words of running text. Each edge's cost becomes the total so far.
func (l *lattice) bodies(from int, roles role, open float64) []edge {
	ownNameEnd := from + 2
	if roles&trade != 0 && from+2 < len(l.cells) && l.cityFirst {
		ownNameEnd += 2 + int(truth(l.cells[from+2].key == '市'))
	}
	best := make([]edge, len(l.cells)+1)
	for i := range best {
		best[i].cost = math.Inf(1)
	}
	best[from].cost = 0
	for i := from; i < len(l.cells); i++ {
		for _, e := range l.starting[i] {
			switch {
			case e.word == nil:
				e.cost += open
			case roles&trade != 0 && e.mending > 0 && (i < ownNameEnd && e.role() != legalFirst || e.role() == region || e.to-i == 1):
				// A firm's own name may be any characters, so it is never mended into a listed word.
				continue
			case e.role()&roles != 0:
				// Choosing among the roles costs something too, so mending gains less here than at the end.
				e.cost += e.mending + 0.7
			default:
				continue
			}
			if e.cost += best[i].cost; e.cost < best[e.to].cost {
				best[e.to] = e
			}
		}
	}
	return best
}

func pathTo(bodies []edge, from, to int) (path []edge) {
	for ; to > from; to = bodies[to].from {
		path = append(path, bodies[to])
	}
	slices.Reverse(path)
	return path
}

// read gives the cheapest reading of the cells [from, to) as a field.
func (l *lattice) read(k kind, from, to int, s *sheet) phrase {
	if k == name {
		return l.readName(from, to, s.script == japanese, 0)
	}
	g := grammars[k]
	bodies := l.bodies(from, g.body, g.open)
	best, last := math.Inf(1), edge{}
	consider := func(e edge, cost float64) {
		if cost += bodies[e.from].cost; cost < best {
			best, last = cost, e
		}
	}
	for i := from; i < to; i++ {
		for _, e := range l.starting[i] {
			switch whole := i == from; {
			case e.to != to:
			case e.role()&g.end != 0 && (i-from >= g.leastBody || len(e.word.keys) > 2) && (!whole || len(e.word.keys) > 1):
				// An ending that is sound as read, as in 中藥行, is not lightly changed to another.
				changed := l.cells[to-1].key != e.word.keys[len(e.word.keys)-1] && l.endsWith(g.end, to) && k == company
				consider(e, e.cost+e.mending+2*inWordCost*truth(changed))
			case e.role() == trade && k == company && i-from >= g.leastBody && e.mending == 0:
				// A firm may leave its legal form out: 青禾科技.
				consider(e, e.cost+1.5)
			case e.word == nil && to-i > 1 && (k != company || i > from) && l.endsWith(g.end, to):
				// An unlisted word that ends as such words do: 站長.
				consider(e, e.cost-2)
			case e.role() == subject && k == department && l.lostCost < addedCost && to == len(l.cells) && to-from <= 4 && l.words.firstUnit != nil:
				// The box has room for an ending that was not read.
				consider(e, e.cost+e.mending+l.lostCost+1+l.words.firstUnit.cost)
			}
		}
	}
	if k == company && l.startsWith(legalFirst, from) && bodies[to].cost < best {
		return phrase{pathTo(bodies, from, to), bodies[to].cost}
	}
	if math.IsInf(best, 1) {
		return noPhrase
	}
	path := append(pathTo(bodies, from, last.from), last)
	if last.role() == subject {
		path = append(path, edge{from: to, to: to, word: l.words.firstUnit, mending: l.lostCost})
	}
	return phrase{path, best}
}

func (l *lattice) startsWith(r role, from int) bool {
	return slices.ContainsFunc(l.starting[from], func(e edge) bool { return e.role()&r != 0 })
}

// endsWith reports whether the cell before to is, as read, a word of some role.
func (l *lattice) endsWith(r role, to int) bool {
	return slices.ContainsFunc(l.starting[to-1], func(e edge) bool { return e.role()&r != 0 && e.mending == 0 })
}

// judge gives a line's fit to each field, and its readings as each.
func (l *lattice) judge(s *sheet) (w wording) {
	n := len(l.cells)
	w.lattice = l
	plain := l.bodies(0, 0, 0)[n].cost
	var odds [address]float64
	for k := range address {
		w.phrases[k] = l.read(k, 0, n, s)
		odds[k] = plain - w.phrases[k].cost
	}
	share(w.fit[:address], odds[:])
	l.judgeAddress(&w)
	w.legalOnly = !slices.ContainsFunc(w.phrases[company].edges, func(e edge) bool { return e.role()&(trade|legal) == 0 })

	signs := 0.0
	for i, edges := range l.starting {
		signs += 0.4*truth(slices.ContainsFunc(edges, func(e edge) bool { return e.role() == slogan && e.mending == 0 })) +
			0.3*truth(l.spaceBefore(i) && i > 2 && n-i > 2)
	}
	w.fit[none] = clamp(signs) * (1 - slices.Max(w.fit[:address+1]))
	return w
}

// share turns log odds against running text into degrees that add up to less than 1. The costs are
// rough, so the odds are softened.
func share(degrees, odds []float64) {
	const softening = 1.4
	most := max(slices.Max(odds), 0)
	total := math.Exp(-most / softening)
	for k := range odds {
		degrees[k] = math.Exp((odds[k] - most) / softening)
		total += degrees[k]
	}
	for k := range degrees {
		degrees[k] /= total
	}
}

// pairings are the fields that share a line, in their order, and whether they do so with no space.
var pairings = []struct {
	first, second kind
	unspaced      bool
}{
	{title, name, true}, {name, title, true}, {department, title, true}, {company, department, true},
	{company, title, true}, {department, name, false}, {company, name, false}, {title, department, false},
}

// cutByWording gives the index in the piece at which two phrases explain a line better than one, or 0.
// nameCost is added for a cut that makes a name.
func (l *lattice) cutByWording(w *wording, s *sheet, nameCost float64) (cut int) {
	n := len(l.cells)
	plain := l.bodies(0, 0, 0)
	best := plain[n].cost - 3
	for _, whole := range w.phrases {
		best = min(best, whole.cost)
	}
	ends := make([]role, n+1)
	for _, edges := range l.starting {
		for _, e := range edges {
			if e.mending < 7 {
				ends[e.to] |= e.role()
			}
		}
	}
	for at := 2; at <= n-2; at++ {
		for _, pair := range pairings {
			cost := 4.0
			if l.spaceBefore(at) {
				cost = 0
			} else if !pair.unspaced {
				continue
			}
			if pair.first == name || pair.second == name {
				cost += nameCost
			}
			if pair.first != name && ends[at]&grammars[pair.first].end == 0 || pair.first == name && at > 5 || pair.first == department && at < 3 {
				continue
			}
			first := l.read(pair.first, 0, at, s).cost
			if first > plain[at].cost {
				continue
			}
			// What follows may be two phrases itself, of which the last is a name or a title.
			second := l.read(pair.second, at, n, s).cost
			for next := at + 2; next <= n-2 && pair.second != name; next++ {
				if l.spaceBefore(next) {
					second = min(second, l.read(pair.second, at, next, s).cost+min(l.read(name, next, n, s).cost, l.read(title, next, n, s).cost))
				}
			}
			if cost += first + second; cost < best {
				best, cut = cost, l.places[at]
			}
		}
	}
	return cut
}
