package card

// Ma's inference, in its weighted form with noise (sections 1.2 and 1.3.3 of the paper). A premise
// has a degree; a linguistic value turns that into a match; noise lowers the matches that rest on
// what the text says; the matches are joined by the paper's own intersection, or by the
// probabilistic sum; and the result, times the rule's certainty, scales the conclusion.
//
// Two departures. The paper multiplies each match by its importance, which would keep a rule of two
// perfect matches below 0.25; here importance is an exponent. And it does not say how the rules for
// one field combine: here those in favour add by the probabilistic sum, and each against takes its
// share away.

import "math"

// curve is a membership function: a trapezoid that rises from a to b and falls from c to d.
type curve struct{ a, b, c, d float64 }

func (t curve) at(x float64) float64 {
	switch {
	case x >= t.b && x <= t.c:
		return 1
	case x > t.a && x < t.b:
		return (x - t.a) / (t.b - t.a)
	case x > t.c && x < t.d:
		return (t.d - x) / (t.d - t.c)
	}
	return 0
}

// value is a linguistic value, such as "very".
type value struct {
	name string
	// degree is the number that it stands for: the paper's C.
	degree float64
	// answers says how well a degree fits it: the paper's F.
	answers curve
}

func (v value) favours() bool { return v.degree >= 0.5 }

type condition struct {
	value      value
	premise    premise
	importance float64
}

type rule struct {
	name, text string
	conditions []condition
	// either joins the conditions by "or".
	either bool
	// about is none for a rule about any field.
	about      kind
	conclusion value
	certainty  float64
}

// match is how a condition fared.
type match struct {
	strength float64
	// gap is how far the premise's degree lies from the one that the condition asks for.
	gap        float64
	importance float64
}

const maxConditions = 6

// strength is how far a rule holds for a piece.
func (r *rule) strength(p *piece, s *sheet) float64 {
	var room [maxConditions]match
	matches := room[:0]
	for i := range r.conditions {
		c := &r.conditions[i]
		m := match{gap: 1, importance: c.importance}
		// What cannot be measured, such as the size of a line with no box, matches nothing.
		if degree := c.premise.degree(p, s); !math.IsNaN(degree) {
			m.strength, m.gap = c.value.answers.at(degree), math.Abs(degree-c.value.degree)
		}
		if c.premise.noisy && c.value.favours() {
			m.strength *= 1 - p.noise
		}
		if m.strength == 0 && m.gap > nearGap && !r.either {
			return 0
		}
		matches = append(matches, m)
	}
	if r.either {
		return union(matches) * r.certainty
	}
	return intersection(matches) * r.certainty
}

// The paper's bounds for a match that is very high, and for one that is not far off.
const (
	highMatch = 0.9
	nearGap   = 0.2
)

// intersection is the paper's "and". When the weightier conditions match very well and the rest
// are not far off, the rest raise the match a little; an ordinary product would lower it.
func intersection(matches []match) float64 {
	product, weakestHigh, highWeight, widestGap := 1.0, 1.0, 0.0, 0.0
	for _, m := range matches {
		product *= math.Pow(m.strength, m.importance*float64(len(matches)))
		if m.strength >= highMatch {
			weakestHigh, highWeight = min(weakestHigh, m.strength), highWeight+m.importance
		} else {
			widestGap = max(widestGap, m.gap)
		}
	}
	const rounding = 1e-9
	if highWeight >= 0.5-rounding && widestGap <= nearGap+rounding {
		return min(weakestHigh+widestGap, 1)
	}
	return product
}

// union is the paper's "or", the probabilistic sum.
func union(matches []match) float64 {
	sum := 0.0
	for _, m := range matches {
		sum = probabilisticSum(sum, min(m.strength*m.importance*float64(len(matches)), 1))
	}
	return sum
}

func probabilisticSum(a, b float64) float64 { return a + b - a*b }

// infer gives a piece's membership in each field under some rules.
func infer(stage string, rules []rule, p *piece, s *sheet) (memberships [none]float64) {
	var against [none + 1]float64
	for i := range rules {
		r := &rules[i]
		strength := r.strength(p, s)
		if strength == 0 {
			continue
		}
		if s.explain {
			p.record(Firing{Stage: stage, Rule: r.name, Says: r.text, Strength: rounded(strength)})
		}
		if r.conclusion.favours() {
			memberships[r.about] = probabilisticSum(memberships[r.about], strength*r.conclusion.degree)
		} else {
			against[r.about] = probabilisticSum(against[r.about], strength*(1-r.conclusion.degree))
		}
	}
	for k := range memberships {
		memberships[k] *= (1 - against[k]) * (1 - against[none])
	}
	return memberships
}

func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

func clamp(x float64) float64 { return min(max(x, 0), 1) }
