package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func hocrOf(image, content string) string {
	return `<div class=ocr_page title='image "` + image + `"; bbox 0 0 100 50'><span class=ocr_line title="bbox 10 10 90 20">` + content + `</span></div>`
}

func TestAVendorsFolder(t *testing.T) {
	o := files{
		"vol1/ALTO/0001.XML":   altoOf("", `WIDTH="100" HEIGHT="50"`, `<TextBlock><TextLine><String CONTENT="harbour"/></TextLine></TextBlock>`),
		"vol1/text/0001.txt":   "Harbour.\n",
		"vol1/images/0001.PNG": blankPNG(10, 5),
		"vol1/thumbs/0001.png": blankPNG(2, 1),
		"vol1/metadata.csv":    "file,title,date,paper\n0001.tif,First,1958,Courier\n",
		"vol1/mets.xml":        `<mets:mets xmlns:mets="http://www.loc.gov/METS/"/>`,
		"vol1/Thumbs.db":       "\xd0\xcf\x11\xe0\x00\x00",
		"vol1/._0001.txt":      "\x00\x05\x16\x07",
		"vol1/README.txt":      "Scanned in 2020.",
		"vol2/0001.hocr":       hocrOf(`D:\scans\front page.tif`, "railway"),
		"vol2/front page.png":  blankPNG(20, 10),
		"vol3/0001.txt":        "harvest",
		"vol3/empty.txt":       "",
	}.read(t, Options{})
	o.wantFaults(t)
	equal(t, "ids", o.ids(), []string{"vol1/ALTO/0001", "vol2/0001", "vol3/0001"})
	equal(t, "strays", o.strays, []string{"vol1/._0001.txt", "vol1/text/0001.txt", "vol1/README.txt", "vol1/Thumbs.db", "vol1/mets.xml", "vol3/empty.txt"})
	first, second, third := o.documents[0], o.documents[1], o.documents[2]
	equal(t, "metadata", []any{first.Title, first.Date, first.Meta}, []any{"First", "1958", map[string]string{"paper": "Courier"}})
	equal(t, "other volumes' metadata", second.Title+third.Title, "")
	equal(t, "images", []int{first.Pages[0].Image.Width, second.Pages[0].Image.Width, len(third.Pages)}, []int{10, 20, 0})
	last := o.events[len(o.events)-1]
	equal(t, "progress", last.Done, last.Total)
}

func TestTheDemo(t *testing.T) {
	o := collect(t, ReadFS(t.Context(), "demo", fixtures.Demo(), Options{}))
	o.wantFaults(t)
	if len(o.documents) < 120 {
		t.Fatalf("got %d documents", len(o.documents))
	}
	for _, d := range o.documents {
		if d.Title == "" || d.Date == "" || d.Pages[0].Image == nil || len(d.Candidates) == 0 || len(words(d)) == 0 {
			t.Errorf("%s lacks its title, date, image, candidates or boxes", d.ID)
		}
	}
}

func TestSheetsJoinByIDOrFileName(t *testing.T) {
	titles := func(sheet string) (ids, titles []string, o outcome) {
		o = files{"a/0017.txt": "one", "b/0017.txt": "two", "d.jsonl": `{"id":"x9","text":"three"}`, "lists/sheet.csv": sheet}.read(t, Options{})
		for _, d := range o.documents {
			titles = append(titles, d.Title)
		}
		return o.ids(), titles, o
	}
	_, got, o := titles("id,title\n17,A\nX9,B\n")
	equal(t, "by id, though the sheet lost the zeros", got, []string{"A", "A", "B"})
	o.wantFaults(t)
	ids, got, o := titles("檔名,編號,題名\nb\\0017.TXT,NL-2,B\na/0017,NL-1,A\nc/0017.txt,NL-3,C\n")
	equal(t, "by path", got, []string{"A", "B", ""})
	equal(t, "the sheet's ids", ids, []string{"NL-1", "NL-2", "x9"})
	o.wantFaults(t, `warning: lists/sheet.csv:4: 1 of the 3 rows name no file*"c/0017.txt"`)
	files{"d.csv": "id,story\n1,rice\n"}.read(t, Options{}).wantFaults(t, "problem: d.csv: no column of text*--text-column")
}

func TestSameNamesStayApartAcrossImports(t *testing.T) {
	dir := files{"a/scans/p 1.txt": "one", "b/scans/p 1.txt": "two", "b/scans/p 1.hocr": hocrOf("", "three")}.onDisk(t, t.TempDir())
	history := memory{}
	equal(t, "first", history.read(t, filepath.Join(dir, "a/scans")).ids(), []string{"p_1"})
	equal(t, "second", history.read(t, filepath.Join(dir, "b/scans")).ids(), []string{"scans/p_1", "b/scans/p_1"})
	equal(t, "from above", history.read(t, dir, filepath.Join(dir, "a")).unchanged, []string{"p_1", "scans/p_1", "b/scans/p_1"})

	piped := func(content string) string {
		return collect(t, Read(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(content)})).documents[0].ID
	}
	if piped("one") == piped("two") || piped("one") != streamID("one") {
		t.Errorf("standard input gives the ids %q and %q", piped("one"), piped("two"))
	}
}

func TestOnlyWhatChangedIsReadAgain(t *testing.T) {
	dir := files{
		"a.txt": "one", "b.hocr": hocrOf("", "two"), "b.png": blankPNG(4, 2), "b.txt": "two", "c.txt": "three",
		"metadata.csv": "file,title\na.txt,A\nc.txt,C\n", "z.zip": files{"d.txt": "four", "e.txt": "five"}.zipped(),
	}.onDisk(t, t.TempDir())
	history := memory{}
	equal(t, "at first", history.read(t, dir).ids(), []string{"a", "b", "c", "z/d", "z/e"})
	for _, step := range []struct {
		change files
		want   []string
	}{
		{nil, nil},
		{files{"a.txt": "One"}, []string{"a"}},
		{files{"b.png": blankPNG(8, 4)}, []string{"b"}},
		{files{"z.zip": files{"d.txt": "four", "e.txt": "Five"}.zipped()}, []string{"z/e"}},
		{files{"metadata.csv": "file,title\na.txt,A\nc.txt,Changed\n"}, []string{"c"}},
	} {
		equal(t, fmt.Sprint("after ", len(step.change), step.want), history.read(t, step.change.onDisk(t, dir)).ids(), step.want)
	}
}

func TestAFileNamedAloneFindsItsImageAndMetadata(t *testing.T) {
	dir := files{"a.hocr": hocrOf("", "one"), "a.png": blankPNG(4, 2), "other.png": blankPNG(1, 1),
		"metadata.csv": "file,title\na.hocr,A\nb.hocr,B\n", "private.csv": "file,price\na.hocr,9\n", "mets.xml": "<mets/>"}.onDisk(t, t.TempDir())
	o := memory{}.read(t, filepath.Join(dir, "a.hocr"))
	o.wantFaults(t)
	d := o.documents[0]
	equal(t, "document", []any{len(o.documents), d.Title, len(d.Meta), d.Pages[0].Image.Width}, []any{1, "A", 0, 4})
	memory{}.read(t, filepath.Join(dir, "mets.xml")).wantFaults(t, "problem: *holds no document*METS")
}

func TestImagesOfManyPages(t *testing.T) {
	widths := func(d ocr.Document) (widths []int) {
		for _, page := range d.Pages {
			widths = append(widths, page.Image.Width)
		}
		return widths
	}
	equal(t, "named", widths(files{"b.hocr": sample(t, "choices.hocr"), "one.png": blankPNG(1, 1), "images/two.png": blankPNG(2, 1)}.only(t)), []int{1, 2})
	equal(t, "numbered", widths(files{"b.txt": "one\ftwo", "b_10.png": blankPNG(2, 1), "b_9.png": blankPNG(1, 1)}.only(t)), []int{1, 2})
	equal(t, "in a TIFF", widths(files{"b.txt": "one\ftwo", "b.tif": tiffOf(blankGrey(3, 1), blankGrey(4, 1))}.only(t)), []int{3, 4})
	equal(t, "named in a sheet", widths(files{"d.csv": "id,image,text\n1,p.png,one\n", "p.png": blankPNG(5, 1)}.only(t)), []int{5})
	files{"b.txt": "one", "b_1.png": blankPNG(1, 1), "b_2.png": blankPNG(1, 1)}.read(t, Options{}).wantFaults(t, "warning: b.txt: *1 pages*2 images")
}

func TestBoxesLandOnTheImageWhateverTheUnit(t *testing.T) {
	// The word stands one inch from the left of a page four inches wide, and is an inch long.
	for name, c := range map[string]struct {
		unit, page string
		inch       int
		image      string
	}{
		"pixel, image scaled down": {"pixel", `WIDTH="1200" HEIGHT="600"`, 300, blankPNG(100, 50)},
		"mm10":                     {"mm10", `WIDTH="1016" HEIGHT="508"`, 254, blankPNG(100, 50)},
		"inch1200":                 {"inch1200", `WIDTH="4800" HEIGHT="2400"`, 1200, blankPNG(100, 50)},
		"pixel, no size":           {"pixel", ``, 25, blankPNG(100, 50)},
		"mm10, no size":            {"mm10", ``, 254, tiffOf(blankGrey(4*testDPI, 2*testDPI))},
		"inch1200, size in pixels": {"inch1200", `WIDTH="800" HEIGHT="400"`, 1200, tiffOf(blankGrey(4*testDPI, 2*testDPI))},
	} {
		d := files{"p.png": c.image, "p.xml": altoOf("<MeasurementUnit>"+c.unit+"</MeasurementUnit>", c.page,
			fmt.Sprintf(`<TextBlock><TextLine><String CONTENT="quay" HPOS="%d" VPOS="%[1]d" WIDTH="%[1]d" HEIGHT="%[1]d"/></TextLine></TextBlock>`, c.inch))}.only(t)
		box, page := boxesOf(t, d, "quay")[0], d.Pages[0]
		equal(t, name, ocr.Box{box[left] / page.Width, box[top] / page.Height, box[right] / page.Width, box[bottom] / page.Height}, ocr.Box{0.25, 0.5, 0.5, 1})
	}
}

func TestZipAndTarAreFolders(t *testing.T) {
	delivery := files{"vol1/0001.hocr": hocrOf("", "one"), "vol1/0001.png": blankPNG(4, 2), "vol1/list.csv": "file,title\n0001,First\n", "__MACOSX/vol1/0002.txt": "x"}
	for name, content := range map[string]string{
		"vol1.ZIP": delivery.zipped(), "vol1.tar": delivery.tarred(), "vol1.tar.gz": gzipped(delivery.tarred()), "vol1": delivery.zipped(),
	} {
		for _, o := range []outcome{files{name: content}.read(t, Options{}), collect(t, ReadStream(t.Context(), name, strings.NewReader(content), Options{}))} {
			o.wantFaults(t)
			equal(t, name, []any{o.ids(), o.documents[0].Title, o.documents[0].Pages[0].Image.Width}, []any{[]string{"vol1/0001"}, "First", 4})
		}
	}
	equal(t, "nested", files{"a.zip": files{"b.tgz": gzipped(files{"c.txt": "one"}.tarred())}.zipped()}.only(t).ID, "a/b/c")
	equal(t, "names in Big5", files{"a.zip": files{encoded(t, traditionalchinese.Big5, "港務局檔案/第一頁.txt"): "one"}.zipped()}.only(t).ID, "a/港務局檔案/第一頁")
}

func TestOrderDoesNotDependOnTiming(t *testing.T) {
	many := files{}
	var want []string
	for i := range 200 {
		want = append(want, fmt.Sprintf("%03d", i))
		many[want[i]+".hocr"] = hocrOf("", strings.Repeat("<b>word</b> ", i%7*300+1))
	}
	o := many.read(t, Options{})
	equal(t, "ids", o.ids(), want)
	equal(t, "progress only grows", slices.IsSortedFunc(o.events, func(a, b Event) int { return int(a.Done - b.Done) }), true)
}

func firstError(ctx context.Context, paths []string, options Options) error {
	for _, err := range Read(ctx, paths, options) {
		if err != nil {
			return err
		}
	}
	return nil
}

func TestWhatEndsARead(t *testing.T) {
	if err := firstError(t.Context(), []string{"testdata", "nowhere"}, Options{}); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "nowhere: no such") {
		t.Errorf("a missing path gives %v", err)
	}
	if err := firstError(t.Context(), []string{"testdata"}, Options{Encoding: "klingon"}); err == nil {
		t.Error("an unknown encoding is accepted")
	}
	silent, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = writer.Write([]byte("{"))
		cancel()
	}()
	if err := firstError(ctx, []string{"-"}, Options{Stdin: silent}); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt while standard input is silent gives %v", err)
	}
}

func TestLinksAndTheArchivesOwnFolder(t *testing.T) {
	dir := files{"a/one.txt": "one", "data/archive.db": "", "data/locks/x": "", "data/notes.txt": "no"}.onDisk(t, t.TempDir())
	check(t, os.Symlink("..", filepath.Join(dir, "a", "up")))
	check(t, os.Symlink("gone", filepath.Join(dir, "broken.txt")))
	o := memory{}.read(t, dir)
	equal(t, "ids", o.ids(), []string{"a/one"})
	equal(t, "strays", o.strays, []string{filepath.Join(dir, "data")})
	o.wantFaults(t, "problem: *broken.txt: no such file")
}
