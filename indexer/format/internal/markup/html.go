package markup

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// ParseHTML is ParseXML for HTML and XHTML. It uses the tokenizer alone, because a browser's
// rules for the tree would take XHTML's <span/> for a start tag, and hold the whole file.
//
// rank mends missing end tags: an element of positive rank ends the innermost open one of the
// same rank.
func ParseHTML(r io.Reader, rank func(*Node) int, visit Visitor) (*Node, error) {
	parser := htmlParser{builder: newBuilder(visit), tokens: html.NewTokenizer(r), rank: rank}
	parser.tokens.SetMaxBuf(maxToken)
	for line := 1; ; {
		kind := parser.tokens.Next()
		if kind == html.ErrorToken {
			if err := parser.finish(); err != nil {
				return nil, &input.Error{Line: line, Err: input.Explain(err)}
			}
			return parser.open[0], nil
		}
		raw := parser.tokens.Raw()
		lineEnds := bytes.Count(raw, []byte("\n"))
		if !utf8.Valid(raw) {
			return nil, &input.Error{Line: line, Err: input.ErrInvalidText}
		}
		if err := parser.take(kind, raw); err != nil {
			return nil, &input.Error{Line: line, Err: err}
		}
		line += lineEnds
	}
}

type htmlParser struct {
	*builder
	tokens *html.Tokenizer
	rank   func(*Node) int
	// ranks runs beside the builder's open elements, less the root.
	ranks []int
}

func (p *htmlParser) finish() error {
	switch err := p.tokens.Err(); {
	case errors.Is(err, html.ErrBufferExceeded):
		return errBigToken
	case err != io.EOF:
		return err
	case slices.ContainsFunc(p.open, func(n *Node) bool { return n.Name == "div" || n.Name == "span" }):
		return input.ErrTruncated
	}
	return p.endDownTo(1)
}

func (p *htmlParser) take(kind html.TokenType, raw []byte) error {
	// Engines leave a < of the page unescaped. What seems a tag then runs to the next real one.
	if at := bytes.LastIndex(raw, []byte("</span>")); kind != html.TextToken && at > 0 && !bytes.HasSuffix(raw, []byte("-->")) {
		p.tokens.NextIsNotRawText()
		return errors.Join(p.add(&Node{Text: html.UnescapeString(string(raw[:at]))}), p.end("span"))
	}
	switch kind {
	case html.TextToken:
		return p.add(&Node{Text: string(p.tokens.Text())})
	case html.EndTagToken:
		name, _ := p.tokens.TagName()
		return p.end(string(name))
	case html.StartTagToken, html.SelfClosingTagToken:
		return p.startTag(kind == html.SelfClosingTagToken)
	}
	return nil
}

func (p *htmlParser) startTag(empty bool) error {
	token := p.tokens.Token()
	node := &Node{Name: token.Data, Attributes: make([]Attribute, len(token.Attr))}
	for i, attribute := range token.Attr {
		node.Attributes[i] = Attribute{attribute.Key, attribute.Val}
	}
	inSpan := p.open[len(p.open)-1].Name == "span"
	if empty || inSpan {
		p.tokens.NextIsNotRawText()
	}
	rank := p.rank(node)
	if same := slices.Index(p.ranks, rank); rank > 0 && same >= 0 {
		if err := p.endDownTo(same + 1); err != nil {
			return err
		}
	} else if token.DataAtom == atom.P && p.open[len(p.open)-1].Name == "p" {
		if err := p.end("p"); err != nil {
			return err
		}
	}
	p.ranks = append(p.ranks[:len(p.open)-1], rank)
	if err := p.start(node); err != nil {
		return err
	}
	if empty || slices.Contains([]atom.Atom{atom.Br, atom.Meta, atom.Img, atom.Hr, atom.Link, atom.Input, atom.Wbr, atom.Base, atom.Col}, token.DataAtom) {
		return p.end(node.Name)
	}
	return nil
}

// end ignores an end tag that ends nothing.
func (p *htmlParser) end(name string) error {
	for depth := len(p.open) - 1; depth > 0; depth-- {
		if p.open[depth].Name == name {
			p.ranks = p.ranks[:depth-1]
			return p.endDownTo(depth)
		}
	}
	return nil
}
