package format

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Output is a format that documents can be written in.
type Output string

// Text holds the text alone. The others hold all of a document but its images' data, and Read
// gives it back the same.
const (
	Text      Output = "text"
	JSONLines Output = "jsonl"
	HOCR      Output = "hocr"
	// ALTO is version 4.3.
	ALTO Output = "alto"
)

// Write writes one document. Only in JSONLines can another follow it.
func Write(w io.Writer, output Output, document ocr.Document) error {
	return write(w, output, document, nil)
}

// write takes the name of each page's image, where there is one.
func write(w io.Writer, output Output, document ocr.Document, imageNames map[*ocr.Image]string) error {
	if err := checkSpans(document); err != nil {
		return fmt.Errorf("%s: %w", document.ID, err)
	}
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriter(w)
	switch output {
	case Text:
		_, _ = out.WriteString(document.Text)
	case JSONLines:
		if err := writeJSONLine(out, document); err != nil {
			return err
		}
	case HOCR:
		writeHOCR(out, document, writtenPages(document, imageNames))
	case ALTO:
		writeALTO(out, document, writtenPages(document, imageNames))
	default:
		return fmt.Errorf("unknown format %q; use text, jsonl, hocr or alto", output)
	}
	return out.Flush()
}

func writeJSONLine(w io.Writer, document ocr.Document) error {
	line := struct {
		ID    string `json:"id"`
		Title string `json:"title,omitempty"`
		Date  string `json:"date,omitempty"`
		// Plain has the metadata whose keys can stand beside the others without being taken for one.
		Plain      map[string]string `json:",inline"`
		Meta       map[string]string `json:"meta,omitempty"`
		Text       string            `json:"text"`
		Candidates []string          `json:"candidates,omitempty"`
		Scores     [][]float32       `json:"scores,omitempty"`
		Ranked     *bool             `json:"ranked,omitzero"`
		Pages      []ocr.Page        `json:"pages,omitempty"`
	}{
		ID: document.ID, Title: document.Title, Date: document.Date, Plain: map[string]string{}, Meta: map[string]string{},
		Text: document.Text, Candidates: document.Candidates, Scores: document.Scores, Pages: slices.Clone(document.Pages),
	}
	for key, value := range document.Meta {
		if (Columns{}).find([]string{key}).none() && !oneOf(strings.ToLower(key), "candidates scores ranked unranked pages meta metadata") {
			line.Plain[key] = value
		} else {
			line.Meta[key] = value
		}
	}
	for i := range line.Pages {
		line.Pages[i].Image = nil
	}
	if document.Unranked {
		line.Ranked = new(false)
	}
	return json.MarshalEncode(jsontext.NewEncoder(w, lenientJSON()), line, json.Deterministic(true))
}

// WriteSynonyms writes each term's variants in the synonyms format of Solr, which Elasticsearch
// and OpenSearch read too. The rules go one way: a search for a term also finds its variants.
func WriteSynonyms(w io.Writer, variants map[string][]string) error {
	escape := strings.NewReplacer(`\`, `\\`, ",", `\,`, "=", `\=`, ">", `\>`, "#", `\#`)
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "# Misreadings of each term, from ocrsearch. Use them at query time, in a synonym graph filter.")
	for _, term := range slices.Sorted(maps.Keys(variants)) {
		forms := []string{escape.Replace(singleSpaced(term))}
		for _, variant := range slices.Sorted(slices.Values(variants[term])) {
			if form := escape.Replace(singleSpaced(variant)); form != "" && !slices.Contains(forms, form) {
				forms = append(forms, form)
			}
		}
		if forms[0] != "" && len(forms) > 1 {
			fmt.Fprintf(out, "%s => %s\n", forms[0], strings.Join(forms, ", "))
		}
	}
	return out.Flush()
}
