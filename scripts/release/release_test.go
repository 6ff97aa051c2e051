package main

import (
	"archive/zip"
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/licensecheck"
)

// permissive licences ask no more of those who use ocrsearch than its own MIT licence does: that
// their notices go with it.
var permissive = []string{"MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSD-1-Clause", "0BSD", "ISC", "Unlicense", "Zlib", "CC0-1.0", "GooglePatentsFile"}

func TestEveryDependencysLicenceSuitsMIT(t *testing.T) {
	t.Chdir("../..")
	checked := map[string]bool{}
	check := func(system string, allowed []string, packages ...string) {
		modules, err := target{system, "amd64"}.licenceFiles(packages...)
		if err != nil || len(modules) < 10 {
			t.Fatalf("%d modules: %v", len(modules), err)
		}
		for module, files := range modules {
			if !checked[module] {
				checked[module] = true
				checkModule(t, module, files, allowed)
			}
		}
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		check(system, permissive, program, "./expansion")
	}
	// The MPL binds only its own files, and what tests use is never handed out.
	check("linux", append(slices.Clone(permissive), "MPL-2.0"), "-test", "./...")
}

func checkModule(t *testing.T, module string, files, allowed []string) {
	licences := 0
	for _, path := range files {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range licensecheck.Scan(text).Match {
			// SQLite's list also quotes the licence of golang-lru, which it does not link.
			// Were that module linked, it would fail this check under its own name.
			quoted := strings.HasPrefix(module, "modernc.org/sqlite@") && strings.Contains(path, "3RD-PARTY") && match.ID == "MPL-2.0"
			if licences++; !quoted && !slices.Contains(allowed, match.ID) {
				t.Errorf("%s is under %s", path, match.ID)
			}
		}
	}
	if licences == 0 {
		t.Errorf("%s has no known licence in %v", module, files)
	}
}

// The tar archive is unpacked and run by the tests of installing.
func TestZipReadsBack(t *testing.T) {
	var packed bytes.Buffer
	if err := packZip(&packed, fstest.MapFS{"r/ocrsearch.exe": {Data: []byte("MZ")}, "r/docs/a.md": {}}); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if err := fstest.TestFS(archive, "r/ocrsearch.exe", "r/docs/a.md"); err != nil {
		t.Error(err)
	}
}
