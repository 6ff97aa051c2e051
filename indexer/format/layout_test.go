package format

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func sample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	check(t, err)
	return string(data)
}

func TestHOCRKeepsChoicesAlternativesAndPages(t *testing.T) {
	d := parsed(t, sample(t, "choices.hocr"))
	equal(t, "text", d.Text, "解放台\n\f湾 rnill\n")
	equal(t, "candidates", d.Candidates, []string{"解觧", "放故政", "", "", "", "", "", "", "lk"})
	equal(t, "scores, dropped where they deny the chosen character", d.Scores[:2], [][]float32{{0.75, 0.25}, nil})
	equal(t, "confidence", words(d)[0].Confidence, 0.91)
	equal(t, "alternatives", words(d)[3].Alternatives, []string{"mill", "rnilk"})
	equal(t, "second page", []float64{d.Pages[1].Width, d.Pages[1].Height}, []float64{400, 300})
	equal(t, "boxes over the page end", boxesOf(t, d, "台湾"), []ocr.Box{{110, 10, 150, 50}, {10, 10, 50, 50}})
}

func TestHOCRDialects(t *testing.T) {
	const word = `<span class='ocrx_word' title='bbox 1 1 9 9'>`
	page := func(body string) string { return `<div class="ocr_page" title="bbox 0 0 99 99">` + body + `</div>` }
	for name, c := range map[string]struct{ file, want string }{
		"text directly in lines":   {page(`<span class=ocr_line>old <b>ocr</b>opus</span><br><span class=ocr_line>two</span>`), "old ocropus\ntwo\n"},
		"lines parted by br":       {page(`<p class=ocr_par>one<br>two&nbsp;&eacute;<p class=ocr_par>three`), "one\ntwo é\nthree\n"},
		"a word for each space":    {page(`<span class=ocr_line>` + word + `a</span>` + word + ` </span>` + word + `b</span></span>`), "a b\n"},
		"no space between words":   {page(`<span class=ocr_line>` + word + `a</span>` + word + `b</span></span>`), "a b\n"},
		"a span for each letter":   {page(`<span class=ocr_line><span class=ocr_cinfo title="bbox 1 1 2 2">a</span><span class=ocr_cinfo title="bbox 2 1 3 2">t</span> sea</span>`), "at sea\n"},
		"Tesseract 3.01's nesting": {page(`<span class=ocr_line><span class=ocr_word title="bbox 1 1 9 9">` + word + `a</span></span> <span class=ocr_word>` + word + `b</span></span></span>`), "a b\n"},
		"unescaped < in words":     {page(`<span class=ocr_line>` + word + `s<a</span> ` + word + `<?x</span> ` + word + `b</span></span>`), "s<a <?x b\n"},
		"missing end tags":         {page(`<SPAN CLASS=ocr_line>` + word + `a ` + word + `b<SPAN CLASS=ocr_line>` + word + `c`), "a b\nc\n"},
		"XHTML's empty elements":   {page(`<span class="ocr_line"/><span class="ocr_line"><span class="ocrx_word"/>` + word + `a</span></span>`), "a\n"},
		"an end tag too many":      {page(`<span class=ocr_line>a</span></div><span class=ocr_line>` + word + `b</span></span>`), "a\n\fb\n"},
		"no page":                  {`<html><title>x</title><body><span class=ocr_line>a</span><script>b</script>`, "a\n"},
		"time steps":               {page(`<span class=ocr_line>` + word + `a<span class='ocr_symbol'><span id='timestep1'><span id='choice_1' title='x_confs 9'>o</span></span></span></span></span>`), "a\n"},
	} {
		t.Run(name, func(t *testing.T) { equal(t, "text", parsed(t, c.file).Text, c.want) })
	}
	kraken := parsed(t, `<div class="ocr_page" title="bbox 0 0 90 160, image a.png"><span class="ocrx_word" title="bbox 8 6 15 10, x_confs 0.5 1.0">ab</span></div>`)
	equal(t, "kraken's commas and fractions", words(kraken), []ocr.Word{{Span: ocr.Span{End: 2}, Box: ocr.Box{8, 6, 15, 10}, Confidence: 0.75}})
}

func TestALTO(t *testing.T) {
	d := parsed(t, sample(t, "glyphs.alto.xml"))
	equal(t, "text, in the order of IDNEXT", d.Text, "台渴 govern-\nment rnill\n")
	equal(t, "candidates", d.Candidates[:2], []string{"", "渴湾喝"})
	equal(t, "scores", d.Scores[1], []float32{0.5, 0.25, 0.125})
	equal(t, "a glyph's box", boxesOf(t, d, "渴"), []ocr.Box{{150, 100, 200, 150}})
	equal(t, "both halves, once", boxesOf(t, d, "government"), []ocr.Box{{300, 100, 600, 150}, {100, 300, 250, 350}})
	equal(t, "confidence from CC", words(d)[3].Confidence, 0.75)
	equal(t, "alternatives", words(d)[4].Alternatives, []string{"mill"})
}

func altoOf(description, page, blocks string) string {
	return `<alto><Description>` + description + `</Description><Layout><Page ` + page + `><PrintSpace>` + blocks + `</PrintSpace></Page></Layout></alto>`
}

func TestALTOReadingOrder(t *testing.T) {
	block := func(id string) string {
		return `<TextBlock ID="` + id + `"><TextLine><String CONTENT="` + id + `"/><String CONTENT="on"/></TextLine></TextBlock>`
	}
	file := strings.Replace(altoOf("", "", block("c")+`<ComposedBlock ID="x">`+block("b")+`</ComposedBlock>`+block("a")),
		"<Layout>", `<ReadingOrder><OrderedGroup><ElementRef REF="a"/><ElementRef REF="x"/></OrderedGroup></ReadingOrder><Layout>`, 1)
	equal(t, "text", parsed(t, file).Text, "a on\nb on\nc on\n")
}

func TestAWordOverALineEndIsFoundOnceWithTwoBoxes(t *testing.T) {
	const first, second = `HPOS="50" VPOS="0" WIDTH="30" HEIGHT="10"`, `HPOS="0" VPOS="20" WIDTH="40" HEIGHT="10"`
	const part1, part2 = ` SUBS_TYPE="HypPart1" SUBS_CONTENT="captain"`, ` SUBS_TYPE="HypPart2" SUBS_CONTENT="captain"`
	for name, c := range map[string]struct{ start, hyp, end string }{
		"marked":                    {`"cap"` + part1, `<HYP CONTENT="-"/>`, `"tain"` + part2},
		"marked, with no HYP":       {`"cap"` + part1, ``, `"tain"` + part2},
		"the hyphen twice":          {`"cap-"` + part1, `<HYP CONTENT="-"/>`, `"tain"` + part2},
		"HYP as a code":             {`"cap"`, `<HYP CONTENT="172"/>`, `"tain"`},
		"a double hyphen":           {`"cap="` + part1, ``, `"tain"` + part2},
		"unmarked":                  {`"cap-"`, ``, `"tain"`},
		"soft":                      {`"cap&#173;"`, ``, `"tain"`},
		"¬":                         {`"cap¬"`, ``, `"tain"`},
		"the whole word twice":      {`"captain"` + part1, ``, `"captain"` + part2},
		"the whole word in the 2nd": {`"cap"` + part1, ``, `"captain"` + part2},
	} {
		t.Run(name, func(t *testing.T) {
			d := parsed(t, altoOf("", "", fmt.Sprintf(`<TextBlock><TextLine><String %s CONTENT=%s/>%s</TextLine></TextBlock>
				<TextBlock><TextLine><String %s CONTENT=%s/></TextLine></TextBlock>`, first, c.start, c.hyp, second, c.end)))
			equal(t, "boxes", boxesOf(t, d, "captain"), []ocr.Box{{50, 0, 80, 10}, {0, 20, 40, 30}})
			equal(t, "all the text", text.WithoutJoints(text.Fold(d.Text)), "captain")
		})
	}
	d := parsed(t, altoOf("", "", `<TextBlock><TextLine><String CONTENT="well"/><HYP CONTENT="-"/></TextLine><TextLine><String CONTENT="known"/></TextLine></TextBlock>`))
	equal(t, "a real hyphen stays open to both readings", text.Fold(d.Text), "well"+string(text.OpenJoint)+"known")
}

func TestPAGETakesTextOnceInReadingOrder(t *testing.T) {
	d := parsed(t, sample(t, "levels.page.xml"))
	equal(t, "text", d.Text, "On the quay\nthe cell\nonly the\nregion\n7\n")
	equal(t, "a word's box beside a corrected one", boxesOf(t, d, "quay"), []ocr.Box{{160, 10, 300, 50}})
	equal(t, "a glyph's candidates", d.Candidates[0], "OQ")
	equal(t, "the other TextEquiv", words(d)[2], ocr.Word{Span: ocr.Span{Start: 12, End: 20}, Box: ocr.Box{10, 200, 90, 240}, Confidence: 0.75, Alternatives: []string{"tbe cell"}})
	equal(t, "a region's box", d.Pages[0].Lines[2].Box, ocr.Box{10, 300, 500, 400})
}

func TestABBYY(t *testing.T) {
	d := parsed(t, sample(t, "variants.abbyy.xml"))
	equal(t, "text", d.Text, "鐵跆 cap¬\n\ftain of the fleet\n")
	equal(t, "candidates", d.Candidates[:5], []string{"", "跆路", "", "", "pr"})
	equal(t, "scores", d.Scores[1], []float32{0.5, 0.25})
	equal(t, "boxes", boxesOf(t, d, "跆 captain"), []ocr.Box{{50, 10, 90, 50}, {100, 10, 200, 50}})
	equal(t, "a line with no charParams", d.Pages[1].Lines[0].Box, ocr.Box{10, 10, 300, 50})
}

func TestNDLOCR(t *testing.T) {
	d := parsed(t, sample(t, "order.ndl.xml"))
	equal(t, "kana over a column's end", boxesOf(t, d, "つりぶね"), []ocr.Box{{200, 10, 240, 310}, {100, 10, 140, 310}})
	equal(t, "vertical", d.Pages[0].Lines[0].Vertical, true)
}

func TestTesseractTSV(t *testing.T) {
	d := parsed(t, sample(t, "words.tsv"))
	equal(t, "text, with no space between CJK characters", d.Text, "\"Rice 糧\n\f食局\n")
	equal(t, "boxes", boxesOf(t, d, "糧食"), []ocr.Box{{80, 10, 120, 50}, {10, 10, 50, 50}})
	equal(t, "confidence", []float32{words(d)[0].Confidence, words(d)[2].Confidence}, []float32{0.75, 0})
	fromPandas := ",level,page_num,block_num,par_num,line_num,word_num,left,top,width,height,conf,text\n0,5.0,1,1,1,1,1,0,0,9,9,90,\"rice,\"\n"
	equal(t, "as a data frame saves it", parsed(t, fromPandas).Text, "rice,\n")
}

func TestVerticalColumnsComeOutRightToLeft(t *testing.T) {
	const leftBox, rightBox = `[[100,8],[140,8],[140,210],[100,210]]`, `[[200,10],[240,10],[240,290],[200,290]]`
	const l, r = "堤今日完工", "港務局修築防波"
	fill := strings.NewReplacer("LBOX", leftBox, "RBOX", rightBox, "LEFT", l, "RIGHT", r).Replace
	for name, file := range map[string]string{
		"PaddleOCR 3":         sample(t, "columns.paddle.json"),
		"PaddleOCR 3, served": `{"result":{"ocrResults":[{"prunedResult":{"rec_texts":["LEFT","RIGHT"],"rec_boxes":[[100,8,140,210],[200,10,240,290]]}}]}}`,
		"PaddleOCR 2, listed": "a.png\t" + `[{"transcription": "LEFT", "points": LBOX}, {"transcription": "RIGHT", "points": RBOX}]`,
		"PaddleOCR 2, dumped": `[[[LBOX, ["LEFT", 0.5]], [RBOX, ["RIGHT", 0.75]]]]`,
		"PaddleOCR 2, logged": "[2024/01/02 03:04:05] ppocr INFO: [LBOX, ('LEFT', 0.5)]\n[2024/01/02 03:04:05] ppocr INFO: [RBOX, ('RIGHT', 0.75)]",
		"PaddleOCR 2, served": `{"msg":"","results":[[{"confidence":0.5,"text":"LEFT","text_region":LBOX},{"confidence":0.7,"text":"RIGHT","text_region":RBOX}]]}`,
		"hOCR":                `<div class=ocr_page><span class=ocr_line title="bbox 100 8 140 210">LEFT</span><span class=ocr_line title="bbox 200 10 240 290">RIGHT</span></div>`,
		"ALTO": altoOf("", "", `<TextBlock><TextLine HPOS="100" VPOS="8" WIDTH="40" HEIGHT="202"><String CONTENT="LEFT"/></TextLine>
			<TextLine HPOS="200" VPOS="10" WIDTH="40" HEIGHT="280"><String CONTENT="RIGHT"/></TextLine></TextBlock>`),
		"NDLOCR with no ORDER": `<OCRDATASET><PAGE><LINE X="100" Y="8" WIDTH="40" HEIGHT="202" STRING="LEFT"/><LINE X="200" Y="10" WIDTH="40" HEIGHT="280" STRING="RIGHT"/></PAGE></OCRDATASET>`,
	} {
		t.Run(name, func(t *testing.T) {
			d := parsed(t, fill(file))
			equal(t, "text", d.Text, r+"\n"+l+"\n")
			equal(t, "first line", []any{d.Pages[0].Lines[0].Box, d.Pages[0].Lines[0].Vertical}, []any{ocr.Box{200, 10, 240, 290}, true})
		})
	}
}

func TestReadingOrderOfColumnsTiersAndForms(t *testing.T) {
	order := func(transposed bool, lines map[string]ocr.Box) string {
		var drafts []draftLine
		for content, box := range lines {
			if transposed {
				box = ocr.Box{1000 - box[bottom], box[left], 1000 - box[top], box[right]}
			}
			drafts = append(drafts, draftLine{box: box, pieces: []piece{{text: content}}})
		}
		var firsts string
		for _, line := range inReadingOrder(drafts) {
			firsts += string([]rune(line.pieces[0].text)[0])
		}
		return firsts
	}
	columns := map[string]ocr.Box{
		"一個橫跨兩欄的標題": {0, 0, 420, 30},
		"二字字字字字":    {0, 50, 200, 70}, "四字字字字字": {220, 52, 420, 72},
		"三字字字字字": {0, 80, 200, 100}, "五字字字字字": {220, 78, 420, 98},
	}
	equal(t, "two columns under a headline", order(false, columns), "一二三四五")
	equal(t, "two tiers beside a headline", order(true, columns), "一二三四五")
	equal(t, "a form", order(false, map[string]ocr.Box{
		"一名": {0, 0, 40, 20}, "二字字字字字": {100, 1, 300, 21}, "三址": {0, 30, 40, 50}, "四字字字字字": {100, 29, 300, 49},
	}), "一二三四")
}

func TestPaddleListingIsADocumentForEachImage(t *testing.T) {
	line := func(name, content string) string {
		return name + "\t" + `[{"transcription": "` + content + `", "points": [[0,0],[9,0],[9,9],[0,9]]}]` + "\n"
	}
	o := files{"results.txt": line("a.png", "甲") + "b.png\t[{broken\n" + line("c.pdf_0", "乙") + line("c.pdf_1", "丙"), "a.png": blankPNG(30, 20)}.read(t, Options{})
	equal(t, "ids", o.ids(), []string{"results/a", "results/c"})
	equal(t, "the image gives the size", o.documents[0].Pages[0].Width, 30)
	equal(t, "pages of a PDF", o.documents[1].Text, "乙\n\f丙\n")
	o.wantFaults(t, "problem: results.txt:2: not valid JSON")
}

func TestXMLAsPeopleSaveIt(t *testing.T) {
	body := altoOf("", "", `<TextBlock><TextLine><String CONTENT="港務局今日修築防波堤"/></TextLine></TextBlock>`)
	declared := func(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` + "\r\n" + body }
	for name, file := range map[string]string{
		"Big5, declared":            encoded(t, traditionalchinese.Big5, declared("Big5")),
		"Big5, declared as UTF-8":   encoded(t, traditionalchinese.Big5, declared("UTF-8")),
		"UTF-8, declared as UTF-16": declared("UTF-16"),
		"UTF-16":                    encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), declared("UTF-8")),
		"XML 1.1 with a control":    `<?xml version="1.1"?><!-- a > comment -->` + strings.Replace(body, "港", "\x0c&#x1F;港", 1),
		"gzipped":                   gzipped(body),
	} {
		t.Run(name, func(t *testing.T) { equal(t, "text", parsed(t, file).Text, "港務局今日修築防波堤\n") })
	}
}
