// Package query reads what a patron types. It has no syntax errors: a stray quote, bracket or
// operator is dropped, and full-width marks count as their plain forms. Only a query that is empty,
// past a limit, or has a date that cannot be read is refused.
package query

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// The limits on a query.
const (
	// MaxLength is in characters.
	MaxLength = 1000
	// MaxTermLength is in characters, once folded.
	MaxTermLength = 200
	MaxTerms      = 64
	MaxDepth      = 16
)

// The fields that every archive has.
const (
	FieldText  = "text"
	FieldTitle = "title"
	FieldDate  = "date"
	FieldID    = "id"
)

// Kind says how a Node is read.
type Kind uint8

const (
	// Term holds where Text stands in Field, or in the text or title if Field is empty.
	Term Kind = iota
	// Equals holds where Text is the whole value of Field.
	Equals
	// Dated holds where the document's date lies within Period.
	Dated
	And
	Or
	Not
)

// Node is a query, or a part of one.
type Node struct {
	Kind Kind
	// Field is in the form that FieldName gives.
	Field string
	// Text is as it was typed, at the bytes [Start, End) of the query.
	Text       string
	Start, End int
	Period     Period
	Parts      []*Node
}

// String shows how the query was understood.
func (n *Node) String() string {
	switch n.Kind {
	case Term:
		return strings.TrimPrefix(n.Field+":", ":") + strconv.Quote(n.Text)
	case Equals:
		return n.Field + "=" + strconv.Quote(n.Text)
	case Dated:
		return fmt.Sprintf("date:%d..%d", n.Period.First, n.Period.Last)
	case Not:
		return "NOT " + n.Parts[0].String()
	}
	parts := make([]string, len(n.Parts))
	for i, part := range n.Parts {
		parts[i] = part.String()
	}
	if n.Kind == And {
		return "(" + strings.Join(parts, " AND ") + ")"
	}
	return "(" + strings.Join(parts, " OR ") + ")"
}

// SoughtTerms gives, in the order typed, the terms that are looked for in the text and not under a NOT.
func (n *Node) SoughtTerms() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walkSought(yield) }
}

func (n *Node) walkSought(yield func(*Node) bool) bool {
	switch {
	case n == nil || n.Kind == Not:
		return true
	case n.Kind == Term && (n.Field == "" || n.Field == FieldText || n.Field == FieldTitle):
		return yield(n)
	}
	return !slices.ContainsFunc(n.Parts, func(part *Node) bool { return !part.walkSought(yield) })
}

// Join makes an And or an Or of the parts that are not nil. It is nil if they all are.
func Join(kind Kind, parts ...*Node) *Node {
	var kept []*Node
	for _, part := range parts {
		switch {
		case part == nil:
		case part.Kind == kind:
			kept = append(kept, part.Parts...)
		default:
			kept = append(kept, part)
		}
	}
	switch len(kept) {
	case 0:
		return nil
	case 1:
		return kept[0]
	}
	return &Node{Kind: kind, Parts: kept}
}

// FieldName is a field's name with its case, script and punctuation folded away.
func FieldName(name string) string {
	return strings.ReplaceAll(text.Fold(name), " ", "_")
}

// Error is the reason that a query was refused.
type Error struct {
	Code, Message, Value string
	Limit                int
}

func (e *Error) Error() string { return e.Message }

// Empty is the error for a query with nothing to look for.
func Empty() error {
	return &Error{Code: "empty_query", Message: "the query has nothing to look for: type a word, a number or a character"}
}

// LongTerm is the error for a term past MaxTermLength.
func LongTerm() error {
	return pastLimit("term_too_long", MaxTermLength, "a term or phrase is longer than %d characters: search for a part of it")
}

func pastLimit(code string, limit int, format string) error {
	return &Error{Code: code, Limit: limit, Message: fmt.Sprintf(format, limit)}
}
