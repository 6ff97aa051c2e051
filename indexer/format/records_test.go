package format

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestJSONLines(t *testing.T) {
	o := files{"d.jsonl": `{"id":"a1","text":"台 北巿","candidates":["台合","北","巿市"],"scores":[[0.5,0.25],[],[0.5,0.5]],"year":1958,"tags":["x","y"],"meta":{"box":7}}

{"ID":12345678901234567890,"Title":"題","candidates":["甲乙","丙丁"],"ranked":false}
{"id":"1.0","text":["one","two"],"note":null,"NaN":NaN}`}.read(t, Options{})
	o.wantFaults(t)
	equal(t, "documents", o.documents, []ocr.Document{
		{
			ID: "a1", Date: "1958", Text: "台 北巿", Meta: map[string]string{"tags": "x; y", "box": "7"},
			Candidates: []string{"台合", "北", "巿市"}, Scores: [][]float32{{0.5, 0.25}, {}, {0.5, 0.5}},
		},
		{ID: "12345678901234567890", Title: "題", Text: "甲丙", Candidates: []string{"甲乙", "丙丁"}, Unranked: true},
		{ID: "1.0", Text: "one\ntwo"},
	})
}

func TestABrokenLineIsNamedAndTheRestIsRead(t *testing.T) {
	good := `{"id":"%s","text":"港務局今日修築防波堤"}` + "\n"
	for line, cause := range map[string]string{
		`{"id":"x","text":"cut`:                     "cut short",
		`{"id":"x" "text":"y"}`:                     "not valid JSON",
		`[1,2]`:                                     "not a JSON object",
		`prose`:                                     "not a JSON object",
		`{"id":"x"}`:                                "no text",
		`{"id":"x","text":null}`:                    "no text",
		`{"text":"y"}`:                              "no id",
		`{"id":{"a":1},"text":"y"}`:                 "no id",
		`{"id":"x","text":"y"} {}`:                  "more follows",
		"{\"id\":\"x\",\"text\":\"\xff\"}":          "not text in the file's encoding",
		`{"id":"x","text":"ab","candidates":["a"]}`: `document "x": *has 1 entries but*2 characters`,
		`{"id":"x","text":"a","candidates":"a"}`:    "must be a list",
		`{"id":"x","text":"a","candidates":["ab"],"scores":[[1]]}`: "2 candidates but 1 scores",
		`{"id":"x","text":"台","pages":[{"start":0,"end":2}]}`:      "do not fit",
	} {
		for _, before := range []int{0, 1} {
			o := files{"d": strings.Repeat(fmt.Sprintf(good, "a"), before) + line + "\n" + fmt.Sprintf(good, "b") + fmt.Sprintf(good, "c")}.read(t, Options{})
			o.wantFaults(t, fmt.Sprintf("problem: d:%d: *%s", before+1, cause))
			equal(t, line, len(o.documents), 2+before)
		}
	}
}

func TestRecordsAsPeopleSaveThem(t *testing.T) {
	const story = "港務局今日宣布，新的防波堤將在明年完工。"
	const clean = "id,title,date,text\n17,港口,1958-08-23," + story + "\n"
	want := []ocr.Document{{ID: "17", Title: "港口", Date: "1958-08-23", Text: story}}
	for name, content := range map[string]string{
		"clean.csv":         clean,
		"no extension":      clean,
		"mark.CSV":          "\uFEFF" + clean,
		"big5.csv":          encoded(t, traditionalchinese.Big5, clean),
		"gb18030.csv":       encoded(t, simplifiedchinese.GB18030, clean),
		"excel unicode.txt": encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(clean)),
		"semicolons.csv":    "sep=;\n" + strings.ReplaceAll(clean, ",", ";"),
		"old mac.csv":       strings.ReplaceAll(clean, "\n", "\r"),
		"title above.csv":   "Text of the clippings,,,\n\n Doc_ID ,TITLE,Date,\"Full Text\"\n,,,\n17.0,港口,23 August 1958,\"" + story + "\"\n\n,,,\n",
		"繁體.csv":            "剪報清單\n編號,標題,出版日期,內文\n17,港口,民國47年8月23日," + story,
		"简体.tsv":            "正文\t日期\t题名\t编号\n" + story + "\t1958年8月23日\t港口\t17",
		"packed.csv.gz":     gzipped(clean),
		"array.json":        `[{"id":17,"title":"港口","date":"1958/8/23","text":"` + story + `"}]`,
		"indented.json":     "{\n  \"id\": 17.0,\n  \"title\": \"港口\",\n  \"date\": \"19580823\",\n  \"text\": \"" + story + "\"\n}\n",
		"wrapped.json":      `{"count":1,"tags":["a"],"documents":[{"編號":"17","標題":"港口","日期":"1958.8.23","全文":"` + story + `"}]}`,
		"workbook.xlsx":     workbookOf(story),
		"workbook, unnamed": workbookOf(story),
		"ntcir":             "<DOC>\r\n<DOCNO>17</DOCNO>\r\n<HEADLINE>港口</HEADLINE>\r\n<DATE>1958-08-23</DATE>\r\n<TEXT>\r\n" + story + "\r\n</TEXT>\r\n</DOC>",
	} {
		t.Run(name, func(t *testing.T) {
			o := files{name: content}.read(t, Options{})
			o.wantFaults(t)
			equal(t, "documents", o.documents, want)
		})
	}
}

func workbookOf(story string) string {
	return files{
		"xl/workbook.xml":      `<workbook/>`,
		"xl/styles.xml":        `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/sharedStrings.xml": `<sst><si><t>id</t></si><si><r><t>港</t></r><r><t>口</t></r><rPh><t>こう</t></rPh></si></sst>`,
		"xl/worksheets/sheet1.xml": `<worksheet><sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="str"><v>title</v></c><c r="E2" t="str"><v>date</v></c><c r="F2" t="str"><v>text</v></c></row>
			<row r="3"><c r="B3"><v>17</v></c><c r="C3" t="s"><v>1</v></c><c r="E3" s="1"><v>21420</v></c><c r="F3" t="inlineStr"><is><t>` + story + `</t></is></c></row></sheetData></worksheet>`,
	}.zipped()
}

func TestQuotesInSheets(t *testing.T) {
	for name, c := range map[string]struct {
		file  string
		texts []string
		fault []string
	}{
		"proper.csv":   {file: "id,text\n1,\"a, \"\"b\"\"\r\nc\"\n2,d", texts: []string{"a, \"b\"\nc", "d"}},
		"stray.csv":    {file: "id,text\n1,\"Hi\" he said\n2,5\" nail\n3,x, y", texts: []string{`"Hi" he said`, `5" nail`, "x, y"}},
		"unclosed.csv": {file: "id,text\n1,\"open\n2,b\n3,c", texts: []string{`"open`, "b", "c"}},
		"across.tsv":   {file: "id\ttext\n1\t\"open\n2\tclose\"\n", texts: []string{`"open`, `close"`}},
		"cut.csv":      {file: "id,text\n1,a\n2,\"cut\nshort", texts: []string{"a"}, fault: []string{"problem: cut.csv:3: *never ends"}},
		"wide.csv":     {file: "text,id\na,b,1\nc,2", texts: []string{"c"}, fault: []string{"problem: wide.csv:2: 3 cells under a header of 2"}},
		"narrow.csv":   {file: "id,text\n1\n2,c", texts: []string{"c"}, fault: []string{"problem: narrow.csv:2: the row ends before its text"}},
	} {
		o := files{name: c.file}.read(t, Options{})
		o.wantFaults(t, c.fault...)
		var texts []string
		for _, d := range o.documents {
			texts = append(texts, d.Text)
		}
		equal(t, name, texts, c.texts)
	}
}

func TestColumnsNamedByOption(t *testing.T) {
	odd := files{"odd.csv": "ref,story\nr1,rice\n"}
	odd.read(t, Options{}).wantFaults(t, `problem: odd.csv: no column*"ref,story"*--text-column`)
	want := []ocr.Document{{ID: "r1", Text: "rice"}}
	equal(t, "by name", odd.read(t, Options{Columns: Columns{ID: "Ref", Text: "STORY"}}).documents, want)
	equal(t, "by number", files{"bare.tsv": "r1\trice\n"}.read(t, Options{Columns: Columns{ID: "1", Text: "2"}}).documents, want)
	equal(t, "in JSON", files{"d.jsonl": `{"ref":"r1","story":"rice"}`}.read(t, Options{Columns: Columns{ID: "ref", Text: "story"}}).documents, want)
	equal(t, "no id column", files{"rows.csv": "text\nrice\n\nfish\n"}.read(t, Options{}).ids(), []string{"rows/1", "rows/2"})
}

func TestAnAmbiguousDateIsReportedAndKept(t *testing.T) {
	sheet := files{"d.csv": "id,date,text\n1,3/4/1958,a\n"}
	o := sheet.read(t, Options{})
	o.wantFaults(t, `warning: d.csv:2: date "3/4/1958": *either way round*--date-order`)
	equal(t, "document", o.documents, []ocr.Document{{ID: "1", Text: "a", Meta: map[string]string{writtenDateKey: "3/4/1958"}}})
	equal(t, "with an order", sheet.read(t, Options{DateOrder: "dmy"}).documents[0].Date, "1958-04-03")
}

func TestJSONArraysNameTheLine(t *testing.T) {
	o := files{"d.json": "[\n{\"id\":1,\n\"text\":\"a\"},\n{\"id\":2},\n{\"id\":3,\"text\":\"c\"},\n{\"id\":4,\n\"text\" 5}]"}.read(t, Options{})
	equal(t, "ids", o.ids(), []string{"1", "3"})
	o.wantFaults(t, "problem: d.json:4: no text", "problem: d.json:7: not valid JSON")
}

func TestTREC(t *testing.T) {
	o := files{"la010158": sample(t, "clippings.trec") + "<DOC><DOCNO>a3</DOCNO>\n<TEXT>cut"}.read(t, Options{})
	equal(t, "documents", o.documents, []ocr.Document{
		{ID: "a1", Title: "Rice & fish", Date: "1958-08-23", Meta: map[string]string{"section": "local"}, Text: "Prices < last year & falling.\n解放台渴"},
		{ID: "a2", Text: "<b>鐵路</b>"},
	})
	o.wantFaults(t, "problem: la010158:9: the file is cut short")
}

func TestPlainTextStaysPlainText(t *testing.T) {
	for _, content := range []string{
		"Title, Date\nwas all that the label said.\nNobody knew more.\n",
		"[Advertisement]\nRice for sale\n",
		"[1] A note\n",
		"{ OCR noise\nand more\n",
		"<港務局> 今日公告\n",
		"< . . a speck\n",
		"BMX racing results\n",
	} {
		equal(t, "text", files{"page.txt": content}.only(t).Text, content)
	}
	d := parsed(t, encoded(t, japanese.ShiftJIS, "けさ港につりぶねが\r\n\f入りました\r\n\f"))
	equal(t, "pages", d.Pages, []ocr.Page{{Span: ocr.Span{End: 28}}, {Span: ocr.Span{Start: 29, End: 45}}})
}

// endlessLines gives JSON Lines without holding them.
type endlessLines struct{ rest string }

func (e *endlessLines) Read(p []byte) (int, error) {
	if e.rest == "" {
		e.rest = `{"id":"p1","text":"` + strings.Repeat(`港務局今日修築防波堤\n`, 40) + `"}` + "\n"
	}
	n := copy(p, e.rest)
	e.rest = e.rest[n:]
	return n, nil
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	const documents = 40_000 // 50 MB
	held := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before, count := held(), 0
	for event, err := range Read(t.Context(), []string{"-"}, Options{Stdin: &endlessLines{}}) {
		check(t, err)
		check(t, event.Err)
		if count++; count == documents {
			if grown := held() - before; grown > 5<<20 {
				t.Errorf("%d bytes are held after %d documents", grown, documents)
			}
			break
		}
	}
	equal(t, "documents", count, documents)
}

func BenchmarkJSONLines(b *testing.B) {
	data, _ := io.ReadAll(io.LimitReader(&endlessLines{}, 10<<20))
	benchmarkRead(b, string(data[:strings.LastIndex(string(data), "\n")]))
}

func benchmarkRead(b *testing.B, content string) {
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		for event, err := range ReadStream(b.Context(), "file", strings.NewReader(content), Options{}) {
			if err != nil || event.Err != nil {
				b.Fatal(err, event.Err)
			}
		}
	}
}

func BenchmarkALTO(b *testing.B) {
	line := `<TextLine HPOS="100" VPOS="200" WIDTH="900" HEIGHT="40">` +
		strings.Repeat(`<String CONTENT="harbour" HPOS="100" VPOS="200" WIDTH="90" HEIGHT="40" WC="0.93"/><SP/>`+"\n", 10) + `</TextLine>`
	benchmarkRead(b, altoOf("", "", "<TextBlock>"+strings.Repeat(line, 1000)+"</TextBlock>"))
}
