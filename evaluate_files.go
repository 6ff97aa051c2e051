package ocrsearch

import (
	"io"

	"github.com/ocrsearch/ocrsearch/internal/evaluation"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

type (
	// Topic is an ID and a Query, with a Description and a Narrative where its file has them.
	Topic = evaluation.Topic
	// Judgments maps a topic's id and a document's id to a grade; above 0 is relevant. White space
	// in an id is written as %20. Its Write method writes TREC qrels.
	Judgments = evaluation.Judgments
	// RankedDocument is a hit's ID, Score and Probability, and whether it was Guessed.
	RankedDocument = evaluation.Found
	// Measures is what one Mode scored over all topics. docs/evaluation.md defines each measure.
	Measures = evaluation.Summary
	// TopicMeasures is what one mode scored on one Topic.
	TopicMeasures = evaluation.TopicMeasures
	// CalibrationBand compares the Expected and the Observed share of right hits, among the guessed
	// Hits with a probability From one tenth To the next.
	CalibrationBand = evaluation.CalibrationBand
)

// ReadTopics reads "id<TAB>query" lines, or Tseng's or TREC's markup, gzipped or not and in any
// common encoding. Errors call the file name.
func ReadTopics(name string, r io.Reader) ([]Topic, error) {
	file, err := input.NewFile(name, r, "")
	if err != nil {
		return nil, err
	}
	return evaluation.ReadTopics(file)
}

// ReadJudgments reads TREC qrels, with the same care as ReadTopics.
func ReadJudgments(name string, r io.Reader) (Judgments, error) {
	file, err := input.NewFile(name, r, "")
	if err != nil {
		return nil, err
	}
	return evaluation.ReadJudgments(file)
}
