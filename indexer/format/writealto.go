package format

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// The unit is always "pixel": for that one the schema has a reader scale by the page's size,
// which is what a document's boxes ask for.
const altoOpening = `<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-3.xsd" SCHEMAVERSION="4.3">
<Description>
<MeasurementUnit>pixel</MeasurementUnit>
`

func writeALTO(w *bufio.Writer, document ocr.Document, pages []writtenPage) {
	fmt.Fprint(w, altoOpening)
	if len(pages) == 1 && pages[0].imageName != "" {
		fmt.Fprintf(w, "<sourceImageInformation><fileName>%s</fileName></sourceImageInformation>\n", escaped(pages[0].imageName))
	}
	fmt.Fprint(w, "</Description>\n<Tags>\n")
	tags := 0
	tag := func(kind, label, description string) {
		tags++
		fmt.Fprintf(w, "<OtherTag ID=\"tag_%d\" TYPE=\"%s\" LABEL=\"%s\" DESCRIPTION=\"%s\"/>\n", tags, kind, escaped(label), escaped(description))
	}
	for name, value := range describedFields(document, pages) {
		tag(exportMark, name, value)
	}
	for index, page := range pages {
		if len(pages) > 1 && page.imageName != "" {
			tag(altoImageTag, fmt.Sprint(index+1), page.imageName)
		}
	}
	fmt.Fprint(w, "</Tags>\n<Layout>\n")
	for index, page := range pages {
		writeALTOPage(w, page.draftPage, index+1)
	}
	fmt.Fprint(w, "</Layout>\n</alto>\n")
}

func writeALTOPage(w *bufio.Writer, page draftPage, number int) {
	size := ""
	if page.width > 0 && page.height > 0 {
		size = fmt.Sprintf(` WIDTH="%s" HEIGHT="%s"`, coordinate(page.width), coordinate(page.height))
	}
	var extent ocr.Box
	for _, line := range page.lines {
		extent = union(extent, line.box)
	}
	fmt.Fprintf(w, "<Page ID=\"page_%d\" PHYSICAL_IMG_NR=\"%[1]d\"%s>\n<PrintSpace%s>\n", number, size, altoPlace(extent))
	fmt.Fprintf(w, "<TextBlock ID=\"block_%d\"%s>\n", number, altoPlace(extent))
	for index, line := range page.lines {
		direction := ""
		if line.vertical {
			direction = ` BASEDIRECTION="ttb"`
		}
		fmt.Fprintf(w, "<TextLine ID=\"line_%d_%d\"%s%s>\n", number, index+1, altoPlace(line.box), direction)
		// A line must have a String, and SP may only follow one.
		if len(line.pieces) == 0 {
			writeALTOString(w, piece{})
		}
		for i, p := range line.pieces {
			if p.text == " " && i > 0 && line.pieces[i-1].text != " " {
				fmt.Fprint(w, "<SP/>\n")
			} else {
				writeALTOString(w, p)
			}
		}
		fmt.Fprint(w, "</TextLine>\n")
	}
	fmt.Fprint(w, "</TextBlock>\n</PrintSpace>\n</Page>\n")
}

func altoPlace(box ocr.Box) string {
	if box == (ocr.Box{}) {
		return ""
	}
	return fmt.Sprintf(` HPOS="%s" VPOS="%s" WIDTH="%s" HEIGHT="%s"`,
		coordinate(box[left]), coordinate(box[top]), coordinate(boxWidth(box)), coordinate(boxHeight(box)))
}

func writeALTOString(w *bufio.Writer, p piece) {
	fmt.Fprintf(w, `<String CONTENT="%s"%s`, escaped(p.text), altoPlace(p.box))
	if p.confidence > 0 {
		fmt.Fprintf(w, ` WC="%s"`, probability(min(p.confidence, 1)))
	}
	var inner strings.Builder
	for _, alternative := range p.alternatives {
		fmt.Fprintf(&inner, "<ALTERNATIVE>%s</ALTERNATIVE>", escaped(alternative))
	}
	for i, character := range printed(p.text)[:len(p.choices)] {
		fmt.Fprintf(&inner, `<Glyph CONTENT="%s">`, escaped(string(character)))
		for _, c := range p.choices[i] {
			fmt.Fprintf(&inner, `<Variant CONTENT="%s"`, escaped(string(c.character)))
			if c.score >= 0 {
				fmt.Fprintf(&inner, ` VC="%s"`, probability(c.score))
			}
			inner.WriteString("/>")
		}
		inner.WriteString("</Glyph>")
	}
	if inner.Len() == 0 {
		fmt.Fprint(w, "/>\n")
	} else {
		fmt.Fprintf(w, ">%s</String>\n", inner.String())
	}
}
