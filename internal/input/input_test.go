package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

func savedAs(t *testing.T, name, text string) string {
	t.Helper()
	in, err := lookUp(name)
	if err != nil {
		t.Fatal(err)
	}
	saved, err := in.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func read(saved, encoding string) (string, error) {
	return ReadText("-", strings.NewReader(saved), encoding)
}

func TestEncodingsAreDetected(t *testing.T) {
	for _, c := range []struct{ encoding, text string }{
		{"utf-8", "港務局 café 𠮷"},
		{"big5", "港務局今日修築防波堤。"},
		{"big5", "1\t解放台灣\n"},
		{"big5", "子曰學而時習之不亦說乎"},
		{"gb18030", "港务局今日修筑防波堤。"},
		{"gb18030", "港務局今日修築防波堤𠮷\uFFFD"},
		{"gb18030", "q1\t铁路\nq2\tOCR技术\n"},
		{"shift_jis", "けさ港につりぶねが入りました。"},
		{"shift_jis", "東京都立図書館"},
		{"euc-jp", "けさ港につりぶねが入りました。"},
		{"windows-1252", "The café’s “menu” – £5"},
		{"windows-1252", "She said ‘Oh dear’"},
		{"windows-1252", "Die Fähre läuft früh aus."},
		{"windows-1252", "café"},
		{"windows-1251", "Новая гавань"},
		{"utf-16le", "id,text\n1,港務局\n"},
		{"utf-16be", "港務局今日修築防波堤。\n"},
		{"big5", strings.Repeat("only ASCII\n", 20_000) + "港務局今日修築防波堤"},
	} {
		if got, err := read(savedAs(t, c.encoding, c.text), ""); got != c.text || err != nil {
			t.Errorf("%s: got %.40q, %v; want %.40q", c.encoding, got, err, c.text)
		}
	}
}

func TestAMarkOutranksTheOptionWhichOutranksTheBytes(t *testing.T) {
	marked, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String("鐵路")
	for _, c := range []struct{ saved, encoding, want string }{
		{"\uFEFF鐵路", "big5", "鐵路"},
		{marked, "", "鐵路"},
		{savedAs(t, "koi8-r", "порт"), "KOI8-R", "порт"},
		{savedAs(t, "big5", "號"), "CP950", "號"},
	} {
		if got, err := read(c.saved, c.encoding); got != c.want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, c.want)
		}
	}
	if err := CheckEncoding("klingon"); err == nil {
		t.Error("an unknown encoding is accepted")
	}
}

func TestNothingIsGarbled(t *testing.T) {
	for _, c := range []struct {
		saved, encoding string
		want            error
	}{
		{savedAs(t, "windows-1253", "ΤΟ ΛΙΜΑΝΙ ΕΙΝΑΙ ΚΛΕΙΣΤΟ ΣΗΜΕΡΑ"), "", ErrDoubtfulEncoding},
		{savedAs(t, "big5", "號1"), "", ErrDoubtfulEncoding},
		{savedAs(t, "big5", "港務局"), "utf-8", ErrInvalidText},
		{savedAs(t, "big5", "港務局今日修築防波堤\n") + "\xff\n", "big5", ErrInvalidText},
	} {
		if got, err := read(c.saved, c.encoding); !errors.Is(err, c.want) {
			t.Errorf("got %q, %v; want %v", got, err, c.want)
		}
	}
}

func allLines(r io.Reader) (lines []string, faults []string) {
	file, err := NewFile("f", r, "")
	if err != nil {
		return nil, []string{err.Error()}
	}
	for line, err := range file.Lines() {
		if err != nil {
			faults = append(faults, err.Error())
		} else {
			lines = append(lines, line.Text())
		}
	}
	return lines, faults
}

func TestLinesAgreeWithSplitting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("a台\r\n"))).Draw(t, "text")
		var want []string
		for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
			want = append(want, strings.TrimSuffix(line, "\n"))
		}
		var got []string
		for line, err := range (&File{Reader: iotest.OneByteReader(strings.NewReader(text))}).Lines() {
			if got = append(got, line.Text()); err != nil || line.Number != len(got) {
				t.Fatalf("line %d has the number %d and the error %v", len(got), line.Number, err)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestABadLineCostsOnlyItself(t *testing.T) {
	long := strings.Repeat("港", 100_000)
	lines, faults := allLines(strings.NewReader("港務局\n鐵\xe8\n" + long))
	if !slices.Equal(lines, []string{"港務局", long}) || len(faults) != 1 || !strings.HasPrefix(faults[0], "f:2: bytes that are not text") {
		t.Errorf("got %d lines and the faults %q", len(lines), faults)
	}
}

func TestGzip(t *testing.T) {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.NoCompression)
	_, _ = w.Write([]byte("one\ntwo\nthree"))
	_ = w.Close()
	if lines, faults := allLines(bytes.NewReader(packed.Bytes())); len(lines) != 3 || faults != nil {
		t.Errorf("got %q, %q", lines, faults)
	}
	cut := packed.Bytes()[:bytes.Index(packed.Bytes(), []byte("ree"))]
	if lines, faults := allLines(bytes.NewReader(cut)); len(lines) != 2 || !slices.Equal(faults, []string{"f:3: " + ErrTruncated.Error()}) {
		t.Errorf("cut short: got %q, %q", lines, faults)
	}
}

func TestOpenSaysWhatToDo(t *testing.T) {
	dir := t.TempDir()
	if _, err := ReadText(filepath.Join(dir, "gone"), nil, ""); !errors.Is(err, os.ErrNotExist) || !strings.HasSuffix(err.Error(), "gone: no such file or folder; check the path") {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := ReadText(dir, nil, ""); err == nil || !strings.Contains(err.Error(), "is a folder") {
		t.Errorf("a folder gives %v", err)
	}
}
