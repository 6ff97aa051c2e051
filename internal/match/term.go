// Package match finds a term in pages whose OCR is bad. Compile turns a term into a probe, which
// narrows the index to the pages worth reading, and a matcher, which gives each place on a page
// that may be the term a probability. docs/matching.md has the method.
package match

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Mode says how far past the term itself a search goes.
type Mode string

// The modes, narrowest first. The empty Mode is Balanced.
const (
	Exact    Mode = "exact"
	Clusters Mode = "clusters"
	Balanced Mode = "balanced"
	Broad    Mode = "broad"
)

// MaxTermLength is the most characters that a term or phrase may have.
const MaxTermLength = 200

// The errors of Compile and ParseMode.
var (
	ErrUnknownMode = errors.New("unknown mode")
	ErrEmptyTerm   = errors.New("the term has no letters, digits or characters to search for")
	ErrLongTerm    = fmt.Errorf("a term or phrase may have at most %d characters", MaxTermLength)
)

// ParseMode reads a mode's name.
func ParseMode(name string) (Mode, error) {
	switch mode := Mode(strings.ToLower(strings.TrimSpace(name))); mode {
	case "":
		return Balanced, nil
	case Exact, Clusters, Balanced, Broad:
		return mode, nil
	}
	return "", fmt.Errorf("%w %q: use exact, clusters, balanced or broad", ErrUnknownMode, name)
}

// Threshold is the least probability of a page that the mode finds. It is 0 where nothing is guessed.
func (m Mode) Threshold() float64 {
	switch m {
	case Exact, Clusters:
		return 0
	case Broad:
		return 0.2
	}
	// A little above even odds: at 0.5 the hits of a noisy collection are only just 96% right.
	return 0.55
}

// Decision is what staff said of a folded variant of some term.
type Decision struct {
	Variant  string
	Accepted bool
}

// Sampler visits the first n pages that a probe selects, the same ones each time.
type Sampler func(ctx context.Context, p probe.Probe, n int, visit func(Page)) error

// Options shape one term's search. The zero value is a balanced search.
type Options struct {
	Mode Mode
	// Threshold, if above 0, replaces that of Balanced or Broad.
	Threshold float64
	// Decisions gives the staff's decisions on a folded term. It is also asked about each part of
	// the term, as a decision holds inside a longer term too.
	Decisions func(term string) []Decision
	// Without lists variants to leave out of this search.
	Without []string
	// Sample lets the matcher read a few pages that hold the term exactly, and learn what they are
	// about. Guesses are better with it; it costs one more look at the index.
	Sample Sampler
}

// Term is a compiled term. It may be used from several goroutines.
type Term struct {
	exact     literal
	model     *model.Model
	threshold float64
	probe     probe.Probe
	// listed are the variants that staff accepted or, in Clusters mode, that mining found.
	listed   []listedVariant
	excluded map[string]bool
	// guesser is nil where nothing is guessed.
	guesser guesser
	// alternatives is set where the engine's other readings of a word count.
	alternatives bool
	cutOff       bool
}

// guesser finds the places on a page that may be misreadings of a term.
type guesser interface {
	// guess appends them. found holds the page's literal matches, in order.
	guess(page Page, found []Match) []Match
}

// Compile prepares a term, as typed or already folded, for searching. The model may be nil.
func Compile(ctx context.Context, m *model.Model, term string, options Options) (*Term, error) {
	mode, err := ParseMode(string(options.Mode))
	if err != nil {
		return nil, err
	}
	folded := Normalise(term)
	if folded == "" {
		return nil, ErrEmptyTerm
	} else if utf8.RuneCountInString(folded) > MaxTermLength {
		return nil, ErrLongTerm
	}
	t := &Term{exact: newLiteral(folded), model: m, probe: literalProbe(folded), threshold: mode.Threshold()}
	if mode == Exact {
		return t, nil
	}
	t.list(mode, options)
	if options.Threshold > 0 && mode != Clusters {
		t.threshold = options.Threshold
	}
	t.alternatives = mode != Clusters
	switch {
	case m == nil:
	case !text.HasCJK(folded):
		err = t.guessWords(ctx, mode)
	case mode != Clusters:
		err = t.guessWindows(ctx, options.Sample)
	}
	return t, cmp.Or(err, ctx.Err())
}

// Normalise folds a term or a variant to the form in which they are compared and stored.
func Normalise(term string) string { return text.WithoutJoints(text.Fold(term)) }

// Text is the folded term.
func (t *Term) Text() string { return t.exact.text }

// Probe selects every page on which Find can find something.
func (t *Term) Probe() probe.Probe { return t.probe }

// ExactProbe selects every page that holds the term itself.
func (t *Term) ExactProbe() probe.Probe { return literalProbe(t.exact.text) }

// CutOff reports that the term had more likely misreadings than are searched for. Tell the user.
func (t *Term) CutOff() bool { return t.cutOff }
