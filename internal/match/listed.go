package match

import (
	"math"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// Staff accept a variant as a rule, not each of its places, so the term itself still ranks higher.
	acceptedProbability = 0.99
	// Tseng's method gives no probability: this only ranks its variants below the others.
	clusteredProbability = 0.7
	// maxDecidedLength bounds the parts of a long phrase that decisions are looked up for, in bytes.
	maxDecidedLength = 48
)

type listedVariant struct {
	literal
	like Match
}

func (v listedVariant) appendMatches(matches []Match, page string) []Match {
	return appendLiteral(matches, page, v.literal, v.like)
}

// list gathers the variants that are searched for, or left out, by name.
func (t *Term) list(mode Mode, options Options) {
	t.excluded = map[string]bool{}
	for _, variant := range options.Without {
		t.excluded[Normalise(variant)] = true
	}
	probes := []probe.Probe{t.probe}
	add := func(variant string, probability float64, source Source) {
		if variant != "" && variant != t.exact.text && !t.excluded[variant] {
			t.listed = append(t.listed, listedVariant{newLiteral(variant), Match{Variant: variant, Probability: probability, Source: source}})
			probes = append(probes, literalProbe(variant))
		}
	}
	for _, decision := range decisionsWithin(t.exact.text, options.Decisions) {
		if decision.Accepted {
			add(decision.Variant, acceptedProbability, Accepted)
		} else {
			t.excluded[decision.Variant] = true
		}
	}
	if mode == Clusters {
		for _, variant := range t.model.Clusters().Expand(t.exact.text) {
			add(variant.Variant, clusteredProbability, Clustered)
		}
	}
	t.probe = probe.Any(probes...)
}

// decisionsWithin gives the decisions on the term and on its parts, each as a variant of the whole.
func decisionsWithin(term string, lookUp func(string) []Decision) []Decision {
	if lookUp == nil {
		return nil
	}
	var edges []int
	for at := range term {
		if isWordEdge(term, at) {
			edges = append(edges, at)
		}
	}
	edges = append(edges, len(term))
	var all []Decision
	for i, start := range edges {
		for _, end := range edges[i+1:] {
			if end-start <= maxDecidedLength || end-start == len(term) {
				for _, d := range lookUp(term[start:end]) {
					all = append(all, Decision{term[:start] + d.Variant + term[end:], d.Accepted})
				}
			}
		}
	}
	return all
}

// appendAlternatives finds the term where it stands once a word is read the engine's other way.
func (t *Term) appendAlternatives(matches []Match, page Page) []Match {
	for other := range page.alternatives.all() {
		if !strings.Contains(t.exact.text, other.text) || other.end > len(page.Text) {
			continue
		}
		reach := 2 * len(t.exact.text)
		from, to := max(0, other.start-reach), min(len(page.Text), other.end+reach)
		reread, grown := page.Text[from:other.start]+other.text+page.Text[other.end:to], len(other.text)-(other.end-other.start)
		for start, end := t.exact.next(reread, 0); start >= 0; start, end = t.exact.next(reread, end) {
			if from+start <= other.start && from+end-grown >= other.end {
				// An engine that lists the very word that was asked for has seldom done so by chance.
				m := Match{Start: from + start, End: from + end - grown, Probability: 0.95 * math.Pow(min(1, other.score), 0.2), Source: Offered}
				m.Variant = strings.Clone(text.WithoutJoints(page.Text[m.Start:m.End]))
				matches = append(matches, m)
			}
		}
	}
	return matches
}
