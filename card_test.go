package ocrsearch

import (
	"bytes"
	"compress/gzip"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/unicode"

	"github.com/ocrsearch/ocrsearch/correction/card"
	"github.com/ocrsearch/ocrsearch/indexer/format"
)

// cardsIn gives each card of some paths as "id: first line", and each fault as its message.
func cardsIn(t *testing.T, paths ...string) (found []string) {
	t.Helper()
	for input, err := range ReadCards(t.Context(), paths, format.Options{}) {
		check(t, err)
		if input.Err != nil {
			found = append(found, strings.TrimPrefix(input.Err.Error(), filepath.Dir(paths[0])+string(filepath.Separator)))
		} else {
			found = append(found, input.Card.ID+": "+input.Card.Lines[0].Text)
		}
	}
	return found
}

func TestCardFilesAsPeopleSaveThem(t *testing.T) {
	const a, b = `{"id":"a","lines":[{"text":"王小明"}]}`, `{"id":"b","lines":[{"text":"Jane Roe"}]}`
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	must(zipper.Write([]byte(a + "\n" + b)))(t)
	check(t, zipper.Close())
	for manner, content := range map[string]string{
		"plain":     a + "\n" + b + "\n",
		"windows":   "\ufeff" + a + "\r\n\r\n" + b + "\r\n",
		"utf-16":    must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(a + "\r\n" + b))(t),
		"gzipped":   zipped.String(),
		"a list":    "[" + a + "," + b + "]",
		"indented":  strings.ReplaceAll("[\n"+a+",\n"+b+"\n]", `"lines"`, "\n  \"lines\""),
		"documents": `{"id":"a","text":"王小明\n經理"}` + "\n" + `{"id":"b","text":"Jane Roe"}`,
	} {
		folder := t.TempDir()
		path := filepath.Join(folder, "cards.jsonl")
		check(t, os.WriteFile(path, []byte(content), 0o600))
		for _, named := range []string{path, folder} {
			if got := cardsIn(t, named); !slices.Equal(got, []string{"a: 王小明", "b: Jane Roe"}) {
				t.Errorf("%s: %q", manner, got)
			}
		}
	}
}

func TestABrokenCardIsNamedAndTheRestGoOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "my cards.jsonl")
	check(t, os.WriteFile(path, []byte(`{"id":"cut","lines":[{`+"\n"+`{"lines":["no id"]}`+"\n"+`{"lines":[{"text":"a","box":"big"}]}`), 0o600))
	got := cardsIn(t, path, path+".missing")
	want := []string{"my cards.jsonl:1: not JSON", "my-cards-2: no id", `my cards.jsonl:3: the card's line 1: "box" must be`, "my cards.jsonl.missing: "}
	if !slices.EqualFunc(got, want, strings.HasPrefix) {
		t.Errorf("%q, want %q", got, want)
	}
}

func printedCard(t *testing.T) []byte {
	t.Helper()
	sheet := image.NewGray(image.Rect(0, 0, 1050, 600))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	typeface := must(opentype.Parse(goregular.TTF))(t)
	for _, line := range []struct {
		size, x, y int
		text       string
	}{
		{56, 60, 110, "Harriet Thornton"}, {30, 60, 165, "Reference Librarian"}, {38, 60, 270, "Westmoor Public Library"},
		{28, 60, 420, "18 Castle Road"}, {28, 600, 420, "Tel 0117 496 0123"},
		{28, 60, 462, "Bristol BS1 4TR"}, {28, 600, 462, "harriet@example.org"},
	} {
		face := must(opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(line.size), DPI: 72}))(t)
		(&font.Drawer{Dst: sheet, Src: image.Black, Face: face, Dot: fixed.P(line.x, line.y)}).DrawString(line.text)
	}
	var encoded bytes.Buffer
	check(t, png.Encode(&encoded, sheet))
	return encoded.Bytes()
}

func TestAScannedCardIsStoredFoundAndKeptAsMended(t *testing.T) {
	ctx := t.Context()
	var scanned card.Card
	for input, err := range ReadCardStream(ctx, "harriet.png", bytes.NewReader(printedCard(t)), format.Options{Language: "eng"}) {
		check(t, err)
		check(t, input.Err)
		scanned = input.Card
	}
	fields := must(must(card.NewReader(ctx, card.Options{}))(t).Read(ctx, scanned))(t).Fields
	want := card.Fields{
		card.Name: {"Harriet Thornton"}, card.Title: {"Reference Librarian"}, card.Company: {"Westmoor Public Library"},
		card.Address: {"18 Castle Road, Bristol BS1 4TR"}, card.Phone: {"0117 496 0123"}, card.Email: {"harriet@example.org"},
	}
	if !reflect.DeepEqual(fields, want) {
		t.Fatalf("%v, want %v", fields, want)
	}

	archive := newArchive(t, doc("news", "Westmoor has a new librarian"))
	must(archive.AddCards(ctx, ImportOptions{}, StoredCard{Card: scanned, Fields: fields}))(t)
	for query, total := range map[string]int{
		"company:westmoor": 1, "name:westmoor": 0, "position:librarian": 1, "title:librarian": 1, "digits:01174960123": 1, "westmoor": 2,
	} {
		if got := must(archive.Search(ctx, SearchRequest{Query: query}))(t).Total; got != total {
			t.Errorf("%s finds %d, want %d", query, got, total)
		}
	}

	mended := card.Fields{card.Name: {"Harriet Thornton-Lee"}, card.Phone: {"1", "2"}}
	must(archive.AddCards(ctx, ImportOptions{}, StoredCard{Card: scanned, Fields: mended, MendedBy: "staff"}))(t)
	clash := scanned
	clash.ID = "news"
	report := must(archive.AddCards(ctx, ImportOptions{}, StoredCard{Card: scanned, Fields: fields}, StoredCard{Card: clash, Fields: fields}))(t)
	stored := must(archive.Card(ctx, "harriet"))(t)
	if !reflect.DeepEqual(stored.Fields, mended) || stored.MendedBy != "staff" || len(stored.Card.Image.Data) == 0 {
		t.Errorf("after reading it again, the card has %v by %q", stored.Fields, stored.MendedBy)
	}
	if news := must(archive.Document(ctx, "news"))(t); report.Skipped != 1 || news.Text != "Westmoor has a new librarian" {
		t.Errorf("a card replaced another kind of document: %+v", report)
	}
}
