package format

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func cutShort(content string) string { return content[:len(content)*2/3] }

// zipClaiming has one member with this header, and no data.
func zipClaiming(header zip.FileHeader) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	_, _ = w.CreateRaw(&header)
	_ = w.Close()
	return data.String()
}

func pngClaiming(width, height uint32) string {
	data := []byte(blankPNG(1, 1))
	binary.BigEndian.PutUint32(data[16:], width)
	binary.BigEndian.PutUint32(data[20:], height)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

func TestABadFileIsNamedWithItsCauseAndTheOthersGoOn(t *testing.T) {
	nested := "deep"
	for range maxPackedDepth + 1 {
		nested = files{"z.zip": nested}.zipped()
	}
	onePage := pdfPageOf{attributes: "/MediaBox[0 0 99 99]", content: "BT /Latin 9 Tf (secret) Tj ET"}
	key := "<" + strings.Repeat("AB", 32) + ">"
	for name, c := range map[string]struct{ content, cause string }{
		"cut.xml":       {cutShort(sample(t, "glyphs.alto.xml")), ":14: the file is cut short"},
		"cut.hocr":      {cutShort(sample(t, "choices.hocr")), "cut short"},
		"cut.json":      {cutShort(sample(t, "columns.paddle.json")), "cut short"},
		"cut.tsv":       {sample(t, "words.tsv") + "5\t2\t1", "cut short"},
		"cut.txt.gz":    {cutShort(gzipped(sample(t, "choices.hocr"))), "cut short"},
		"cut.zip":       {cutShort(files{"a.txt": "one"}.zipped()), "cut short"},
		"cut.tar":       {files{"a.txt": strings.Repeat("one ", 500)}.tarred()[:1000], "cut short"},
		"cut.pdf":       {cutShort(pdfOf("", onePage)), "cut short"},
		"cut.tif":       {cutShort(tiffOf(blankGrey(99, 99))), "cut short"},
		"cut.png":       {blankPNG(9, 9)[:20], "cut short"},
		"stump.xml":     {`<?xml version="1.0"?><al`, "cut short"},
		"noise.pdf":     {strings.Repeat("\x00\x9f\x03", 99), "damaged or encrypted"},
		"words.pdf":     {"This download has expired. Please try again.", "not a PDF"},
		"hollow.pdf":    {"%PDF-1.4\n%%EOF", "the PDF is damaged"},
		"locked.pdf":    {pdfOf("/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O"+key+"/U"+key+">>", onePage), "encrypted"},
		"locked.zip":    {zipClaiming(zip.FileHeader{Name: "a.txt", Flags: 1}), "a.txt: encrypted"},
		"locked.xlsx":   {"\xd0\xcf\x11\xe0\xa1\xb1", "encrypted workbook"},
		"a.rar":         {"Rar!\x1a\x07", "unpack it"},
		"doubt.txt":     {"\xb8\xb91", "cannot tell the encoding*--encoding"},
		"entities.xml":  {`<!DOCTYPE alto [<!ENTITY x SYSTEM "other.txt">]><alto>&x;</alto>`, "entities"},
		"deep.xml":      {"<alto>" + strings.Repeat("<a>", 300), "nested deeper"},
		"deep.hocr":     {"<div class=ocr_page>" + strings.Repeat("<b>", 300), "nested deeper"},
		"deep.json":     {`[{"id":1,"text":"a","x":` + strings.Repeat("[", 20_000), "depth"},
		"deep.zip":      {nested, "nested deeper"},
		"huge.png":      {pngClaiming(20_000, 20_000), "more than the limit of 300 million"},
		"huge.zip":      {zipClaiming(zip.FileHeader{Name: "a.txt", UncompressedSize64: 1 << 40}), "unpacks to more"},
		"pages.txt":     {strings.Repeat("a\f", maxPages+1), "more pages than the limit"},
		"outside.zip":   {files{"../a.txt": "one"}.zipped(), "leads out of its archive"},
		"absolute.tar":  {files{"/a.txt": "one"}.tarred(), "leads out of its archive"},
		"backslash.zip": {files{`b\..\..\a.txt`: "one"}.zipped(), "leads out of its archive"},
	} {
		t.Run(name, func(t *testing.T) {
			o := files{name: c.content, "other.txt": "fine"}.read(t, Options{})
			o.wantFaults(t, "problem: "+name+"*"+c.cause)
			equal(t, "ids", o.ids(), []string{"other"})
		})
	}
}

func TestABadImageCostsOnlyTheImage(t *testing.T) {
	o := files{"a.txt": "one", "a.jpg": cutShort(jpegOf(blankGrey(999, 999)))}.read(t, Options{})
	o.wantFaults(t, "warning: a.txt: kept without its image a.jpg: the file is cut short")
	equal(t, "ids", o.ids(), []string{"a"})
}

func TestAnOCRFileCannotReachAnImageOutsideTheImport(t *testing.T) {
	dir := files{"private/x.png": blankPNG(1, 1), "in/b.png": blankPNG(1, 1), "in/a.hocr": hocrOf("../private/x.png", "one")}.onDisk(t, t.TempDir())
	equal(t, "image", memory{}.read(t, filepath.Join(dir, "in", "a.hocr")).documents[0].Pages[0].Image, nil)
}

// repeating gives the same bytes for ever.
type repeating struct {
	content string
	at      int
}

func (r *repeating) Read(p []byte) (int, error) {
	n := copy(p, r.content[r.at:])
	r.at = (r.at + n) % len(r.content)
	return n, nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	filler := strings.Repeat("a", 1<<20)
	for name, c := range map[string]struct{ start, then, cause string }{
		"text":      {"", filler, "larger than the limit of 64 MiB"},
		"line":      {`{"id":1,"text":"`, filler, "longer than the limit of 128 MiB"},
		"attribute": {`<alto><a b="`, filler, "longer than the limit of 32 MiB"},
		"gzip":      {gzipped(`{"id":1,"text":"a"}` + "\n" + `{"id":2,"text":"a"}`), gzipped("\n" + strings.Repeat(" ", 8<<20)), "unpacks to more"},
	} {
		o := collect(t, ReadStream(t.Context(), name, io.MultiReader(strings.NewReader(c.start), &repeating{content: c.then}), Options{}))
		o.wantFaults(t, "problem: "+name+"*"+c.cause)
	}
	left, err := os.ReadDir(temporary)
	check(t, err)
	equal(t, "temporary files", len(left), 0)
}
