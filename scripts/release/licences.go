package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^(.*[-_])?(licen[cs]e|copying|notice|patents)([-_][\w-]+)?(\.txt|\.md)?$`)

// licenceFiles finds, for each other module that the listed packages use, the licences and notices
// that lie beside the packages used or above them.
func (t target) licenceFiles(listArguments ...string) (map[string][]string, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}}	{{.Dir}}	{{$.Dir}}{{end}}{{end}}`
	listing, err := output(t.goCommand(append([]string{"list", "-deps", "-f", format}, listArguments...)...))
	if err != nil {
		return nil, err
	}
	files := map[string][]string{}
	for line := range strings.SplitSeq(listing, "\n") {
		module, dirs, _ := strings.Cut(line, "\t")
		top, dir, _ := strings.Cut(dirs, "\t")
		found := files[module]
		for ; len(dir) >= len(top); dir = filepath.Dir(dir) {
			entries, err := os.ReadDir(dir)
			if err != nil {
				return nil, err
			}
			for _, entry := range entries {
				if !entry.IsDir() && licenceName.MatchString(entry.Name()) {
					found = append(found, filepath.Join(dir, entry.Name()))
				}
			}
		}
		slices.Sort(found)
		files[module] = slices.Compact(found)
	}
	return files, nil
}

// licenceTexts is what the licences of Go and of the linked modules ask to go with a binary.
func (t target) licenceTexts() ([]byte, error) {
	files, err := t.licenceFiles(program)
	if err != nil {
		return nil, err
	}
	root, err := output(t.goCommand("env", "GOROOT"))
	if err != nil {
		return nil, err
	}
	if files["Go"], _ = filepath.Glob(filepath.Join(root, "LICENSE")); files["Go"] == nil {
		return nil, fmt.Errorf("%s holds no LICENSE; build releases with a Go from go.dev", root)
	}
	var texts bytes.Buffer
	for _, module := range slices.Sorted(maps.Keys(files)) {
		for _, path := range files[module] {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&texts, "======== %s: %s\n\n%s\n\n", module, filepath.Base(path), bytes.TrimSpace(text))
		}
	}
	return texts.Bytes(), nil
}
