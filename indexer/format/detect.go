package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/picture"
)

// class is what the files of a format are to the others.
type class int

const (
	// oneDocument files take their name as their id, and may have images.
	oneDocument class = iota
	// manyDocuments files give ids themselves.
	manyDocuments
	// imageFile is an OCR file's page, or else a scan.
	imageFile
	metadataSheet
	packedFiles
)

// fileFormat has read, unless it is a metadata sheet, which has scan, or packed, which has list.
type fileFormat struct {
	name  string
	class class
	read  func(*job) error
	scan  func(*job, recordSink) error
	list  func(c *content, encoding string) ([]*file, error)
	// namesImages is true if the file may say what its images are called.
	namesImages bool
}

func (f *fileFormat) mayHoldMany() bool { return f.class == manyDocuments || f.name == paddleName }

func layoutFormat(name string, parse func(io.Reader, *assembler) error) *fileFormat {
	return &fileFormat{name: name, namesImages: true, read: func(j *job) error {
		text, err := j.text()
		if err != nil {
			return err
		}
		if j.file.size > maxFileSize {
			return tooLarge(maxFileSize)
		}
		var pages assembler
		if err := parse(limited(text, maxFileSize), &pages); err != nil {
			return err
		}
		if len(pages.document.Pages) == 0 {
			return strayError(name + " with no page")
		}
		j.wholeFile(pages.finish(), pages.hints)
		return nil
	}}
}

func recordFormat(name string, scan func(*job, recordSink) error, hasText bool) *fileFormat {
	if !hasText {
		return &fileFormat{name: "metadata sheet", class: metadataSheet, scan: scan}
	}
	return &fileFormat{name: name, class: manyDocuments, namesImages: true, read: func(j *job) error { return scan(j, j.takeRecord) }}
}

const errEmpty = strayError("empty")

// detect tells a file's format by its first bytes. The extension only decides between plain text
// and a table or JSON that is broken, and whether an unknown file is a fault or a stray.
func detect(c *content, options Options) (*fileFormat, error) {
	head, err := c.Peek(headSize)
	if err != nil && err != io.EOF && len(head) == 0 {
		return nil, err
	}
	has := func(at int, magic string) bool { return len(head) >= at && bytes.HasPrefix(head[at:], []byte(magic)) }
	extension := extensionOf(c.file.path)
	switch {
	case len(head) == 0:
		return nil, errEmpty
	case picture.Is(head):
		return &fileFormat{name: "scan", class: imageFile, read: readScan}, nil
	case has(257, "ustar"), has(0, "BZh") && has(4, "1AY&SY") && strings.Contains(strings.ToLower(c.file.path), ".t"):
		return &fileFormat{name: "tar", class: packedFiles, list: listTar}, nil
	case has(0, "PK\x03\x04"), has(0, "PK\x05\x06"), has(0, "PK\x07\x08"):
		return detectZip(c, options)
	case has(0, "%PDF-"), extension == "pdf" && bytes.Contains(head[:min(len(head), 1024)], []byte("%PDF-")):
		return &fileFormat{name: pdfName, read: readPDF}, nil
	case has(4, "jP  "):
		return nil, strayError("JPEG 2000, which cannot be read; to have it shown or recognised, save it as JPEG, PNG or TIFF")
	case has(0, "Rar!"), has(0, "7z\xbc\xaf"), has(0, "\xfd7zXZ"), has(0, "\x28\xb5\x2f\xfd"), has(0, "BZh") && has(4, "1AY&SY"):
		return nil, errors.New("packed in a way that cannot be read (zip, tar and gzip can); unpack it and index the result")
	case has(0, "\xd0\xcf\x11\xe0") && oneOf(extension, "xls xlsx"):
		return nil, errors.New("an encrypted workbook, or one from before Excel 2007; save it as CSV, or as XLSX without a password")
	}
	text := c.headText(options.Encoding)
	if isBinary(text) {
		return nil, unknownBinary(extension)
	}
	format, err := detectText(text, extension, options)
	if err == nil && format.name == plainText && oneOf(extension, binaryExtensions) {
		return nil, unknownBinary(extension)
	}
	return format, err
}

func isBinary(text string) bool {
	controls := 0
	for _, b := range []byte(text) {
		if b < ' ' && !strings.ContainsRune("\t\n\f\v\x1a\x1b", rune(b)) {
			controls++
		}
	}
	return controls > 1 && controls*50 > len(text)
}

const binaryExtensions = "pdf png jpg jpeg tif tiff zip tar tgz xlsx"

func unknownBinary(extension string) error {
	switch {
	case oneOf(extension, "txt csv tsv json jsonl xml hocr"):
		return errors.New("not text: it is damaged or encrypted, or else needs --encoding")
	case oneOf(extension, binaryExtensions):
		return fmt.Errorf("not a %s file that can be read: it is damaged or encrypted; copy or save it again", strings.ToUpper(extension))
	}
	return strayError("not in a known format")
}

func detectZip(c *content, options Options) (*fileFormat, error) {
	packed := &fileFormat{name: "zip", class: packedFiles, list: listZip}
	if extension := extensionOf(c.file.path); oneOf(extension, "docx pptx odt ods odp epub jar") {
		return nil, strayError("a " + extension + " file, which is not read; save it as PDF, text or CSV")
	} else if extension == "zip" && !c.file.stream {
		return packed, nil
	}
	files, err := openZip(c)
	if err != nil || !isWorkbook(files) {
		return packed, err
	}
	hasText := false
	err = scanWorkbook(&job{session: &session{options: options}, file: c.file, content: c}, func(_ int, _ record, err error) { hasText = hasText || err == nil })
	return recordFormat("XLSX", scanWorkbook, hasText), err
}

const (
	pdfName    = "PDF"
	plainText  = "plain text"
	paddleName = "PaddleOCR"
)
