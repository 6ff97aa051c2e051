package format

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/indexer/format/internal/picture"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const testDPI = 200

func blankGrey(width, height int) *image.Gray { return image.NewGray(image.Rect(0, 0, width, height)) }

// tiffOf writes an uncompressed TIFF with a page for each picture.
func tiffOf(pages ...*image.Gray) string {
	order := binary.LittleEndian
	data := []byte("II*\x00\x00\x00\x00\x00")
	link := 4
	for _, page := range pages {
		pixels := len(data)
		data = order.AppendUint32(order.AppendUint32(append(data, page.Pix...), testDPI), 1)
		order.PutUint32(data[link:], uint32(len(data)))
		tags := [][3]int{
			{256, 4, page.Rect.Dx()}, {257, 4, page.Rect.Dy()}, {258, 3, 8}, {259, 3, 1}, {262, 3, 1},
			{273, 4, pixels}, {278, 4, page.Rect.Dy()}, {279, 4, len(page.Pix)}, {282, 5, len(data) - 8},
		}
		data = order.AppendUint16(data, uint16(len(tags)))
		for _, tag := range tags {
			data = order.AppendUint32(order.AppendUint32(order.AppendUint16(order.AppendUint16(data, uint16(tag[0])), uint16(tag[1])), 1), uint32(tag[2]))
		}
		link, data = len(data), order.AppendUint32(data, 0)
	}
	return string(data)
}

func jpegOf(picture image.Image) string {
	var data bytes.Buffer
	_ = jpeg.Encode(&data, picture, &jpeg.Options{Quality: 95})
	return data.String()
}

// pdfPageOf is a page's attributes, what it draws, and the JPEG that it may draw as /Scan.
type pdfPageOf struct {
	attributes, content string
	scan                *image.Gray
}

// pdfOf has the fonts /Latin and /Han, whose codes are UTF-16.
func pdfOf(trailer string, pages ...pdfPageOf) string {
	stream := func(dictionary, content string) string {
		return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", dictionary, len(content), content)
	}
	objects := []string{"<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
		"<</Type/Font/Subtype/Type0/BaseFont/Han/Encoding/UniCNS-UTF16-H/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/Han/DW 1000" +
			"/CIDSystemInfo<</Registry(Adobe)/Ordering(CNS1)/Supplement 4>>/FontDescriptor<</Type/FontDescriptor/FontName/Han/Flags 4/Ascent 880/Descent -120/FontBBox[0 -120 1000 880]>>>>]>>"}
	kids := ""
	for _, page := range pages {
		resources := ""
		if page.scan != nil {
			objects = append(objects, stream(fmt.Sprintf("/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode",
				page.scan.Rect.Dx(), page.scan.Rect.Dy()), jpegOf(page.scan)))
			resources = fmt.Sprintf("/XObject<</Scan %d 0 R>>", len(objects))
		}
		objects = append(objects, stream("", page.content))
		objects = append(objects, fmt.Sprintf("<</Type/Page/Parent 2 0 R%s/Resources<</Font<</Latin 3 0 R/Han 4 0 R>>%s>>/Contents %d 0 R>>", page.attributes, resources, len(objects)))
		kids += fmt.Sprintf("%d 0 R ", len(objects))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Kids[%s]/Count %d>>", kids, len(pages))
	file, table := "%PDF-1.4\n", fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%s%strailer\n<</Size %d/Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF\n", file, table, len(objects)+1, trailer, len(file))
}

func hanAt(x, y int, content string) string {
	codes := ""
	for _, r := range content {
		codes += fmt.Sprintf("%04X", r)
	}
	return fmt.Sprintf("BT /Han 20 Tf %d %d Td <%s> Tj ET\n", x, y, codes)
}

func wantNear(t *testing.T, what string, got, want []ocr.Box) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b ocr.Box) bool {
		return max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2]), math.Abs(a[3]-b[3])) < 5
	}) {
		t.Errorf("%s: got the boxes %v, want about %v", what, got, want)
	}
}

func TestPDFTextLayer(t *testing.T) {
	const small = "/MediaBox[0 0 200 100]"
	d := parsed(t, pdfOf("",
		pdfPageOf{attributes: small, content: "BT /Latin 10 Tf 20 80 Td (The cap-) Tj 0 -20 Td (tain) Tj ET " + hanAt(100, 20, "糧")},
		pdfPageOf{attributes: small + "/CropBox[10 0 200 90]", content: hanAt(10, 70, "食 局")},
		pdfPageOf{attributes: small + "/Rotate 90", content: "BT /Latin 10 Tf 0 1 -1 0 30 10 Tm (quay) Tj ET"},
		pdfPageOf{attributes: small, content: hanAt(100, 70, "港") + hanAt(100, 48, "務") + hanAt(100, 26, "防") + hanAt(70, 70, "波") + hanAt(70, 48, "堤")},
		pdfPageOf{attributes: small, content: "q 200 0 0 100 0 0 cm /Scan Do Q BT 3 Tr /Latin 10 Tf 20 80 Td (hidden) Tj ET", scan: blankGrey(64, 32)},
		pdfPageOf{attributes: small},
	))
	equal(t, "text", d.Text, "The cap-\ntain\n糧\n\f食局\n\fquay\n\f港務防\n波堤\n\fhidden\n\f")
	wantNear(t, "a hyphen", boxesOf(t, d, "captain"), []ocr.Box{{40, 11, 60, 22}, {20, 31, 36, 42}})
	wantNear(t, "onto a cropped page", boxesOf(t, d, "糧食"), []ocr.Box{{100, 62, 120, 82}, {0, 2, 20, 22}})
	wantNear(t, "a turned page", boxesOf(t, d, "quay"), []ocr.Box{{10, 21, 32, 32}})
	equal(t, "vertical", d.Pages[3].Lines[0].Vertical, true)
	equal(t, "a drawn page", []int{d.Pages[2].Image.Width, d.Pages[2].Image.Height}, []int{208, 416})
	equal(t, "a scan is kept as it is", string(d.Pages[4].Image.Data), jpegOf(blankGrey(64, 32)))
}

func TestAPDFsMasterImageIsNoSecondDocument(t *testing.T) {
	page := pdfPageOf{attributes: "/MediaBox[0 0 99 99]", content: "BT /Latin 9 Tf (quay) Tj ET"}
	equal(t, "text", files{"a.pdf": pdfOf("", page), "master/a.tif": tiffOf(blankGrey(9, 9))}.only(t).Text, "quay\n")
}

// demoScan returns one of the demo's images, and the text that was printed on it.
func demoScan(t *testing.T, id string) (scan *image.Gray, truth string) {
	t.Helper()
	data, err := fs.ReadFile(fixtures.Demo(), id+".png")
	check(t, err)
	decoded, err := png.Decode(bytes.NewReader(data))
	check(t, err)
	for line := range strings.Lines(fixtures.DemoTruth()) {
		var d ocr.Document
		if check(t, json.Unmarshal([]byte(line), &d)); d.ID == id {
			truth = d.Text
		}
	}
	return picture.Grey(decoded), truth
}

// wantMostOf checks that most pairs of neighbouring characters were read, and so in the right order.
func wantMostOf(t *testing.T, got, truth string) {
	t.Helper()
	read, characters, found := string(printed(got)), printed(truth), 0
	for i := range len(characters) - 1 {
		if strings.Contains(read, string(characters[i:i+2])) {
			found++
		}
	}
	if found == 0 || 5*found < 2*len(characters) {
		t.Errorf("got %q for %q", got, truth)
	}
}

func TestScansAreReadByTesseract(t *testing.T) {
	need(t, "tesseract")
	english, englishTruth := demoScan(t, "courier-1950-10-07")
	vertical, verticalTruth := demoScan(t, "qingyu-1952-09-01")

	d := files{"scan.jpg": jpegOf(vertical)}.only(t)
	wantMostOf(t, d.Text, verticalTruth)
	equal(t, "vertical, with choices and the image", []bool{d.Pages[0].Lines[1].Vertical, len(d.Candidates) > 0, d.Pages[0].Image != nil}, []bool{true, true, true})

	o := files{
		"a.tif": tiffOf(blankGrey(50, 50), english),
		"b.pdf": pdfOf("", pdfPageOf{"/MediaBox[0 0 217 170]", "217 0 0 170 0 0 cm /Scan Do", english}),
		"c.pdf": pdfOf("", pdfPageOf{"/MediaBox[0 0 237 190]", "217 0 0 170 10 10 cm /Scan Do", english}),
	}.read(t, Options{Language: "eng"})
	o.wantFaults(t)
	equal(t, "ids", o.ids(), []string{"a", "b", "c"})
	for _, d := range o.documents {
		last := d.Pages[len(d.Pages)-1]
		wantMostOf(t, d.Text[last.Start:last.End], englishTruth)
		equal(t, "boxes are in the image's pixels", last.Width, float64(last.Image.Width))
	}
	equal(t, "pages of the TIFF", len(o.documents[0].Pages), 2)

	scan := files{"a.png": blankPNG(9, 9)}
	scan.read(t, Options{Language: "klingon"}).wantFaults(t, `problem: a.png: the language "klingon"*install`)
	equal(t, "a dry run", files{"a.jpg": jpegOf(english)}.read(t, Options{DryRun: true}).documents[0].Text, "")
}

func TestWithoutTesseractAMessageSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	scanned := pdfPageOf{"/MediaBox[0 0 9 9]", "9 0 0 9 0 0 cm /Scan Do", blankGrey(9, 9)}
	all := files{
		"a.png": blankPNG(9, 9), "b.pdf": pdfOf("", scanned), "d.txt": "text",
		"c.pdf": pdfOf("", pdfPageOf{attributes: "/MediaBox[0 0 99 99]", content: "BT /Latin 9 Tf (cover) Tj ET"}, scanned),
	}
	for _, options := range []Options{{}, {DryRun: true}} {
		o := all.read(t, options)
		o.wantFaults(t, "problem: a.png: *apt install tesseract-ocr", "problem: b.pdf: *apt install", "warning: c.pdf: 1 of the pages*page 2*apt install")
		equal(t, "ids", o.ids(), []string{"c", "d"})
	}
}
