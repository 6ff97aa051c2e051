// Command gen writes chinese.bin and characters.bin from gse's dictionaries and english.txt from Debian's scowl package.
package main

import (
	"errors"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/tables"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

func main() {
	if err := errors.Join(writeChinese(), writeEnglish()); err != nil {
		log.Fatal(err)
	}
}

type node struct {
	character rune
	count     int
	children  map[rune]*node
}

func writeChinese() error {
	simplified, err := tables.GseWords("s_1.txt")
	if err != nil {
		return err
	}
	traditional, err := tables.GseWords("t_1.txt")
	if err != nil {
		return err
	}
	counts := map[string]int{}
	// The traditional list is mostly the simplified one converted: it only adds words of its own.
	for _, list := range []map[string]int{traditional, simplified} {
		folded := map[string]int{}
		for word, count := range list {
			if word = strings.Map(text.FoldRune, word); !strings.ContainsFunc(word, func(r rune) bool { return r > 0xFFFF || !text.IsCJK(r) }) {
				folded[word] = max(folded[word], count, 1)
			}
		}
		maps.Copy(counts, folded)
	}
	root, total := &node{children: map[rune]*node{}}, 0
	for word, count := range counts {
		at := root
		for _, r := range word {
			if at.children[r] == nil {
				at.children[r] = &node{character: r, children: map[rune]*node{}}
			}
			at = at.children[r]
		}
		at.count = count
		total += count
	}
	var table []byte
	queue := []*node{root}
	add := func(r rune, cost float64) {
		table = append(table, byte(r), byte(r>>8), byte(math.Round(cost)), byte(len(queue)), byte(len(queue)>>8), byte(len(queue)>>16))
	}
	for i := 0; i < len(queue); i++ {
		n, cost := queue[i], 0.0
		if n.count > 0 {
			cost = lexicon.CostScale * math.Log(float64(total)/float64(n.count))
		}
		add(n.character, cost)
		for _, r := range slices.Sorted(maps.Keys(n.children)) {
			queue = append(queue, n.children[r])
		}
	}
	add(0, 0)
	return errors.Join(os.WriteFile("chinese.bin", table, 0o644), writeCharacters(counts))
}

func writeCharacters(words map[string]int) error {
	counts, total := map[rune]int{}, 0
	for word, count := range words {
		for _, r := range word {
			counts[r] += count
			total += count
		}
	}
	costs := make([]byte, 0x10000)
	for r, count := range counts {
		costs[r] = byte(math.Round(lexicon.CostScale * math.Log(float64(total)/float64(count))))
	}
	return os.WriteFile("characters.bin", costs, 0o644)
}

func writeEnglish() error {
	levels := map[string]int{}
	plain := regexp.MustCompile(`^[a-z]+$`)
	for i, sizes := range []string{"10", "20", "35", "40", "50", "55 60", "70"} {
		for size := range strings.FieldsSeq(sizes) {
			files, _ := filepath.Glob("/usr/share/dict/scowl/*." + size)
			if len(files) == 0 {
				return errors.New("no word lists: install the scowl package")
			}
			for _, file := range files {
				if strings.Contains(file, "variant_3") || strings.Contains(file, "hacker") {
					continue
				}
				data, err := os.ReadFile(file)
				if err != nil {
					return err
				}
				for word := range strings.FieldsSeq(string(data)) {
					// "isn't" gives isn, as folding will; a possessive gives nothing new.
					word, _, _ = strings.Cut(word, "'")
					if word = text.Fold(word); plain.MatchString(word) && levels[word] == 0 {
						levels[word] = i + 1
					}
				}
			}
		}
	}
	var table []byte
	for _, word := range slices.Sorted(maps.Keys(levels)) {
		table = fmt.Appendf(table, "%s%d\n", word, levels[word])
	}
	return os.WriteFile("english.txt", table, 0o644)
}
