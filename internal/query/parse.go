package query

import (
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Parsed is a query as it was understood.
type Parsed struct {
	// Root is nil if the query has nothing to look for.
	Root *Node
	// UnknownFields are the names that were written like fields but searched for as text.
	UnknownFields []string
}

// Parse reads a query. isField says whether the archive has a metadata field.
//
//	query  = either { either }            side by side: all must match
//	either = both { OR both }
//	both   = unit { AND unit }
//	unit   = NOT unit | field unit | "(" query ")" | phrase | word
//
// So 台湾 铁路 OR 公路 needs 台湾, as it does in a web search, and a filter covers both sides of an OR.
func Parse(typed string, isField func(name string) bool) (Parsed, error) {
	if err := CheckLength(typed); err != nil {
		return Parsed{}, err
	}
	l := lexer{typed: typed, isField: isField}
	l.run()
	l.tidy()
	p := parser{typed: typed, tokens: l.tokens}
	root := p.query(token{})
	return Parsed{Root: root, UnknownFields: l.unknown}, p.err
}

// Literal takes the whole of a query as one phrase. It is nil if that has nothing to look for.
func Literal(typed string) (*Node, error) {
	if err := CheckLength(typed); err != nil {
		return nil, err
	}
	p := parser{typed: typed}
	node := p.leaf(token{end: len(typed)}, token{})
	return node, p.err
}

// Question gives a question in ordinary language as one node, or nil if it has nothing to look for.
func Question(typed string) (*Node, error) {
	if err := CheckLength(typed); err != nil || text.Fold(typed) == "" {
		return nil, err
	}
	return &Node{Text: typed, End: len(typed)}, nil
}

// LastTerm is the offset of the term that a query ends in, or its length if it ends in none.
func LastTerm(typed string) int {
	l := lexer{typed: typed, isField: func(string) bool { return true }}
	l.run()
	if n := len(l.tokens); n > 0 {
		last, _ := utf8.DecodeLastRuneInString(typed)
		if t := l.tokens[n-1]; t.kind == tokenWord && t.end == len(typed) && text.FoldRune(last) != text.Gap {
			return t.start
		}
	}
	return len(typed)
}

// CheckLength refuses a query past MaxLength.
func CheckLength(typed string) error {
	if len(typed) > MaxLength*utf8.UTFMax || utf8.RuneCountInString(typed) > MaxLength {
		return pastLimit("query_too_long", MaxLength, "the query is longer than %d characters: shorten it")
	}
	return nil
}

type parser struct {
	typed        string
	tokens       []token
	terms, depth int
	err          error
}

func (p *parser) fail(err error) *Node {
	if p.err == nil {
		p.err, p.tokens = err, nil
	}
	return nil
}

func (p *parser) sees(kind tokenKind) bool { return len(p.tokens) > 0 && p.tokens[0].kind == kind }

func (p *parser) takes(kind tokenKind) bool {
	if !p.sees(kind) {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

// query and the rules below it are given the field, if any, that their terms are to be found in.
func (p *parser) query(field token) *Node {
	var parts []*Node
	for len(p.tokens) > 0 && !p.takes(tokenClose) {
		parts = append(parts, p.either(field))
	}
	return Join(And, parts...)
}

func (p *parser) either(field token) *Node {
	parts := []*Node{p.both(field)}
	for p.takes(tokenOr) {
		parts = append(parts, p.both(field))
	}
	return Join(Or, parts...)
}

func (p *parser) both(field token) *Node {
	parts := []*Node{p.unit(field)}
	for p.takes(tokenAnd) {
		parts = append(parts, p.unit(field))
	}
	return Join(And, parts...)
}

// unit is nil where an operator has nothing to work on.
func (p *parser) unit(field token) *Node {
	negated := false
	for p.sees(tokenNot) || p.sees(tokenField) {
		if p.sees(tokenNot) {
			negated = !negated
		} else {
			field = p.tokens[0]
		}
		p.tokens = p.tokens[1:]
	}
	var node *Node
	switch {
	case p.takes(tokenOpen):
		if p.depth++; p.depth > MaxDepth {
			return p.fail(pastLimit("too_deep", MaxDepth, "the query has brackets more than %d deep: take some out"))
		}
		node = p.query(field)
		p.depth--
	case p.sees(tokenWord) || p.sees(tokenPhrase):
		t := p.tokens[0]
		p.tokens = p.tokens[1:]
		node = p.leaf(t, field)
	}
	if negated && node != nil {
		return &Node{Kind: Not, Parts: []*Node{node}}
	}
	return node
}

func (p *parser) leaf(t, field token) *Node {
	node := &Node{Field: field.field, Text: p.typed[t.start:t.end], Start: t.start, End: t.end}
	switch folded := text.Fold(node.Text); {
	case field.field == FieldDate:
		period, err := ParsePeriod(node.Text)
		if err != nil {
			return p.fail(err)
		}
		node.Kind, node.Period = Dated, period
	case field.field == FieldID || field.equals && field.field != FieldText:
		node.Kind, node.Text = Equals, strings.TrimSpace(node.Text)
	case folded == "":
		return nil
	case utf8.RuneCountInString(folded) > MaxTermLength:
		return p.fail(LongTerm())
	}
	if p.terms++; p.terms > MaxTerms {
		return p.fail(pastLimit("too_many_terms", MaxTerms, "the query has more than %d terms: split it into several searches"))
	}
	return node
}
