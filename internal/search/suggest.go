package search

import (
	"context"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Offer is a folded term that the archive has.
type Offer struct {
	Text      string
	Documents int
}

// Complete lists the mined terms that begin with a folded prefix.
func (x Index) Complete(_ context.Context, prefix string, limit int) (offers []Offer, err error) {
	for _, v := range x.Model.Variants() {
		if len(offers) < limit && strings.HasPrefix(v.Term, prefix) && (len(offers) == 0 || offers[len(offers)-1].Text != v.Term) {
			offers = append(offers, Offer{v.Term, v.TermDocuments})
		}
	}
	return offers, nil
}

// InArchiveScript writes folded text in the script of what was typed.
func (x Index) InArchiveScript(folded, typed string) string { return text.InScriptOf(folded, typed) }

// Respell gives the term that a typed one is a mined variant of, if there is one.
func (x Index) Respell(_ context.Context, typed string, holders int) (string, error) {
	if holders > 3 {
		return "", nil
	}
	folded := match.Normalise(typed)
	for _, v := range x.Model.Variants() {
		if v.Text == folded {
			return text.InScriptOf(v.Term, typed), nil
		}
	}
	return "", nil
}
