package format

import (
	"bytes"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/cespare/xxhash/v2"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Folder writes each document to a file of its own, named after its id, with its page images
// beside it. No id can make it write outside the folder, or over another document.
type Folder struct {
	root   *os.Root
	output Output
	// written has the names in lower case, as some file systems take them.
	written map[string]bool
}

// CreateFolder makes the folder if need be. Files that are there may be written over.
func CreateFolder(name string, output Output) (*Folder, error) {
	if err := Write(new(bytes.Buffer), output, ocr.Document{}); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(name, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	return &Folder{root: root, output: output, written: map[string]bool{}}, nil
}

// Close releases the folder.
func (f *Folder) Close() error { return f.root.Close() }

// Write writes a document, and those of its images that have their Data.
func (f *Folder) Write(document ocr.Document) error {
	name := fileName(document.ID, false)
	if f.written[strings.ToLower(name)] {
		name = fileName(document.ID, true)
	}
	f.written[strings.ToLower(name)] = true
	if err := f.root.MkdirAll(filepath.FromSlash(path.Dir(name)), 0o777); err != nil {
		return err
	}
	imageNames := map[*ocr.Image]string{}
	for index, page := range document.Pages {
		if page.Image == nil || len(page.Image.Data) == 0 || f.output != HOCR && f.output != ALTO {
			continue
		}
		imageName := name
		if strings.Contains(document.Text, "\f") || len(document.Pages) > 1 {
			imageName = fmt.Sprintf("%s@%04d", name, index+1)
		}
		if page.Image.MediaType == "image/png" {
			imageName += ".png"
		} else {
			imageName += ".jpg"
		}
		if err := f.root.WriteFile(filepath.FromSlash(imageName), page.Image.Data, 0o666); err != nil {
			return err
		}
		imageNames[page.Image] = path.Base(imageName)
	}
	var data bytes.Buffer
	if err := write(&data, f.output, document, imageNames); err != nil {
		return err
	}
	extension := map[Output]string{Text: ".txt", JSONLines: ".jsonl", HOCR: ".hocr", ALTO: ".xml"}[f.output]
	return f.root.WriteFile(filepath.FromSlash(name+extension), data.Bytes(), 0o666)
}

// fileName is a relative path that every system allows, and that asID turns back into the id.
// With everyLetter, it differs from that of an id which differs only in case.
func fileName(id string, everyLetter bool) string {
	const maxDepth, maxPart, maxWhole = 10, 200, 700
	parts := strings.Split(id, "/")
	if len(parts) > maxDepth || strings.Contains("/"+id+"/", "//") {
		parts = []string{id}
	}
	for i, part := range parts {
		var name strings.Builder
		device, _, _ := strings.Cut(strings.ToLower(part), ".")
		reserved := strayName(part+".txt") || oneOf(strings.TrimRight(device, "123456789"), "con prn aux nul com lpt")
		for at, r := range part {
			if at == 0 && reserved || !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune(`%@/\:*?"'<>|&,;`, r) ||
				r == '.' && (withoutExtensions(part) != part || at == len(part)-1) || everyLetter && unicode.IsLetter(r) {
				name.WriteString(percentEncoded(string(r)))
			} else {
				name.WriteRune(r)
			}
		}
		if parts[i] = name.String(); len(parts[i]) > min(maxPart, maxWhole/len(parts)) || part == "" {
			parts[i] = fmt.Sprintf("%s~%016x", strings.ToValidUTF8(parts[i][:min(len(parts[i]), 40)], ""), xxhash.Sum64String(part))
		}
	}
	return strings.Join(parts, "/")
}

func percentEncoded(text string) string {
	var encoded strings.Builder
	for _, b := range []byte(text) {
		fmt.Fprintf(&encoded, "%%%02X", b)
	}
	return encoded.String()
}
