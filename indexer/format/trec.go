package format

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// TREC's files are SGML, with bare & and < in their text and no root, so they are cut up by
// patterns and not parsed.
var (
	trecBoundary  = regexp.MustCompile(`(?i)<doc(?:\s[^<>]*)?>|</doc\s*>`)
	trecTag       = regexp.MustCompile(`<(/?)([A-Za-z\p{Han}][\w.:\p{Han}-]*)(?:\s[^<>]*)?/?>|<!--[^>]*-->`)
	trecAttribute = regexp.MustCompile(`([\w-]+)\s*=\s*"([^"]*)"`)
	trecCDATA     = regexp.MustCompile(`(?s)<!\[CDATA\[(.*?)\]\]>`)
)

func readTREC(j *job) error {
	file, err := j.text()
	if err != nil {
		return err
	}
	var body bytes.Buffer
	var startTag string
	// start is the line of the open <DOC>, or 0.
	start := 0
	for line, err := range file.Lines() {
		if err != nil {
			j.problem(line.Number, err)
			start = 0
			continue
		}
		at := 0
		for _, boundary := range trecBoundary.FindAllIndex(line.Bytes, -1) {
			tag := string(line.Bytes[boundary[0]:boundary[1]])
			body.Write(line.Bytes[at:boundary[0]])
			if ends := tag[1] == '/'; ends && start > 0 {
				r, err := trecRecord(startTag, body.String(), j.options)
				j.takeRecord(start, r, err)
				start = 0
			} else if !ends {
				if start > 0 {
					j.problem(start, errors.New("this <DOC> has no </DOC>; add it"))
				}
				start, startTag = line.Number, tag
			}
			body.Reset()
			at = boundary[1]
		}
		if start > 0 {
			body.Write(line.Bytes[at:])
			body.WriteByte('\n')
		}
		if body.Len() > maxTextSize {
			return atLine(start, fmt.Errorf("this <DOC> is %w", tooLarge(maxTextSize)))
		}
	}
	if start > 0 {
		return atLine(start, input.ErrTruncated)
	}
	return nil
}

// trecRecord takes each element as a field. Those that only wrap others, such as <HEADER>, are
// looked into, and those that stand twice are joined.
func trecRecord(startTag, body string, options Options) (record, error) {
	var names []string
	var values []*strings.Builder
	add := func(name, value string) {
		const maxFields = 200
		at := slices.Index(names, name)
		if at < 0 && len(names) < maxFields {
			at, names, values = len(names), append(names, name), append(values, &strings.Builder{})
		}
		if at >= 0 {
			values[at].WriteString(html.UnescapeString(value))
		}
	}
	for _, attribute := range trecAttribute.FindAllStringSubmatch(startTag, -1) {
		add(strings.ToLower(attribute[1]), attribute[2])
	}
	body = trecCDATA.ReplaceAllStringFunc(body, func(section string) string {
		return html.EscapeString(section[len("<![CDATA[") : len(section)-len("]]>")])
	})
	const loose = "plaintext"
	field, known, at := loose, false, 0
	for _, tag := range trecTag.FindAllStringSubmatchIndex(body, -1) {
		add(field, body[at:tag[0]])
		if at = tag[1]; tag[4] < 0 {
			continue
		}
		switch name, ends := strings.ToLower(body[tag[4]:tag[5]]), tag[3] > tag[2]; {
		case ends && name == field:
			add(field, "\n")
			field, known = loose, false
		case name == "p" && ends || name == "br":
			add(field, "\n")
		case !ends && name != "p" && (!known || field == "body" && name != "body"):
			field, known = name, !options.Columns.find([]string{name}).none()
		}
	}
	add(field, body[at:])
	var headers, texts []string
	for i, value := range values {
		if text := strings.TrimSpace(value.String()); text != "" || names[i] == "text" {
			headers, texts = append(headers, names[i]), append(texts, text)
		}
	}
	columns := options.Columns.find(headers)
	if !columns.has(textRole) {
		return record{}, errors.New("this <DOC> has no <TEXT>; add it, or name the element with --text-column")
	}
	r := newRecord(headers, texts, columns, options)
	r.Title = singleSpaced(r.Title)
	return r, nil
}
