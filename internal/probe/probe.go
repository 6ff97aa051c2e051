// Package probe is the one question that an index is asked: which entries hold these tokens?
// A probe may let through more than a query matches, never less; the text itself settles the rest.
package probe

import "slices"

// Op says how a Probe is read.
type Op uint8

// The zero Probe selects nothing.
const (
	OpNone Op = iota
	OpEverything
	OpToken
	OpAll
	OpAny
)

// Probe is a tree of tokens joined by "all of" and "any of".
type Probe struct {
	Op    Op
	Token string
	Parts []Probe
}

// Everything selects every entry.
func Everything() Probe { return Probe{Op: OpEverything} }

// Token selects the entries that hold the token.
func Token(token string) Probe { return Probe{Op: OpToken, Token: token} }

// All selects the entries that every part selects.
func All(parts ...Probe) Probe { return join(OpAll, OpEverything, OpNone, parts) }

// Any selects the entries that some part selects.
func Any(parts ...Probe) Probe { return join(OpAny, OpNone, OpEverything, parts) }

// join flattens as it goes, so an engine never meets an empty or a one-part node.
func join(op, neutral, absorbing Op, parts []Probe) Probe {
	kept := make([]Probe, 0, len(parts))
	for _, part := range parts {
		switch part.Op {
		case absorbing:
			return part
		case neutral:
		case op:
			kept = append(kept, part.Parts...)
		default:
			kept = append(kept, part)
		}
	}
	switch len(kept) {
	case 0:
		return Probe{Op: neutral}
	case 1:
		return kept[0]
	}
	return Probe{Op: op, Parts: kept}
}

// Selects answers the probe for one entry, given a test for the entry's tokens.
func (p Probe) Selects(holds func(token string) bool) bool {
	switch p.Op {
	case OpToken:
		return holds(p.Token)
	case OpAll:
		return !slices.ContainsFunc(p.Parts, func(part Probe) bool { return !part.Selects(holds) })
	case OpAny:
		return slices.ContainsFunc(p.Parts, func(part Probe) bool { return part.Selects(holds) })
	default:
		return p.Op == OpEverything
	}
}

// Size is the number of tokens in the probe.
func (p Probe) Size() int {
	if p.Op == OpToken {
		return 1
	}
	size := 0
	for _, part := range p.Parts {
		size += part.Size()
	}
	return size
}
