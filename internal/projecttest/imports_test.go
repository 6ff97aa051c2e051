package projecttest

import (
	"slices"
	"strings"
	"testing"
)

// layers is the order of the packages, as docs/design.md gives it. A package imports only from lower
// layers. One that is not listed counts as a part of the listed one whose folder holds it.
var layers = [][]string{
	{"web", "internal/durability", "internal/projecttest"},
	{"."},
	{"internal/evaluation"},
	{"internal/search", "internal/share", "indexer/opensearch"},
	{"indexer", "indexer/format", "correction/card"},
	{"correction", "expansion", "internal/fit", "internal/store", "internal/query"},
	{"internal/mine"},
	{"internal/match"},
	{"internal/model"},
	{"internal/cluster", "internal/confusion", "internal/latin", "internal/sampletext"},
	{"internal/edit", "internal/glyph", "internal/input", "internal/lm", "internal/ngram"},
	{"internal/text"},
	{"internal/layout", "internal/lexicon", "internal/logit", "internal/packed", "internal/probe", "internal/seeded", "internal/tables", "fixtures"},
	{"ocr"},
}

// place gives the listed package that a package goes with, and its layer.
func place(pkg string) (owner string, layer int) {
	layer = -1
	for i, listed := range layers {
		for _, name := range listed {
			if (pkg == name || strings.HasPrefix(pkg, name+"/")) && len(name) > len(owner) {
				owner, layer = name, i
			}
		}
	}
	return owner, layer
}

func inModule(path string) (string, bool) {
	if path == module {
		return ".", true
	}
	return strings.CutPrefix(path, module+"/")
}

func TestImportsPointDown(t *testing.T) {
	// Programs are left out: nothing can import them, so they stand above every layer.
	listing := shell{dir: checkout}.run(t, "go", "list", "-f", `{{if ne .Name "main"}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "./...")
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		pkg, _ := inModule(paths[0])
		owner, layer := place(pkg)
		if layer < 0 {
			t.Errorf("%s is in no layer; add it here and to docs/design.md", pkg)
		}
		for _, path := range paths[1:] {
			imported, ours := inModule(path)
			importedOwner, importedLayer := place(imported)
			if ours && importedLayer >= 0 && importedLayer <= layer && importedOwner != owner {
				t.Errorf("%s imports %s, which is not below it", pkg, imported)
			}
		}
	}
}

// heavy is what someone who takes only a part of ocrsearch must not be made to build.
var heavy = []string{"github.com/gin-gonic/", "modernc.org/", "github.com/opensearch-project/", "github.com/spf13/cobra"}

func TestPartsStandAlone(t *testing.T) {
	for pkg, unwanted := range map[string][]string{
		"./expansion":      heavy,
		"./indexer":        heavy,
		"./indexer/format": append(slices.Clone(heavy), "github.com/blevesearch/"),
		"./correction":     append(slices.Clone(heavy), "github.com/blevesearch/"),
		".":                {"github.com/gin-gonic/"},
	} {
		dependencies := shell{dir: checkout}.run(t, "go", "list", "-deps", pkg)
		for _, name := range unwanted {
			if strings.Contains(dependencies, name) {
				t.Errorf("%s depends on %s", pkg, name)
			}
		}
	}
}
