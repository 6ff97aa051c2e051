package card

// The paper's classification (section 1.4). A piece whose best field stands clear of the others
// takes it: absolute classification. A piece between two fields is judged by that pair's own rules,
// which know what the card has so far: relative classification. Then the card is checked as a whole.
// The paper only names that last step; here it keeps one name, drops weak second values, and offers
// the fields still missing to the pieces still unclassified.

import (
	"cmp"
	"fmt"
	"slices"
)

const (
	// leastMembership is what a piece needs to be given a field at all.
	leastMembership = 0.35
	// clearLead is how far the best field must stand above the next for absolute classification.
	clearLead = 0.15
	// secondValue is what a second title, department or company needs.
	secondValue = 0.7
)

// bestTwo gives the two fields that a piece fits best.
func (p *piece) bestTwo() (first, second kind) {
	first, second = name, title
	for k := title; k < none; k++ {
		if p.memberships[k] > p.memberships[first] {
			first, second = k, first
		} else if p.memberships[k] > p.memberships[second] {
			second = k
		}
	}
	return first, second
}

func (s *sheet) classify() {
	var doubtful []*piece
	for _, p := range s.pieces {
		p.memberships = infer("absolute", s.absolute, p, s)
		switch first, second := p.bestTwo(); {
		case p.memberships[first] < leastMembership || len(p.cells) == 0:
			p.decision = "no field is likely enough"
		case p.memberships[first]-p.memberships[second] >= clearLead:
			p.kind, p.decision = first, "absolute classification"
		default:
			doubtful = append(doubtful, p)
		}
	}
	for _, p := range doubtful {
		s.classifyRelatively(p)
	}
}

func (s *sheet) classifyRelatively(p *piece) {
	first, second := p.bestTwo()
	pair := [2]kind{first, second}
	if s.relative[pair] == nil {
		pair = [2]kind{second, first}
	}
	p.kind, p.decision = first, fmt.Sprintf("relative classification, between %s and %s", fieldOf[pair[0]], fieldOf[pair[1]])
	p.leads = p.memberships[pair[0]] > p.memberships[pair[1]]
	if verdict := infer("relative", s.relative[pair], p, s); verdict[second] > verdict[first] && p.memberships[second] >= leastMembership {
		p.kind = second
	}
}

// holders gives the pieces that have a field, in reading order.
func (s *sheet) holders(k kind) (pieces []*piece) {
	for _, p := range s.pieces {
		if p.kind == k {
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// inOwnScript reports whether a piece is in the card's main script, not its translation.
func (s *sheet) inOwnScript(p *piece) bool { return (p.wording.lattice != nil) == (s.script != latin) }

func (s *sheet) checkWholeCard() {
	for k := range address {
		holders := s.holders(k)
		standing := func(p *piece) float64 { return p.membership() + 0.25*truth(s.inOwnScript(p)) }
		slices.SortStableFunc(holders, func(p, q *piece) int { return cmp.Compare(standing(q), standing(p)) })
		for _, p := range holders[min(1, len(holders)):] {
			if k == name || max(p.membership(), p.wording.fit[k]-0.2) < secondValue || p.logo > 0.5 {
				s.displace(p)
			}
		}
	}
	for s.placeLeftover() {
	}
	// One number under TEL/FAX is both.
	for _, p := range slices.Clone(s.pieces) {
		if p.isPhoneAndFax() && (p.kind == phone || p.kind == fax) {
			twin := *p
			p.kind, twin.kind = phone, fax
			p.memberships[phone] = max(p.memberships[phone], p.memberships[fax])
			s.pieces = slices.Insert(s.pieces, slices.Index(s.pieces, p)+1, &twin)
		}
	}
}

// displace takes its field from a piece that lost it to a better one. The piece may have its next
// best field, if the card lacks that.
func (s *sheet) displace(p *piece) {
	p.decision = fmt.Sprintf("the card has a likelier %s", fieldOf[p.kind])
	p.secondName, p.memberships[p.kind], p.kind = p.kind == name, 0, none
	if next, _ := p.bestTwo(); p.memberships[next] >= leastMembership && len(s.holders(next)) == 0 {
		p.kind = next
	}
}

// placeLeftover makes the likeliest match of an unclassified piece with a missing field, if any is
// likely enough.
func (s *sheet) placeLeftover() bool {
	var held [none + 1]bool
	for _, p := range s.pieces {
		held[p.kind] = true
	}
	var chosen *piece
	chosenKind, best := none, leastMembership
	for _, p := range s.holders(none) {
		// The name again in Latin letters is neither a title nor a company.
		if len(p.cells) == 0 || p.secondName && !s.inOwnScript(p) {
			continue
		}
		for k, membership := range infer("leftover", s.leftover, p, s) {
			if !held[k] && membership > best {
				chosen, chosenKind, best = p, kind(k), membership
			}
		}
	}
	if chosen == nil {
		return false
	}
	chosen.kind, chosen.memberships[chosenKind] = chosenKind, best
	chosen.decision = fmt.Sprintf("the card had no other %s", fieldOf[chosenKind])
	return true
}
