// Command gen writes forms.txt, the table of Han characters that fold to one another, from the
// character tables of Debian's opencc package and the frequencies in gse's dictionary.
package main

import (
	"cmp"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ocrsearch/ocrsearch/internal/tables"
)

func main() {
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	sets := families{}
	for _, name := range []string{"TSCharacters", "TWVariants", "HKVariants", "JPVariants"} {
		pairs, err := openCC(name)
		if err != nil {
			return err
		}
		for _, pair := range pairs {
			// Some Japanese new forms are other words in Chinese (欠 for 缺, 予 for 豫).
			if name != "JPVariants" || !tables.IsEverydayChinese(pair[1]) {
				sets.join(pair[0], pair[1])
			}
		}
	}
	simplified, err := characterCounts("s_1.txt")
	if err != nil {
		return err
	}
	traditional, err := characterCounts("t_1.txt")
	if err != nil {
		return err
	}
	taiwan, err := openCC("TWVariants")
	if err != nil {
		return err
	}
	// gse's traditional words use OpenCC's own forms (爲, 裏); print mostly has Taiwan's (為, 裡).
	for _, pair := range taiwan {
		traditional[pair[1]] += traditional[pair[0]] + 1
	}
	members := map[rune][]rune{}
	for r := range sets {
		members[sets.root(r)] = append(members[sets.root(r)], r)
	}
	var lines []string
	for family := range maps.Values(members) {
		slices.Sort(family)
		folded := commonest(family, simplified, tables.InGB2312)
		usual := commonest(family, traditional, tables.InBig5)
		rest := slices.DeleteFunc(family, func(r rune) bool { return r == folded || r == usual })
		lines = append(lines, string(folded)+string(usual)+string(rest))
	}
	slices.Sort(lines)
	return os.WriteFile("forms.txt", []byte(strings.Join(lines, "\n")+"\n"), 0o644)
}

// commonest prefers a character of the script's own character set, then the more frequent one.
func commonest(family []rune, counts map[rune]int, native func(rune) bool) rune {
	rank := func(r rune) int {
		switch {
		case native(r):
			return 1<<30 + counts[r]
		case r > 0xFFFF:
			return -1
		}
		return counts[r]
	}
	return slices.MaxFunc(family, func(a, b rune) int { return cmp.Compare(rank(a), rank(b)) })
}

func characterCounts(dictionary string) (map[rune]int, error) {
	words, err := tables.GseWords(dictionary)
	counts := map[rune]int{}
	for word, count := range words {
		for _, r := range word {
			counts[r] += count
		}
	}
	return counts, err
}

// openCC gives each character of a table with its first replacement.
func openCC(name string) ([][2]rune, error) {
	dir, err := os.MkdirTemp("", "opencc")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	listing := filepath.Join(dir, name)
	if out, err := exec.Command("opencc_dict", "-i", "/usr/share/opencc/"+name+".ocd2", "-o", listing, "-f", "ocd2", "-t", "text").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("opencc_dict (install the opencc package): %w: %s", err, out)
	}
	data, err := os.ReadFile(listing)
	var pairs [][2]rune
	for line := range strings.Lines(norm.NFKC.String(string(data))) {
		if r := []rune(line); r[0] != r[2] {
			pairs = append(pairs, [2]rune{r[0], r[2]})
		}
	}
	return pairs, err
}

// families is a union-find over characters.
type families map[rune]rune

func (f families) root(r rune) rune {
	if _, known := f[r]; !known {
		f[r] = r
	}
	for f[r] != r {
		r = f[r]
	}
	return r
}

func (f families) join(a, b rune) { f[f.root(a)] = f.root(b) }
