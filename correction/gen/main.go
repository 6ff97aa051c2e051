// Command gen writes nouns.txt: the single characters that gse's dictionary tags as common nouns.
package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

func main() {
	if err := write(); err != nil {
		log.Fatal(err)
	}
}

func write() error {
	folder, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/go-ego/gse").Output()
	if err != nil {
		return err
	}
	dictionary, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "data", "dict", "zh", "s_1.txt"))
	if err != nil {
		return err
	}
	var nouns []rune
	for line := range strings.Lines(string(dictionary)) {
		if fields := strings.Fields(line); len(fields) == 3 && utf8.RuneCountInString(fields[0]) == 1 && (fields[2] == "n" || fields[2] == "ng") {
			nouns = append(nouns, []rune(text.Fold(fields[0]))...)
		}
	}
	slices.Sort(nouns)
	return os.WriteFile("nouns.txt", []byte(string(slices.Compact(nouns))+"\n"), 0o644)
}
