package card

import (
	"context"
	"slices"
	"strings"
)

// repair gives each classified piece its value.
func (s *sheet) repair(ctx context.Context) (err error) {
	// Where nothing else on the card needed mending, the engine is believed more in the name.
	caution := 2.5
	for _, p := range s.pieces {
		if p.kind > name && p.kind < address && slices.ContainsFunc(p.wording.phrases[p.kind].edges, func(e edge) bool { return e.mending > 0 }) ||
			p.labelled && p.label.best() < 1 || s.script == traditional && slices.ContainsFunc(p.cells, func(c cell) bool { return s.inScript(c, 0) != c.r }) {
			caution = 0
		}
	}
	for _, p := range s.pieces {
		switch w := &p.wording; {
		case p.kind == none:
			p.value = p.text
		case p.kind >= phone && p.kind <= mobile && p.number > 0:
		case w.lattice == nil:
			if p.kind == name {
				w.tokens = slices.DeleteFunc(w.tokens, func(t token) bool { return t.roles&(phraseRoles|region) != 0 && t.roles&(given|surname) == 0 })
			}
			p.value = strings.Trim(writeTokens(p.cells, w.tokens), cutMarks+" ")
		case p.kind == address:
			if p.value, err = s.repairAddress(ctx, p); err != nil {
				return err
			}
		default:
			p.value = s.repairPhrase(p, caution)
		}
	}
	s.repairWebAddresses()
	return nil
}

// repairPhrase writes a piece's reading as its field, unless the words themselves speak against that
// reading and the field was given for a label or for the layout.
func (s *sheet) repairPhrase(p *piece, caution float64) string {
	l := p.wording.lattice
	path := pathTo(l.bodies(0, 0, 0), 0, len(l.cells))
	if p.kind < address {
		reading := p.wording.phrases[p.kind]
		if p.kind == name {
			reading = l.readName(0, len(l.cells), s.script == japanese, caution)
		}
		if reading.edges != nil && (p.kind == name || reading.cost < path[len(path)-1].cost+2) {
			path = reading.edges
		}
	}
	value := s.write(p.cells, l, path)
	if p.kind == name {
		value = strings.NewReplacer("|", "", ".", "", ",", "", ":", "").Replace(value)
	}
	if p.kind == name && s.script != japanese {
		return strings.ReplaceAll(value, " ", "")
	}
	return strings.Join(strings.Fields(value), " ")
}
