package format

import (
	"bufio"
	"fmt"
	"math"
	"net/url"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// hOCR's boxes are whole pixels of the image, and its confidences whole per cent. These
// properties keep what that would lose, and keep candidates out of the text that others read.
const (
	exactBoxProperty        = "x_box"
	exactConfidenceProperty = "x_probability"
	candidatesProperty      = "x_candidates"
)

const hocrOpening = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
<meta name="ocr-system" content="ocrsearch"/>
<meta name="ocr-capabilities" content="ocr_page ocr_line ocrx_word ocrp_wconf"/>
`

func writeHOCR(w *bufio.Writer, document ocr.Document, pages []writtenPage) {
	fmt.Fprint(w, hocrOpening)
	for name, value := range describedFields(document, pages) {
		fmt.Fprintf(w, "<meta name=\"%s\" content=\"%s\"/>\n", escaped(name), escaped(value))
	}
	fmt.Fprintf(w, "<title>%s</title>\n</head>\n<body>\n", escaped(document.Title))
	for index, page := range pages {
		scale := [2]float64{1, 1}
		if page.image != nil && page.width > 0 && page.height > 0 {
			scale = [2]float64{float64(page.image.Width) / page.width, float64(page.image.Height) / page.height}
		}
		properties := append(hocrBoxProperties(ocr.Box{0, 0, page.width, page.height}, scale), fmt.Sprint("ppageno ", index))
		if page.imageName != "" {
			properties = append(properties, `image "`+page.imageName+`"`)
		}
		fmt.Fprintf(w, "<div class=\"ocr_page\" id=\"page_%d\"%s>\n", index+1, hocrTitle(properties))
		for _, line := range page.lines {
			writeHOCRLine(w, line, scale)
		}
		fmt.Fprint(w, "</div>\n")
	}
	fmt.Fprint(w, "</body>\n</html>\n")
}

func writeHOCRLine(w *bufio.Writer, line draftLine, scale [2]float64) {
	style := ""
	if line.vertical {
		style = ` style="writing-mode: vertical-rl"`
	}
	fmt.Fprintf(w, `<span class="ocr_line"%s%s>`, hocrTitle(hocrBoxProperties(line.box, scale)), style)
	for _, p := range line.pieces {
		if strings.TrimSpace(p.text) == "" {
			fmt.Fprint(w, escaped(p.text))
			continue
		}
		properties := hocrBoxProperties(p.box, scale)
		if percent := math.Round(100 * p.confidence); p.confidence > 0 {
			if properties = append(properties, fmt.Sprint("x_wconf ", percent)); float32(percent/100) != float32(p.confidence) {
				properties = append(properties, exactConfidenceProperty+" "+probability(p.confidence))
			}
		}
		if len(p.choices) > 0 {
			properties = append(properties, candidatesProperty+" "+formatCandidates(p.choices))
		}
		content := escaped(p.text)
		if len(p.alternatives) > 0 {
			content = `<span class="alternatives"><ins class="alt">` + content + "</ins>"
			for _, alternative := range p.alternatives {
				content += `<del class="alt">` + escaped(alternative) + "</del>"
			}
			content += "</span>"
		}
		fmt.Fprintf(w, `<span class="ocrx_word"%s>%s</span>`, hocrTitle(properties), content)
	}
	fmt.Fprint(w, "</span><br/>\n")
}

func hocrTitle(properties []string) string {
	if len(properties) == 0 {
		return ""
	}
	return ` title="` + escaped(strings.Join(properties, "; ")) + `"`
}

func hocrBoxProperties(box ocr.Box, scale [2]float64) []string {
	if box == (ocr.Box{}) {
		return nil
	}
	inPixels, exact := "bbox", exactBoxProperty
	same := true
	for side, value := range box {
		pixel := max(math.Round(value*scale[side%2]), 0)
		inPixels, exact, same = inPixels+" "+coordinate(pixel), exact+" "+coordinate(value), same && pixel == value
	}
	if same {
		return []string{inPixels}
	}
	return []string{inPixels, exact}
}

// formatCandidates gives a field for each character, such as 台合:0.9,0.1 or a lone colon.
func formatCandidates(positions [][]choice) string {
	fields := make([]string, len(positions))
	for i, choices := range positions {
		var characters string
		var scores []string
		for _, c := range choices {
			if unicode.IsLetter(c.character) || unicode.IsDigit(c.character) {
				characters += string(c.character)
			} else {
				characters += percentEncoded(string(c.character))
			}
			if c.score >= 0 {
				scores = append(scores, probability(c.score))
			}
		}
		fields[i] = characters + ":" + strings.Join(scores, ",")
	}
	return strings.Join(fields, " ")
}

func parseCandidates(value string) [][]choice {
	var positions [][]choice
	for field := range strings.FieldsSeq(value) {
		encoded, list, _ := strings.Cut(field, ":")
		characters, _ := url.PathUnescape(encoded) // What is not sound gives no candidates.
		scores := strings.Split(list, ",")
		var choices []choice
		for rank, character := range []rune(characters) {
			choices = append(choices, choice{character, -1})
			if list != "" && rank < len(scores) {
				choices[rank].score = markup.Number(scores[rank])
			}
		}
		positions = append(positions, choices)
	}
	return positions
}
