package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/internal/evaluation"
)

const (
	// rankedDepth is how many hits a question gets unless told: the depth of a TREC run.
	rankedDepth = 1000
	// topicsAtOnce bounds the rankings that a run holds before it writes them.
	topicsAtOnce = 128
)

// RunRequest is a search for each of some topics.
type RunRequest struct {
	Topics []Topic
	Mode   Mode
	// Threshold and Ranked are as in SearchRequest. Without Ranked, a topic is one literal phrase.
	Threshold float64
	Ranked    bool
	// Limit is the most hits for a topic. 0 means all, or 1,000 with Ranked.
	Limit int
	// Tag is the last column of the run. The default names the mode.
	Tag string
}

// WriteRun searches for each topic and writes a TREC run. A topic that cannot be searched for gets
// no hits and a warning; it does not stop the others.
func (a *Archive) WriteRun(ctx context.Context, w io.Writer, request RunRequest) (warnings []string, err error) {
	mode, err := ParseMode(string(request.Mode))
	if err != nil {
		return nil, err
	}
	tag := cmp.Or(request.Tag, "ocrsearch-"+string(mode))
	found := len(request.Topics) == 0
	for topics := range slices.Chunk(request.Topics, topicsAtOnce) {
		request.Topics = topics
		rankings, more, err := a.rankTopics(ctx, request, nil)
		warnings = append(warnings, more...)
		for i := 0; i < len(topics) && err == nil; i++ {
			found = found || len(rankings[i]) > 0
			err = evaluation.WriteRun(w, topics[i].ID, rankings[i], tag)
		}
		if err != nil {
			return warnings, err
		}
	}
	if !found {
		warnings = append(warnings, "no topic found anything; check that the id comes before the query, and that this is the right archive")
	}
	return warnings, nil
}

func (a *Archive) rankTopics(ctx context.Context, run RunRequest, within func(id string) bool) (rankings [][]RankedDocument, warnings []string, err error) {
	common := SearchRequest{Literal: true, Ranked: run.Ranked, Mode: run.Mode, Threshold: run.Threshold, Limit: run.Limit}
	if run.Ranked {
		common.Limit = cmp.Or(run.Limit, rankedDepth)
	}
	if err := new(preparedSearch).check(common); err != nil {
		return nil, nil, err
	}
	rankings, notices := make([][]RankedDocument, len(run.Topics)), make([][]Notice, len(run.Topics))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, topic := range run.Topics {
		group.Go(func() (err error) {
			request := common
			request.Query = cmp.Or(topic.Query, topic.Description)
			if rankings[i], notices[i], err = a.rank(ctx, request, within); errors.Is(err, ErrBadSearch) {
				notices[i], err = []Notice{{Message: "not searched for: " + err.Error()}}, nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, nil, err
	}
	for i, topic := range run.Topics {
		for _, notice := range notices[i] {
			// The pages with only a question's commonest parts would lie far below any run's depth.
			if notice.Code != "too_common" {
				warnings = append(warnings, fmt.Sprintf("topic %s: %s", topic.ID, notice.Message))
			}
		}
	}
	return rankings, warnings, nil
}
