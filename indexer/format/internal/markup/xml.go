package markup

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

var errEntities = errors.New("the file declares entities of its own, which are never expanded; remove its DOCTYPE")

// ParseXML reads UTF-8 and returns a node above the root element, without what visit dropped.
// An error is an *input.Error with its line.
func ParseXML(r io.Reader, visit Visitor) (*Node, error) {
	source := &cleaner{source: r}
	decoder := xml.NewDecoder(source)
	// Engines write a bare & and HTML's entities, and the text is already decoded.
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	tree := newBuilder(visit)
	for {
		token, err := decoder.RawToken()
		source.sinceToken = 0
		switch {
		case err == io.EOF && len(tree.open) == 1:
			return tree.open[0], nil
		case err == io.EOF:
			err = input.ErrTruncated
		case err == nil:
			err = tree.takeXML(token)
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return nil, &input.Error{Line: line, Err: explainXML(err)}
		}
	}
}

func (b *builder) takeXML(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		node := &Node{Name: strings.ToLower(token.Name.Local), Attributes: make([]Attribute, len(token.Attr))}
		for i, attribute := range token.Attr {
			node.Attributes[i] = Attribute{strings.ToLower(attribute.Name.Local), attribute.Value}
			if !utf8.ValidString(attribute.Value) {
				return input.ErrInvalidText
			}
		}
		return b.start(node)
	case xml.EndElement:
		for depth := len(b.open) - 1; depth > 0; depth-- {
			if strings.EqualFold(b.open[depth].Name, token.Name.Local) {
				return b.endDownTo(depth)
			}
		}
		return fmt.Errorf("not well-formed XML: </%s> ends nothing; correct it", token.Name.Local)
	case xml.CharData:
		if indentation := bytes.Contains(token, []byte("\n")) && len(bytes.TrimSpace(token)) == 0; !indentation {
			return b.add(&Node{Text: string(token)})
		}
	case xml.Directive:
		if bytes.Contains(token, []byte("ENTITY")) {
			return errEntities
		}
	}
	return nil
}

func explainXML(err error) error {
	var syntax *xml.SyntaxError
	switch {
	case !errors.As(err, &syntax):
		return input.Explain(err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return input.ErrTruncated
	case syntax.Msg == "invalid UTF-8":
		return input.ErrInvalidText
	}
	return fmt.Errorf("not well-formed XML: %.100s; correct it", syntax.Msg)
}

var controlReference = regexp.MustCompile(`&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|[xX]0*(?:[0-8bcefBCEF]|1[[:xdigit:]]|[fF]{3}[efEF]));`)

// cleaner blanks the control characters that engines write although XML forbids them, lets
// XML 1.1 pass for 1.0, and limits the size of a token.
type cleaner struct {
	source     io.Reader
	sinceToken int
	started    bool
}

func (c *cleaner) Read(p []byte) (int, error) {
	if c.sinceToken > maxToken {
		return 0, errBigToken
	}
	n, err := c.source.Read(p)
	c.sinceToken += n
	for i, b := range p[:n] {
		if b < ' ' && b != '\n' && b != '\r' && b != '\t' {
			p[i] = ' '
		}
	}
	if bytes.Contains(p[:n], []byte("&#")) {
		for _, at := range controlReference.FindAllIndex(p[:n], -1) {
			copy(p[at[0]:at[1]], bytes.Repeat([]byte(" "), at[1]-at[0]))
		}
	}
	if head := p[:min(n, len(`<?xml version="1.1"`))]; !c.started && bytes.HasPrefix(head, []byte("<?xml")) {
		if at := bytes.Index(head, []byte("1.1")); at >= 0 {
			head[at+2] = '0'
		}
	}
	c.started = true
	return n, err
}
