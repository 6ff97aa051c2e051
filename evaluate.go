package ocrsearch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/evaluation"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// EvaluateRequest says what to measure.
type EvaluateRequest struct {
	Topics    []Topic
	Judgments Judgments
	// Truth, in place of Judgments, is the proofread Text of some of the archive's documents, by ID.
	// Only they are searched, and one is relevant if it holds the topic. With no Topics, up to
	// SampleTopics (or 400) are drawn from it.
	Truth        []ocr.Document
	SampleTopics int
	// Modes are measured side by side. None means all.
	Modes []Mode
	// Threshold, Ranked and Limit are as in RunRequest.
	Threshold float64
	Ranked    bool
	Limit     int
	// JudgedOnly searches only the documents that the judgments name, as a sample needs.
	JudgedOnly bool
	// PerTopic keeps each topic's measures.
	PerTopic bool
}

// Evaluation is the measures of some modes on the same topics.
type Evaluation struct {
	// Topics counts the topics, and Judged those among them that the judgments name.
	Topics int        `json:"topics"`
	Judged int        `json:"judged"`
	Ranked bool       `json:"ranked"`
	Modes  []Measures `json:"modes"`
	// Sample is set when the judgments were made from true text.
	Sample *SampleErrors `json:"sample,omitempty"`
	// Warnings tell of what may make the measures misleading.
	Warnings []string `json:"warnings,omitempty"`

	topics    []Topic
	judgments Judgments
}

// WriteTopics writes the topics that were searched for, as "id<TAB>query" lines.
func (e *Evaluation) WriteTopics(w io.Writer) error { return evaluation.WriteTopics(w, e.topics) }

// WriteJudgments writes the judgments that were measured against, as TREC qrels.
func (e *Evaluation) WriteJudgments(w io.Writer) error { return e.judgments.Write(w) }

// WriteCurve draws the modes' recall against their precision, as SVG.
func (e *Evaluation) WriteCurve(w io.Writer) error { return evaluation.WriteCurve(w, e.Modes) }

// Evaluate searches for each topic in each mode, and measures the hits against the judgments.
func (a *Archive) Evaluate(ctx context.Context, request EvaluateRequest) (*Evaluation, error) {
	modes, err := parseModes(request.Modes)
	if err != nil {
		return nil, err
	}
	e := &Evaluation{Ranked: request.Ranked}
	if len(request.Truth) > 0 {
		if err := a.judgeBySample(ctx, &request, e); err != nil {
			return nil, err
		}
	}
	e.Topics, e.topics, e.judgments = len(request.Topics), request.Topics, request.Judgments
	grades, err := a.gradesFor(ctx, request, e)
	if err != nil {
		return nil, err
	}
	var within func(string) bool
	if request.JudgedOnly {
		judged := request.Judgments.Documents()
		within = func(id string) bool { return judged[evaluation.Name(id)] }
	}
	rankIn := func(mode Mode) ([][]RankedDocument, error) {
		rankings, warnings, err := a.rankTopics(ctx, RunRequest{Topics: request.Topics, Mode: mode,
			Threshold: request.Threshold, Ranked: request.Ranked, Limit: request.Limit}, within)
		e.Warnings = append(e.Warnings, slices.DeleteFunc(warnings, func(w string) bool { return slices.Contains(e.Warnings, w) })...)
		return rankings, err
	}
	// Tseng's figures compare with exact search, whether or not that is shown.
	exact, err := rankIn(ModeExact)
	if err != nil {
		return nil, err
	}
	for _, mode := range modes {
		rankings := exact
		if mode != ModeExact {
			if rankings, err = rankIn(mode); err != nil {
				return nil, err
			}
		}
		measures := evaluation.Summarize(string(mode), request.Topics, grades, rankings, exact)
		// Only there is a probability the chance that a hit is relevant.
		if request.Ranked || mode == ModeClusters {
			measures.Calibration, measures.Thresholds = nil, nil
		}
		if !request.PerTopic {
			measures.Topics = nil
		}
		e.Modes = append(e.Modes, measures)
	}
	return e, nil
}

func parseModes(named []Mode) (modes []Mode, err error) {
	for _, name := range named {
		mode, err := ParseMode(string(name))
		if err != nil {
			return nil, err
		} else if !slices.Contains(modes, mode) {
			modes = append(modes, mode)
		}
	}
	if len(modes) == 0 {
		return Modes(), nil
	}
	return modes, nil
}

// gradesFor also looks for signs that the topics, the judgments and the archive do not belong together.
func (a *Archive) gradesFor(ctx context.Context, request EvaluateRequest, e *Evaluation) ([]map[string]int, error) {
	grades, unused := request.Judgments.For(request.Topics)
	relevant := map[string]bool{}
	for _, topic := range grades {
		if topic != nil {
			e.Judged++
		}
		for id, grade := range topic {
			if grade > 0 {
				relevant[id] = true
			}
		}
	}
	if e.Judged == 0 {
		return nil, fmt.Errorf("%w: the judgments are for none of these topics: check that both files use the same topic ids", ErrInvalid)
	}
	if len(unused) > 0 {
		e.Warnings = append(e.Warnings, "judged topics that are not among the topics, and count in no measure: "+someOf(unused))
	}
	var absent []string
	for _, name := range slices.Sorted(maps.Keys(relevant)) {
		_, err := a.store.Key(ctx, name)
		if id, badEscape := url.PathUnescape(name); errors.Is(err, ErrNotFound) && badEscape == nil && id != name {
			_, err = a.store.Key(ctx, id)
		}
		if errors.Is(err, ErrNotFound) {
			absent = append(absent, name)
		} else if err != nil {
			return nil, err
		}
	}
	if len(absent) > 0 {
		e.Warnings = append(e.Warnings, "relevant documents that are not in the archive, and count as missed: "+someOf(absent))
	}
	return grades, nil
}

// someOf names the first few of a list.
func someOf(names []string) string {
	const few = 3
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}
