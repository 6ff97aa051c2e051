package format

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

var (
	rootElement  = regexp.MustCompile(`^(?s:\s|<\?.*?\?>|<!--.*?-->|<!(?i:DOCTYPE)(?:[^>\[]|\[.*?\])*>)*<(?:[\w.-]+:)?([\pL_][\pL\d_.-]*)(?:\s+[\w:.-]+\s*=|\s*/?>)`)
	hocrClass    = regexp.MustCompile(`(?i)class\s*=\s*["']?[^"'<>]*\bocrx?_(?:page|carea|par|line|word|block)|name\s*=\s*["']?ocr-(?:system|capabilities)`)
	trecDocument = regexp.MustCompile(`(?is)<doc>.*?<(?:docno|docid|id|編號|编号)>|<doc\s+(?:id|docno)\s*=`)
	abbyyPage    = regexp.MustCompile(`(?i)abbyy\.com/FineReader|<page\s[^>]*>\s*<block\b`)
	jsonArray    = regexp.MustCompile(`^\[\s*(?:\{\s*["}]|\]\s*$)`)
	jsonLine     = regexp.MustCompile(`(?m)^[ \t]*\{\s*"`)
)

func detectText(head, extension string, options Options) (*fileFormat, error) {
	start := strings.TrimLeft(head, " \t\n\uFEFF")
	if strings.TrimSpace(start) == "" && len(head) < headSize/4 {
		return nil, errEmpty
	}
	if strings.HasPrefix(start, "<") {
		if format, err := detectMarkup(start, extension); format != nil || err != nil {
			return format, err
		}
	}
	paddle := &fileFormat{name: paddleName, namesImages: true, read: readPaddle}
	switch {
	case strings.Contains(start, "\t[{") && paddleListing.MatchString(start),
		strings.Contains(start, "[[") && paddlePrinted.MatchString(start) && !strings.HasPrefix(start, "{"),
		paddleNested.MatchString(start):
		return paddle, nil
	case jsonArray.MatchString(start) || strings.HasPrefix(start, "{") && jsonLine.MatchString(start) ||
		oneOf(extension, "jsonl ndjson") || !sheetExtension(extension) && mostlyJSONLines(start):
		format, hasText, err := detectJSON(start, extension, options)
		if !hasText && paddleKeys.MatchString(start) {
			return paddle, nil
		}
		return format, err
	case extension == "json":
		if paddleKeys.MatchString(start) {
			return paddle, nil
		}
		return nil, strayError("JSON that is no list of documents")
	}
	found := delimitedHeader(head, options.Columns)
	if tesseractColumns(found) != nil {
		table := tesseractTable{found, found.delimiter != "\t" || strings.Contains(head, `"level"`)}
		return layoutFormat("Tesseract TSV", table.read), nil
	}
	if sheetExtension(extension) || found.score() > 0 && found.fits(head) {
		return recordFormat("CSV or TSV", scanDelimited, found.score() == 0 || found.columns.has(textRole)), nil
	}
	return &fileFormat{name: plainText, read: readPlainText}, nil
}

// detectMarkup returns nothing for text that only happens to start with <.
func detectMarkup(head, extension string) (*fileFormat, error) {
	root := ""
	if found := rootElement.FindStringSubmatch(head); found != nil {
		root = strings.ToLower(found[1])
	}
	switch {
	case root == "alto":
		return layoutFormat("ALTO", readALTO), nil
	case root == "pcgts":
		return layoutFormat("PAGE XML", readPAGE), nil
	case root == "ocrdataset":
		return layoutFormat("NDLOCR XML", readNDLOCR), nil
	case root == "document" && abbyyPage.MatchString(head):
		return layoutFormat("ABBYY XML", readABBYY), nil
	case root == "mets":
		return nil, strayError("a METS file")
	case hocrClass.MatchString(head):
		return layoutFormat("hOCR", readHOCR), nil
	case trecDocument.MatchString(head):
		return &fileFormat{name: "TREC documents", class: manyDocuments, read: readTREC}, nil
	case extension == "hocr" || root == "" && (strings.HasPrefix(head, "<?xml") || extension == "xml"):
		return nil, input.ErrTruncated
	case root == "html":
		return nil, strayError("HTML that is not hOCR")
	case root != "" && (strings.HasPrefix(head, "<?xml") || extension != "txt" && (extension == "xml" || strings.Contains(head, "</"))):
		return nil, strayError(fmt.Sprintf("XML of an unknown kind, <%.40s>", root))
	}
	return nil, nil
}

// mostlyJSONLines knows JSON Lines whose first line is the broken one.
func mostlyJSONLines(head string) bool {
	objects := strings.Count(head, "\n{\"")
	return objects > 0 && 2*objects >= strings.Count(strings.TrimSpace(head), "\n")
}

var jsonKey = regexp.MustCompile(`"([^"\\\n]{1,60})"\s*:`)

func detectJSON(head, extension string, options Options) (format *fileFormat, hasText bool, err error) {
	name, scan := "JSON", scanJSON
	first, rest, _ := strings.Cut(head, "\n")
	oneALine := strings.HasSuffix(strings.TrimSpace(first), "}") || !strings.HasSuffix(head, "\n") && rest == "" ||
		strings.HasPrefix(strings.TrimLeft(rest, "\n"), "{") || mostlyJSONLines(head) || strings.TrimSpace(rest) == ""
	if !jsonArray.MatchString(head) && oneALine && !wrapsList(head, options.Columns) {
		name, scan = "JSON Lines", scanJSONLines
	}
	var keys []string
	for _, found := range jsonKey.FindAllStringSubmatch(head, 200) {
		keys = append(keys, found[1])
	}
	columns := options.Columns.find(keys)
	switch hasText = columns.has(textRole) || strings.Contains(head, `"candidates"`); {
	case hasText:
		// PaddleOCR's server calls a line's text "text" too.
		return recordFormat(name, scan, true), columns.has(idRole), nil
	case extension == "json" && strings.Contains(head, `"@context"`):
		return nil, false, strayError("a IIIF manifest, or other linked data")
	case (columns.has(idRole) || columns.has(fileRole)) && (columns.has(titleRole) || columns.has(dateRole)):
		return recordFormat(name, scan, false), false, nil
	case extension == "json" && !columns.has(idRole):
		return nil, false, strayError("JSON with no text; if it has some, name the key with --text-column")
	}
	return recordFormat(name, scan, true), false, nil
}
