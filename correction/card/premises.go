package card

import (
	"math"
	"slices"
	"strings"
)

// premise is something that a rule can ask of a piece. Its degree is from 0 to 1, or NaN if unknown.
type premise struct {
	degree func(*piece, *sheet) float64
	// noisy is for premises about what the text says. Length, size and position carry no noise.
	noisy bool
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// measureNamed gives what a membership function can be a function of, or nil.
func measureNamed(word string) func(*piece, *sheet) float64 {
	switch word {
	case "length":
		return func(p *piece, _ *sheet) float64 { return length(p.cells) }
	case "digits":
		return func(p *piece, _ *sheet) float64 { return float64(len(strings.TrimPrefix(p.dialled, "+"))) }
	case "size":
		return func(p *piece, s *sheet) float64 { return p.thickness() / s.smallPrint }
	case "prominence":
		return func(p *piece, s *sheet) float64 { return p.thickness() / s.largestPrint }
	case "position":
		return func(p *piece, s *sheet) float64 { return s.position(p) }
	}
	return nil
}

func builtInPremises() map[string]premise {
	premises := map[string]premise{
		"number":         {func(p *piece, _ *sheet) float64 { return p.number }, true},
		"email":          {func(p *piece, _ *sheet) float64 { return p.web.email }, true},
		"url":            {func(p *piece, _ *sheet) float64 { return p.web.url }, true},
		"domain":         {func(p *piece, _ *sheet) float64 { return p.web.domain }, true},
		"slogan-wording": {func(p *piece, _ *sheet) float64 { return p.wording.fit[none] }, true},
		"label-other":    {func(p *piece, _ *sheet) float64 { return p.label[none] }, false},
		"logo":           {func(p *piece, _ *sheet) float64 { return p.logo }, false},
		"in-email":       {func(p *piece, _ *sheet) float64 { return p.inEmail }, true},
		"in-domain":      {func(p *piece, _ *sheet) float64 { return p.inDomain }, true},
		"part-of-line":   {func(p *piece, _ *sheet) float64 { return truth(p.shared) }, false},
		"japanese":       {func(_ *piece, s *sheet) float64 { return truth(s.script == japanese) }, false},
		"leads":          {func(p *piece, _ *sheet) float64 { return truth(p.leads) }, false},
	}
	for k := range none {
		field := string(fieldOf[k])
		premises["label-"+field] = premise{degree: func(p *piece, _ *sheet) float64 { return p.label[k] }}
		premises["has-"+field] = premise{degree: func(p *piece, s *sheet) float64 {
			return truth(slices.ContainsFunc(s.pieces, func(q *piece) bool { return q != p && q.kind == k }))
		}}
		premises["beside-"+field] = premise{degree: func(p *piece, s *sheet) float64 {
			return truth(slices.ContainsFunc(s.pieces, func(q *piece) bool { return q != p && q.kind == k && beside(p, q) }))
		}}
		if k <= address {
			premises[field+"-wording"] = premise{func(p *piece, _ *sheet) float64 { return p.wording.fit[k] }, true}
		}
	}
	return premises
}

// length counts a CJK character or a number as 1 and a Latin word as 1.5, so that names, titles and
// addresses are about as long in one script as in the other.
func length(cells []cell) float64 {
	total := 0.0
	for i, c := range cells {
		switch {
		case c.cjk:
			total++
		case isLetter(c.r) && (i == 0 || !isLetter(cells[i-1].r)):
			total += 1.5
		case isDigit(c.r) && (i == 0 || !isDigit(cells[i-1].r)):
			total++
		}
	}
	return total
}

var unknown = math.NaN()
