package format

// PaddleOCR has no one format. Version 3 saves an object with rec_texts, which its server and
// PP-Structure wrap in others. Version 2 writes an image's name and a list of transcriptions on each
// line; or its users save the nested lists that ocr() returns, as JSON or as Python prints them.
// None gives the page's size, and none a reading order that suits columns.

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func readPaddle(j *job) error {
	file, err := j.text()
	if err != nil {
		return err
	}
	text, err := file.Text(4 * maxTextSize)
	if err != nil {
		return err
	}
	var pages []draftPage
	switch {
	case paddleListing.MatchString(text[:min(len(text), headSize)]):
		pages = paddleListed(j, text)
	case paddlePrinted.MatchString(text[:min(len(text), headSize)]):
		pages = paddleLogged(text)
	default:
		if pages, err = paddleJSON(text); err != nil {
			return err
		}
	}
	return sendPaddlePages(j, pages)
}

// sendPaddlePages makes a document of each image or PDF that the file names.
func sendPaddlePages(j *job, pages []draftPage) error {
	var names []string
	documents := map[string]*assembler{}
	for _, page := range pages {
		name := paddlePDFPage.ReplaceAllString(page.imageName, "$1")
		if documents[name] == nil {
			names, documents[name] = append(names, name), &assembler{}
		}
		page.lines = inReadingOrder(page.lines)
		if err := documents[name].addPage(page); err != nil {
			return err
		}
	}
	if len(names) == 0 {
		return errors.New("no result of PaddleOCR's recognition was found; save rec_texts, or the list that ocr() returns")
	}
	for _, name := range names {
		document := documents[name]
		if len(names) == 1 {
			j.wholeFile(document.finish(), document.hints)
			continue
		}
		r := record{Document: document.finish(), file: name, hints: document.hints}
		r.ID = asID(j.source.Name + "/" + strings.TrimLeft(withoutExtensions(strings.ReplaceAll(name, `\`, "/")), "./"))
		j.record(0, r)
	}
	return nil
}

const paddleOutline = `\[\[[-\d.,\s\[\]]+\]\]`

var (
	paddleListing = regexp.MustCompile(`(?m)^[^\t\n{]+\t\[\{\s*"(?:transcription|points)"`)
	paddlePrinted = regexp.MustCompile(`(` + paddleOutline + `),\s*[(\[](?:'((?:[^'\\\n]|\\.)*)'|\B"((?:[^"\\\n]|\\.)*)"),\s*(?:np\.float\d+\()?([\d.]+)\)`)
	paddleNested  = regexp.MustCompile(`^\[[\s\[]*(?:null,[\s\[]*)*[-\d.,\s\[\]]{16,}\[\s*"`)
	paddleKeys    = regexp.MustCompile(`"(?:rec_texts|dt_polys|model_settings|text_region)"\s*:\s*[\[{]|"transcription"\s*:[^{}]*"points"|"points"\s*:[^{}]*"transcription"`)
	paddlePDFPage = regexp.MustCompile(`(?i)(\.pdf)_\d+$`)
)

func paddleLine(text string, box ocr.Box, score float64) draftLine {
	return draftLine{box: box, pieces: []piece{{text: text, box: box, confidence: score}}}
}

func outlineBox(outline jsontext.Value) ocr.Box { return around(numbersIn(string(outline))...) }

// paddleListed reads system_results.txt, and PPOCRLabel's Label.txt.
func paddleListed(j *job, text string) []draftPage {
	var pages []draftPage
	for index, line := range strings.Split(text, "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		name, list, _ := strings.Cut(line, "\t")
		var items []paddleObject
		if err := json.Unmarshal([]byte(list), &items, lenientJSON()); err != nil {
			j.problem(index+1, explainJSON(err))
			continue
		}
		page := draftPage{imageName: name}
		for _, item := range items {
			if line, found := item.line(); found {
				page.lines = append(page.lines, line)
			}
		}
		pages = append(pages, page)
	}
	return pages
}

func paddleLogged(text string) []draftPage {
	var page draftPage
	unescape := strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`, `\u3000`, " ", `\xa0`, " ")
	for _, found := range paddlePrinted.FindAllStringSubmatch(text, -1) {
		page.lines = append(page.lines, paddleLine(unescape.Replace(found[2]+found[3]), around(numbersIn(found[1])...), markup.Number(found[4])))
	}
	return []draftPage{page}
}

// paddleObject is a line of version 2, a page of version 3, or a wrapper around those.
type paddleObject struct {
	Transcription string         `json:"transcription"`
	Points        jsontext.Value `json:"points"`
	Text          string         `json:"text"`
	Region        jsontext.Value `json:"text_region"`
	Confidence    float64        `json:"confidence"`
	Score         float64        `json:"score"`

	InputPath string             `json:"input_path"`
	Texts     []string           `json:"rec_texts"`
	Scores    []float64          `json:"rec_scores"`
	Outlines  []jsontext.Value   `json:"rec_polys"`
	Boxes     []jsontext.Value   `json:"rec_boxes"`
	Detected  []jsontext.Value   `json:"dt_polys"`
	Words     [][]string         `json:"text_word"`
	WordBoxes [][]jsontext.Value `json:"text_word_boxes"`

	Res        jsontext.Value `json:"res"`
	Result     jsontext.Value `json:"result"`
	Results    jsontext.Value `json:"results"`
	OCRResults jsontext.Value `json:"ocrResults"`
	Parsed     jsontext.Value `json:"layoutParsingResults"`
	Pruned     jsontext.Value `json:"prunedResult"`
	Overall    jsontext.Value `json:"overall_ocr_res"`
}

func (o paddleObject) line() (draftLine, bool) {
	const illegible = "###"
	box := cmp.Or(outlineBox(o.Points), outlineBox(o.Region))
	text := cmp.Or(o.Transcription, o.Text)
	return paddleLine(text, box, cmp.Or(o.Confidence, o.Score)), text != "" && text != illegible
}

func (o paddleObject) page() draftPage {
	page := draftPage{imageName: o.InputPath}
	for i, text := range o.Texts {
		var box ocr.Box
		for _, outlines := range [][]jsontext.Value{o.Outlines, o.Boxes, o.Detected} {
			if len(outlines) == len(o.Texts) {
				box = cmp.Or(box, outlineBox(outlines[i]))
			}
		}
		score := 0.0
		if i < len(o.Scores) {
			score = o.Scores[i]
		}
		line := paddleLine(text, box, score)
		if i < len(o.Words) && i < len(o.WordBoxes) && len(o.Words[i]) == len(o.WordBoxes[i]) {
			words := make([]piece, len(o.Words[i]))
			for at, word := range o.Words[i] {
				words[at] = piece{text: word, box: outlineBox(o.WordBoxes[i][at]), confidence: score}
			}
			line.pieces = placeWords(text, words)
		}
		page.lines = append(page.lines, line)
	}
	return page
}

func paddleJSON(text string) ([]draftPage, error) {
	var pages []draftPage
	stream := newJSONStream(strings.NewReader(text))
	for {
		value, err := stream.value()
		if err == io.EOF {
			return pages, nil
		}
		if err != nil {
			return nil, stream.explain(err)
		}
		found, lines := paddleValue(value, 0)
		if pages = append(pages, found...); len(lines) > 0 {
			pages = append(pages, draftPage{lines: lines})
		}
	}
}

// paddleValue returns the pages in a value, or the line that it is. A list of lines is a page.
func paddleValue(value jsontext.Value, depth int) (pages []draftPage, lines []draftLine) {
	const deepestWrapper = 8
	var object paddleObject
	var items []jsontext.Value
	switch {
	case depth > deepestWrapper:
	case value.Kind() == 'n' && depth == 1:
		return []draftPage{{}}, nil
	case value.Kind() == '{' && json.Unmarshal(value, &object, lenientJSON()) == nil:
		if object.Texts != nil {
			return []draftPage{object.page()}, nil
		}
		if line, found := object.line(); found {
			return nil, []draftLine{line}
		}
		for _, inner := range []jsontext.Value{object.Res, object.Result, object.Results, object.OCRResults, object.Parsed, object.Pruned, object.Overall} {
			if inner.Kind() != 'n' {
				found, _ := paddleValue(inner, depth+1)
				pages = append(pages, found...)
			}
		}
		for i := range pages {
			pages[i].imageName = cmp.Or(pages[i].imageName, object.InputPath)
		}
	case value.Kind() == '[' && json.Unmarshal(value, &items, lenientJSON()) == nil:
		if line, found := paddleTuple(items); found {
			return nil, []draftLine{line}
		}
		for _, item := range items {
			innerPages, innerLines := paddleValue(item, depth+1)
			pages, lines = append(pages, innerPages...), append(lines, innerLines...)
		}
		if len(lines) > 0 {
			pages = append(pages, draftPage{lines: lines})
		}
	}
	return pages, nil
}

// paddleTuple reads [outline, [text, score]] and [outline, text, score].
func paddleTuple(items []jsontext.Value) (draftLine, bool) {
	if len(items) < 2 || len(items) > 3 || slices.Contains(items[0], '"') {
		return draftLine{}, false
	}
	reading := items[1:]
	if items[1].Kind() == '[' {
		if reading = nil; json.Unmarshal(items[1], &reading, lenientJSON()) != nil {
			return draftLine{}, false
		}
	}
	if len(reading) == 0 || reading[0].Kind() != '"' {
		return draftLine{}, false
	}
	return paddleLine(plainValue(reading[0], ""), outlineBox(items[0]), markup.Number(plainValue(reading[len(reading)-1], ""))), true
}
