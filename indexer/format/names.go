package format

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/cespare/xxhash/v2"
)

// extensionOf is in lower case, has no dot, and looks past ".gz".
func extensionOf(name string) string {
	return strings.TrimPrefix(path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), ".")
}

func oneOf(word, words string) bool {
	for candidate := range strings.FieldsSeq(words) {
		if candidate == word {
			return true
		}
	}
	return false
}

func imageExtension(extension string) bool {
	return oneOf(extension, "png jpg jpeg jpe tif tiff gif bmp webp jp2")
}

func sheetExtension(extension string) bool { return oneOf(extension, "csv tsv tab xlsx") }

// withoutExtensions makes "0001" of "0001.alto.xml.gz" and leaves "1958.08.23" whole.
func withoutExtensions(name string) string {
	const mostExtensions = 4
	for range mostExtensions {
		suffix := path.Ext(name)
		extension := strings.ToLower(strings.TrimPrefix(suffix, "."))
		known := imageExtension(extension) || sheetExtension(extension) ||
			oneOf(extension, "gz bz2 tgz tar zip txt text xml alto page abbyy hocr html htm xhtml ocr pdf json jsonl ndjson sgml trec")
		if !known || path.Base(name) == suffix {
			break
		}
		name = strings.TrimSuffix(name, suffix)
	}
	return name
}

// stemOf is what the files of one item have in common.
func stemOf(name string) string {
	return strings.ToLower(withoutExtensions(path.Base(strings.ReplaceAll(name, `\`, "/"))))
}

func hiddenName(name string) bool {
	return strings.HasPrefix(name, ".") || name == "__MACOSX" || name == "@eaDir" || name == "$RECYCLE.BIN"
}

// strayName knows the text files that travel with a delivery and are not part of the collection.
func strayName(below string) bool {
	base := strings.ToLower(path.Base(below))
	return slices.ContainsFunc(strings.Split(below, "/"), hiddenName) ||
		strings.HasPrefix(base, "~$") || strings.HasSuffix(base, "~") ||
		oneOf(extensionOf(base), "md5 sha1 sha256 sha512 sfv ini log bak tmp lnk url db css js xsd xsl xslt dtd py sh bat ps1 yml yaml toml") ||
		oneOf(strings.TrimSuffix(stemOf(base), ".md"), "readme license licence notice copying bagit bag-info checksums md5sums sha1sums sha256sums") ||
		strings.HasPrefix(strings.TrimPrefix(base, "tag"), "manifest-") && extensionOf(base) == "txt"
}

// asID makes a path fit for a TREC run, whose fields are parted by white space.
func asID(name string) string {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, spellOutInvalid(name))
}

// namer gives each source a name that no other has, in this import or an earlier one.
type namer struct {
	history History
	// givenTo has the key of each name given in this import.
	givenTo map[string]string
}

// preference is the id that a metadata sheet gives a file. A firm one is taken even from a
// document of an earlier import.
type preference struct {
	id   string
	firm bool
}

// streamID names what came through standard input, so that two such texts do not replace each other.
func streamID(text string) string { return fmt.Sprintf("stdin-%012x", xxhash.Sum64String(text)>>16) }

// name returns the file's name and the fingerprint it had when it was last read.
func (n *namer) name(ctx context.Context, f *file, preferred preference) (name, fingerprint string, err error) {
	history := n.history
	if f.stream || f.transient {
		history = nil
	}
	if history != nil {
		if name, fingerprint, err = history.Recall(ctx, f.key); err != nil || name != "" {
			n.givenTo[name] = f.key
			return name, fingerprint, err
		}
	}
	choices := []string{preferred.id, cmp.Or(withoutExtensions(f.below), "stdin")}
	rival, given := n.givenTo[asID(choices[1])]
	if given && path.Dir(rival) == path.Dir(f.key) {
		choices = append(choices, f.below)
	}
	longer := choices[1]
	for _, folder := range slices.Backward(strings.Split(f.above, "/")) {
		if folder != "" {
			longer = folder + "/" + longer
			choices = append(choices, longer)
		}
	}
	for attempt := 0; ; attempt++ {
		name = asID(fmt.Sprintf("%s~%d", f.below, attempt-len(choices)+2))
		if attempt < len(choices) {
			name = asID(choices[attempt])
		}
		_, taken := n.givenTo[name]
		if taken = taken || name == ""; !taken && history != nil && (attempt > 0 || !preferred.firm) {
			if taken, err = history.Taken(ctx, name); err != nil {
				return "", "", err
			}
		}
		if !taken {
			n.givenTo[name] = f.key
			return name, "", nil
		}
	}
}
