package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// run is some pages that are corrected together, knowing nothing of the rest.
type run struct {
	pages []ocr.Document
	truth map[string]string
	// share is the part of its guesses to keep, so that a large collection does not drown the others.
	share float64
}

// wholeRun is the number of bytes of text up to which all of a run's guesses are kept.
const wholeRun = 300_000

// runsOf gives a collection as users have it: large and small, with and without candidates and their
// scores, and faultless. If gaps is set, parts are also given more lost and added characters.
func runsOf(folder string, gaps bool) ([]run, error) {
	right, err := readPages(filepath.Join(folder, "truth.jsonl.gz"))
	if err != nil {
		return nil, err
	}
	pages, err := readPages(filepath.Join(folder, "docs.jsonl.gz"))
	if err != nil {
		return nil, err
	}
	offered, err := readPages(filepath.Join(folder, "candidates.jsonl.gz"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	truth := map[string]string{}
	for _, page := range right {
		truth[page.ID] = page.Text
	}
	var runs []run
	add := func(pages []ocr.Document) {
		size := 0
		for _, page := range pages {
			size += len(page.Text)
		}
		if size > 0 {
			runs = append(runs, run{pages, truth, min(1, wholeRun/float64(size))})
		}
	}
	for _, all := range [][]ocr.Document{pages, offered} {
		add(all)
		for part := range 4 {
			start := part * len(all) / 4
			add(all[start:min(len(all), start+2+part*part*len(all)/200)])
		}
	}
	unscored := slices.Clone(offered[:len(offered)/4])
	for i := range unscored {
		unscored[i].Scores = nil
	}
	add(unscored)
	if gaps {
		add(withGaps(pages[len(pages)*3/4:]))
		add(withGaps(right[len(right)/2 : len(right)/2+len(right)/10]))
	}
	add(right[:len(right)/5])
	add(right[len(right)-len(right)/40:])
	return runs, nil
}

// withGaps drops one CJK character in seventy, and adds as many. The engines that were fitted on
// seldom do either, but others do, and the network must have seen what that looks like.
func withGaps(pages []ocr.Document) []ocr.Document {
	random := rand.New(rand.NewPCG(1, 2))
	pages = slices.Clone(pages)
	for i, page := range pages {
		var worn []rune
		for _, r := range page.Text {
			draw := random.IntN(70)
			if !text.IsCJK(r) || draw > 0 {
				worn = append(worn, r)
			}
			if alikes := glyph.LookAlikes(text.FoldRune(r)); text.IsCJK(r) && draw == 1 {
				choices := append(slices.Collect(alikes), r)
				worn = append(worn, choices[random.IntN(len(choices))])
			}
		}
		pages[i].Text = string(worn)
	}
	return pages
}

func readPages(path string) (pages []ocr.Document, err error) {
	file, err := input.Open(path, nil, "")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	for line, err := range file.Lines() {
		if err != nil {
			return nil, err
		}
		var page ocr.Document
		if err := json.Unmarshal(line.Bytes, &page); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line.Number, err)
		}
		pages = append(pages, page)
	}
	return pages, nil
}

// examples corrects the run, and labels a sample of the guesses that the judge was asked about.
func (r run) examples(ctx context.Context, l language, judge reading.Judge) ([]logit.Example, error) {
	type sample struct {
		reading.Case
		draw   uint64
		weight float32
	}
	var lock sync.Mutex
	samples := map[string][]sample{}
	listening := func(c reading.Case) float64 {
		p := judge(c)
		// Most guesses are plainly wrong; a few of those stand for the rest. The draw is a hash, so
		// that the sample does not depend on which processor came first.
		hash := fnv.New64a()
		fmt.Fprint(hash, c.Document.ID, c.Span, c.To, c.Features[0], c.Features[1])
		chance := min(1, 0.1+8*p*(1-p)+0.2*p)
		// Lost and added characters are few, so more of them are kept.
		share := r.share
		if c.To == "" || c.Span.Start == c.Span.End {
			share *= 4
		}
		if draw := hash.Sum64() * 0x9e3779b97f4a7c15; float64(draw)/math.MaxUint64 < chance*share {
			c.Features = slices.Clone(c.Features)
			lock.Lock()
			samples[c.Document.ID] = append(samples[c.Document.ID], sample{c, draw, float32(0.3 / min(1, chance*max(1, share)))})
			lock.Unlock()
		}
		return p
	}
	model, err := l.learn(ctx, r.pages, listening)
	if err != nil {
		return nil, err
	}
	labelled := make([][]logit.Example, len(r.pages))
	err = reading.Each(ctx, len(r.pages), func(i int) {
		page := r.pages[i]
		if _, _, err := model.Doubts(ctx, page); err != nil {
			return
		}
		lock.Lock()
		mine := samples[page.ID]
		lock.Unlock()
		slices.SortStableFunc(mine, func(a, b sample) int { return cmp.Compare(a.draw, b.draw) })
		a := newAlignment(l.tokens(page.Text), l.tokens(r.truth[page.ID]))
		for _, s := range mine {
			labelled[i] = append(labelled[i], logit.Example{X: s.Features, True: a.mends(s.Span, l.tokens(s.To)), Weight: s.weight})
		}
	})
	return slices.Concat(labelled...), err
}
