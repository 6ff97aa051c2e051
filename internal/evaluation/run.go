package evaluation

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
)

// Found is a document that a search returned.
type Found struct {
	ID          string  `json:"id"`
	Score       float64 `json:"score"`
	Probability float64 `json:"probability"`
	// Guessed says that exact search would not have returned it.
	Guessed bool `json:"guessed"`
}

// WriteRun writes one topic's part of a TREC run: "topic Q0 id rank score tag".
//
// trec_eval ignores the ranks. It sorts by score, in single precision, and breaks ties by a rule of
// its own, so each score is written at least one such step below the one before it.
func WriteRun(w io.Writer, topic string, ranking []Found, tag string) error {
	out := bufio.NewWriter(w)
	score := float32(math.Inf(1))
	for i, found := range ranking {
		score = min(float32(found.Score), math.Nextafter32(score, float32(math.Inf(-1))))
		_, _ = fmt.Fprintln(out, Name(topic), "Q0", Name(found.ID), i+1, strconv.FormatFloat(float64(score), 'g', -1, 32), Name(tag))
	}
	return out.Flush()
}
