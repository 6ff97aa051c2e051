// Command fit fits the networks that decide whether a proposed correction is right.
//
//	go run ./correction/internal/fit -language chinese -out correction/internal/chinese/weights.json FOLDER…
//
// Each folder is a collection: docs.jsonl.gz as the engine read it, candidates.jsonl.gz if it has
// candidates, and truth.jsonl.gz with the same ids. The corrector is run on each, whole and in
// small parts, and on its true text; every guess that it weighs becomes an example. A better network
// leads to other guesses, so this is done a few times over.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/correction/internal/chinese"
	"github.com/ocrsearch/ocrsearch/correction/internal/english"
	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type doubter interface {
	Doubts(context.Context, ocr.Document) ([]reading.Doubt, int, error)
}

// language is what differs between the two networks.
type language struct {
	features []string
	hidden   int
	shipped  func() (reading.Judge, error)
	learn    func(context.Context, []ocr.Document, reading.Judge) (doubter, error)
	tokens   func(string) []token
	gaps     bool
}

var languages = map[string]language{
	"chinese": {chinese.Features(), 32, chinese.Judge, func(ctx context.Context, pages []ocr.Document, judge reading.Judge) (doubter, error) {
		return chinese.Learn(ctx, nil, pages, chinese.Known{}, judge)
	}, characterTokens, true},
	"english": {english.Features(), 16, english.Judge, func(ctx context.Context, pages []ocr.Document, judge reading.Judge) (doubter, error) {
		return english.Learn(ctx, nil, pages, nil, judge)
	}, wordTokens, false},
}

func main() {
	name := flag.String("language", "chinese", "chinese or english")
	out := flag.String("out", "weights.json", "the file to write")
	rounds := flag.Int("rounds", 2, "how many times to collect examples and fit")
	fresh := flag.Bool("fresh", false, "start from no network, not from the one that ships")
	flag.Parse()
	l, known := languages[*name]
	if !known || flag.NArg() == 0 || *rounds < 1 {
		log.Fatal("give -language chinese or english, and at least one folder")
	}
	if err := fit(context.Background(), l, flag.Args(), *rounds, *fresh, *out); err != nil {
		log.Fatal(err)
	}
}

func fit(ctx context.Context, l language, folders []string, rounds int, fresh bool, out string) error {
	var runs []run
	var names []string
	for _, folder := range folders {
		more, err := runsOf(folder, l.gaps)
		if err != nil {
			return err
		}
		runs, names = append(runs, more...), append(names, filepath.Base(folder))
	}
	judge, err := l.shipped()
	if err != nil || fresh {
		// The first feature of both is the log odds by the language model and the channel alone.
		judge = func(c reading.Case) float64 { return logit.Sigmoid(0.8*float64(c.Features[0]) - 1.5) }
	}
	var network *logit.Network
	for round := range rounds {
		var examples []logit.Example
		for _, r := range runs {
			more, err := r.examples(ctx, l, judge)
			if err != nil {
				return err
			}
			examples = append(examples, more...)
		}
		log.Printf("round %d: %d examples", round+1, len(examples))
		if network, err = logit.Fit(ctx, l.features, examples, logit.Options{Hidden: l.hidden, Passes: 8, Decay: 2e-4}); err != nil {
			return err
		}
		judge = func(c reading.Case) float64 { return network.Probability(c.Features) }
	}
	return save(out, reading.Weights{FittedOn: strings.Join(names, ", "), Network: network})
}

// save writes five digits of each weight, one row to a line.
func save(path string, w reading.Weights) error {
	var failed error
	for _, row := range append([][]float32{w.Network.Linear}, w.Network.Hidden...) {
		for i, weight := range row {
			short, err := strconv.ParseFloat(fmt.Sprintf("%.5f", weight), 32)
			row[i], failed = float32(short), errors.Join(failed, err)
		}
	}
	data, err := json.Marshal(w)
	if err = errors.Join(failed, err); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(strings.ReplaceAll(string(data), "],", "],\n")+"\n"), 0o644)
}
