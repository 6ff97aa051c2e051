package evaluation

import (
	"maps"
	"math"
	"slices"
)

// cutoff is the rank that nDCG and early precision stop at.
const cutoff = 10

// RecallLevels is the number of points on the interpolated curve: recall 0, 0.1 and so on to 1.
const RecallLevels = 11

// Counts are numbers of documents.
type Counts struct {
	Relevant int `json:"relevant"`
	Returned int `json:"returned"`
	// Right is how many of those returned are relevant.
	Right int `json:"right"`
}

// SetMeasures take no notice of order.
type SetMeasures struct {
	Recall    float64 `json:"recall"`
	Precision float64 `json:"precision"`
	F1        float64 `json:"f1"`
}

func (c Counts) measures() SetMeasures {
	return SetMeasures{ratio(c.Right, c.Relevant), ratio(c.Right, c.Returned), ratio(2*c.Right, c.Relevant+c.Returned)}
}

func ratio(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// TopicMeasures are the measures of one ranking.
type TopicMeasures struct {
	Topic string `json:"topic"`
	Query string `json:"query"`
	// Judged is false for a topic that the judgments do not name. It counts in no mean.
	Judged bool `json:"judged"`
	Counts
	SetMeasures
	AveragePrecision float64 `json:"average_precision"`
	NDCG             float64 `json:"ndcg_at_10"`
	ReciprocalRank   float64 `json:"reciprocal_rank"`
	EarlyPrecision   float64 `json:"precision_at_10"`

	interpolated [RecallLevels]float64
}

// measureTopic follows trec_eval: an unjudged document is not relevant, and nDCG's gain is the grade.
func measureTopic(topic Topic, ranking []Found, grades map[string]int) TopicMeasures {
	m := TopicMeasures{Topic: topic.ID, Query: topic.Query, Judged: grades != nil, Counts: Counts{Returned: len(ranking)}}
	best := slices.DeleteFunc(slices.Sorted(maps.Values(grades)), func(grade int) bool { return grade <= 0 })
	slices.Reverse(best)
	m.Relevant = len(best)
	ideal := 0.0
	for i, grade := range best[:min(cutoff, len(best))] {
		ideal += discounted(grade, i+1)
	}
	for i, found := range ranking {
		grade, rank := grades[Name(found.ID)], i+1
		if grade <= 0 {
			continue
		}
		if m.Right++; m.Right == 1 {
			m.ReciprocalRank = ratio(1, rank)
		}
		precision := ratio(m.Right, rank)
		m.AveragePrecision += precision / float64(m.Relevant)
		if rank <= cutoff {
			m.NDCG += discounted(grade, rank) / ideal
			m.EarlyPrecision = ratio(m.Right, cutoff)
		}
		for level := range m.interpolated {
			if m.Right*(RecallLevels-1) >= level*m.Relevant {
				m.interpolated[level] = max(m.interpolated[level], precision)
			}
		}
	}
	m.SetMeasures = m.measures()
	return m
}

func discounted(grade, rank int) float64 { return float64(grade) / math.Log2(float64(rank+1)) }
