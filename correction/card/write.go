package card

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Format is a way to write results.
type Format string

// The formats. JSONLines and XML also give the items of a result that has explanations.
const (
	JSONLines Format = "jsonl"
	XML       Format = "xml"
	// CSV has a row for each card, and a line in a cell for each value.
	CSV Format = "csv"
	// VCard is version 4.0.
	VCard Format = "vcard"
)

// ParseFormat gives the format of a name or a file extension, in any letter case.
func ParseFormat(word string) (Format, error) {
	switch lower := strings.ToLower(strings.TrimPrefix(word, ".")); lower {
	case "jsonl", "json", "ndjson":
		return JSONLines, nil
	case "vcard", "vcf":
		return VCard, nil
	case "xml", "csv":
		return Format(lower), nil
	}
	return "", fmt.Errorf("unknown format %q; use jsonl, xml, csv or vcard", word)
}

// Writer writes results one after another.
type Writer struct {
	out    *bufio.Writer
	format Format
}

// NewWriter begins a file. Close ends it.
func NewWriter(w io.Writer, format Format) (*Writer, error) {
	format, err := ParseFormat(string(format))
	if err != nil {
		return nil, err
	}
	writer := &Writer{bufio.NewWriter(w), format}
	switch format {
	case XML:
		_, err = writer.out.WriteString(xml.Header + "<cards>\n")
	case CSV:
		// Without the byte order mark, Excel reads UTF-8 in the local code page.
		header := []string{"\ufeffid"}
		for _, field := range AllFields() {
			header = append(header, string(field))
		}
		err = writer.row(append(header, "unclassified"))
	}
	return writer, err
}

// Write adds a result.
func (w *Writer) Write(r Result) error {
	if !slices.ContainsFunc(r.Items, func(item Item) bool { return item.Explanation != nil }) {
		r.Items = nil
	}
	switch w.format {
	case XML:
		return w.writeXML(r)
	case CSV:
		cells := []string{r.ID}
		for _, field := range AllFields() {
			cells = append(cells, strings.Join(r.Fields[field], "\n"))
		}
		return w.row(append(cells, strings.Join(r.Unclassified, "\n")))
	case VCard:
		_, err := w.out.WriteString(vCard(r))
		return err
	}
	encoder := json.NewEncoder(w.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// Flush passes on what has been written so far.
func (w *Writer) Flush() error { return w.out.Flush() }

// Close ends the file, and leaves the underlying writer open.
func (w *Writer) Close() error {
	if w.format == XML {
		if _, err := w.out.WriteString("</cards>\n"); err != nil {
			return err
		}
	}
	return w.Flush()
}

// row puts an apostrophe before a cell that a spreadsheet would work out as a formula, as it would
// +886-2-2345-6789.
func (w *Writer) row(cells []string) error {
	for i, cell := range cells {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@＝＋－＠") == 0 {
			cells[i] = "'" + cell
		}
	}
	table := csv.NewWriter(w.out)
	table.UseCRLF = true
	return table.WriteAll([][]string{cells})
}

type xmlCard struct {
	XMLName      xml.Name `xml:"card"`
	ID           string   `xml:"id,attr"`
	Values       []xmlValue
	Unclassified []string  `xml:"unclassified"`
	Items        []xmlItem `xml:"item"`
}

type xmlValue struct {
	XMLName xml.Name
	Value   string `xml:",chardata"`
}

type xmlItem struct {
	Field      Field     `xml:"field,attr,omitempty"`
	Membership float64   `xml:"membership,attr"`
	Decision   string    `xml:"decision,attr"`
	Text       string    `xml:"text"`
	Rules      []xmlRule `xml:"rule"`
}

type xmlRule struct {
	Stage    string  `xml:"stage,attr"`
	Rule     string  `xml:"name,attr"`
	Says     string  `xml:",chardata"`
	Strength float64 `xml:"strength,attr"`
}

func (w *Writer) writeXML(r Result) error {
	element := xmlCard{ID: r.ID, Unclassified: r.Unclassified}
	for _, field := range AllFields() {
		for _, value := range r.Fields[field] {
			element.Values = append(element.Values, xmlValue{xml.Name{Local: string(field)}, value})
		}
	}
	for _, item := range r.Items {
		explained := xmlItem{Field: item.Field, Membership: item.Membership, Text: item.Text}
		if item.Explanation != nil {
			explained.Decision = item.Explanation.Decision
			for _, firing := range item.Explanation.Rules {
				explained.Rules = append(explained.Rules, xmlRule(firing))
			}
		}
		element.Items = append(element.Items, explained)
	}
	encoded, err := xml.MarshalIndent(element, "  ", "  ")
	if err == nil {
		_, err = w.out.Write(append(encoded, '\n'))
	}
	return err
}
