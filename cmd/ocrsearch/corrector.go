package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// correctorFlags say how to correct, and what to learn from. correct and eval correction share them.
type correctorFlags struct {
	data     dataFlags
	clean    []string
	encoding string
	steps    []string
	options  correction.Options
	wiki     correction.MediaWikiOptions
	// faults counts the documents that were passed over.
	faults int
}

func (f *correctorFlags) register(cmd *cobra.Command) {
	f.data.registerOptional(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.clean, "clean", nil, "a `file` of text known to be right, to learn from; may be repeated")
	flags.StringVar(&f.encoding, "encoding", "", "the `name` of the files' encoding, such as big5 (default: detected)")
	flags.StringVar((*string)(&f.options.Method), "method", string(correction.Auto), "the `method`: auto, viterbi, rules or suggest")
	flags.StringVar((*string)(&f.options.Profile), "profile", "", "the kind of text, if it is not running text: `address`")
	flags.Float64Var(&f.options.Threshold, "threshold", correction.DefaultThreshold, "auto, suggest: the least `confidence` for a change; the rest are suggestions")
	flags.IntVar(&f.options.Order, "order", 0, "viterbi: the `length` of the n-grams, from 2 (the paper's bigram) to 6 (default 5)")
	flags.IntVar(&f.options.Paths, "paths", 0, "viterbi: list this `many` of the best paths")
	flags.StringSliceVar(&f.steps, "steps", nil, "rules: use only these `steps`: "+strings.Join(stepNames(), ", "))
	flags.Float64Var(&f.options.WordThreshold, "word-threshold", 0, "rules: a two-character word above this `count` in a million characters beats any pair (default 20)")
	flags.Float64Var(&f.options.PairThreshold, "pair-threshold", 0, "rules: a pair above this `count` in a million characters beats a rarer word, and grammar (default 20)")
	flags.StringVar(&f.wiki.URL, "mediawiki", "", "auto, suggest: send doubtful phrases to the api.php at this `address`")
	flags.StringVar(&f.wiki.Contact, "mediawiki-contact", "", "your e-mail or web `address`, for the wiki's operators")
	flags.StringVar(&f.wiki.CacheFile, "mediawiki-cache", "", "keep the wiki's answers in this `file` between runs")
	flags.DurationVar(&f.wiki.Timeout, "mediawiki-timeout", 10*time.Second, "the longest `time` to wait for one reply")
	for name, values := range map[string][]string{"method": {"auto", "viterbi", "rules", "suggest"}, "profile": {"address"}, "steps": stepNames()} {
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
}

func stepNames() (names []string) {
	for _, step := range correction.Steps() {
		names = append(names, string(step))
	}
	return names
}

// settle checks the flags before any work is done. inputs are the other files that will be read.
func (f *correctorFlags) settle(cmd *cobra.Command, inputs ...string) error {
	o := &f.options
	o.Method, o.Profile = correction.Method(strings.ToLower(string(o.Method))), correction.Profile(strings.ToLower(string(o.Profile)))
	for _, step := range f.steps {
		o.Steps = append(o.Steps, correction.Step(strings.ToLower(strings.TrimSpace(step))))
	}
	if err := cmp.Or(o.Validate(), input.CheckEncoding(f.encoding)); err != nil {
		return wrongCall("%w", err)
	}
	for _, only := range []struct{ flags, methods string }{
		{"threshold mediawiki", "auto or suggest"}, {"order paths", "viterbi or auto"}, {"steps word-threshold pair-threshold", "rules"},
	} {
		for name := range strings.FieldsSeq(only.flags) {
			if cmd.Flags().Changed(name) && !strings.Contains(only.methods, string(o.Method)) {
				return wrongCall("--%s is for --method %s", name, only.methods)
			}
		}
	}
	inputs = slices.Concat(inputs, f.clean)
	switch {
	case len(slices.DeleteFunc(inputs, func(path string) bool { return path != "-" })) > 1:
		return wrongCall("only one file can come from standard input")
	case o.Threshold == 0:
		return wrongCall("--threshold 0 would make every guess; give a confidence above 0")
	case f.wiki.URL == "" && (f.wiki.Contact != "" || f.wiki.CacheFile != ""):
		return wrongCall("name the wiki with --mediawiki")
	case f.wiki.Timeout <= 0:
		return wrongCall("--mediawiki-timeout %s: give a time above 0, such as 10s", f.wiki.Timeout)
	case f.wiki.URL == "":
		return nil
	}
	wiki, err := correction.NewMediaWiki(f.wiki)
	if errors.Is(err, correction.ErrOptions) {
		return wrongCall("%w", err)
	}
	o.Suggester, o.Warn = wiki, func(err error) { printWarnings(cmd.ErrOrStderr(), []string{err.Error()}) }
	return err
}

// readDocuments reads files in any format that index reads. It reports what it cannot read, and goes on.
func (f *correctorFlags) readDocuments(cmd *cobra.Command, paths []string, each func(ocr.Document) error) error {
	for event, err := range format.Read(cmd.Context(), paths, format.Options{Encoding: f.encoding, SkipImages: true, Stdin: cmd.InOrStdin()}) {
		switch {
		case err != nil:
			return err
		case event.Kind == format.Document:
			event.Document.Pages = nil
			if err := each(event.Document); err != nil {
				return err
			}
		case event.Kind == format.Problem:
			f.fault(cmd, event.Err)
		case event.Err != nil:
			printWarnings(cmd.ErrOrStderr(), []string{event.Err.Error()})
		}
	}
	return nil
}

func (f *correctorFlags) fault(cmd *cobra.Command, err error) {
	f.faults++
	fmt.Fprintln(cmd.ErrOrStderr(), "ocrsearch:", printable(err.Error()))
}

func (f *correctorFlags) failure() error {
	if f.faults == 0 {
		return nil
	}
	return fmt.Errorf("passed over %s in the input; the rest is done", counted(f.faults, "fault"))
}

// readBackground reads the clean text and the archive.
func (f *correctorFlags) readBackground(cmd *cobra.Command) (corpus correction.Corpus, err error) {
	var clean []string
	for _, path := range f.clean {
		text, err := input.ReadText(path, cmd.InOrStdin(), f.encoding)
		if err != nil {
			return corpus, fmt.Errorf("clean text: %w", err)
		} else if strings.TrimSpace(text) == "" {
			return corpus, fmt.Errorf("clean text: %s has no text in it", path)
		}
		clean = slices.AppendSeq(clean, strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }))
	}
	if f.data.dir != "" {
		err = f.data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (err error) {
			corpus, err = archive.Corpus(ctx)
			return err
		})
	}
	corpus.Clean = append(clean, corpus.Clean...)
	return corpus, err
}

// correctAll corrects documents on all processors, and hands each to done in order. One whose
// candidates do not line up is reported and passed over.
func (f *correctorFlags) correctAll(cmd *cobra.Command, corrector *correction.Corrector, documents []ocr.Document, done func(ocr.Document, correction.Result) error) error {
	for some := range slices.Chunk(documents, 64*runtime.GOMAXPROCS(0)) {
		results, errs := make([]correction.Result, len(some)), make([]error, len(some))
		turns := make(chan struct{}, runtime.GOMAXPROCS(0))
		var workers sync.WaitGroup
		for i, document := range some {
			turns <- struct{}{}
			workers.Go(func() {
				results[i], errs[i] = corrector.Correct(cmd.Context(), document)
				<-turns
			})
		}
		workers.Wait()
		for i, err := range errs {
			if errors.Is(err, correction.ErrCandidates) {
				f.fault(cmd, err)
			} else if err != nil {
				return err
			} else if err := done(some[i], results[i]); err != nil {
				return err
			}
		}
	}
	return nil
}
