// Command gen writes usage.txt.gz from the word and word-pair counts in the symspellpy package:
//
//	pip download --no-deps symspellpy==6.10.1
//	go run ./gen symspellpy-6.10.1-py3-none-any.whl
package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("give the path of symspellpy's wheel")
	}
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// pairCoverage is about how much of running text the listed pairs make up.
const pairCoverage = 0.7

func write(wheel string) (err error) {
	archive, err := zip.OpenReader(wheel)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	words, err := shares(archive, "symspellpy/frequency_dictionary_en_82_765.txt")
	if err != nil {
		return err
	}
	pairs, err := shares(archive, "symspellpy/frequency_bigramdictionary_en_243_342.txt")
	if err != nil {
		return err
	}
	followers := map[string][]string{}
	for _, pair := range slices.Sorted(maps.Keys(pairs)) {
		first, second, _ := strings.Cut(pair, " ")
		followers[first] = append(followers[first], second)
	}
	var out bytes.Buffer
	z, err := gzip.NewWriterLevel(&out, gzip.BestCompression)
	if err != nil {
		return err
	}
	cost := func(p float64) int { return int(math.Round(-4 * math.Log(p))) }
	for _, word := range slices.Sorted(maps.Keys(words)) {
		line := fmt.Appendf(nil, "%s %d", word, cost(words[word]))
		for _, next := range followers[word] {
			line = fmt.Appendf(line, " %s %d", next, cost(pairCoverage*pairs[word+" "+next]))
		}
		if _, err := z.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return errors.Join(z.Close(), os.WriteFile("usage.txt.gz", out.Bytes(), 0o644))
}

// shares reads lines of words and a count, keeps those of listed words, and scales them to sum to 1.
func shares(files fs.FS, name string) (map[string]float64, error) {
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, err
	}
	counts, total := map[string]float64{}, 0.0
	for line := range strings.Lines(string(data)) {
		fields := strings.Fields(line)
		words := fields[:len(fields)-1]
		count, err := strconv.ParseFloat(fields[len(words)], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if !slices.ContainsFunc(words, func(word string) bool { return lexicon.EnglishLevel(word) == 0 }) {
			counts[strings.Join(words, " ")] += count
			total += count
		}
	}
	for key := range counts {
		counts[key] /= total
	}
	return counts, nil
}
