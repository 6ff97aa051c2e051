package evaluation

// Summary is the measures of one mode over all the topics.
type Summary struct {
	Mode string `json:"mode"`
	Counts
	// Micro pools the documents of all topics, so hits for an unjudged topic lower its precision.
	Micro SetMeasures `json:"micro"`
	// Macro, and the measures below it, are means over the judged topics.
	Macro          SetMeasures `json:"macro"`
	MAP            float64     `json:"map"`
	NDCG           float64     `json:"ndcg_at_10"`
	MRR            float64     `json:"mrr"`
	EarlyPrecision float64     `json:"precision_at_10"`
	// Interpolated is the best precision at or past each tenth of recall.
	Interpolated [RecallLevels]float64 `json:"interpolated_precision"`

	// RecallGained and PrecisionLost are Tseng's two figures, which compare with exact search.
	RecallGained  float64 `json:"recall_gained"`
	PrecisionLost float64 `json:"precision_lost"`

	Calibration []CalibrationBand `json:"calibration,omitempty"`
	// Thresholds is what cutting this mode's hits at each higher probability would give.
	Thresholds []ThresholdPoint `json:"thresholds,omitempty"`
	Topics     []TopicMeasures  `json:"topics,omitempty"`
}

// Summarize measures a ranking for each topic against that topic's grades. exact has the rankings
// of exact search for the same topics.
func Summarize(mode string, topics []Topic, grades []map[string]int, rankings, exact [][]Found) Summary {
	s := Summary{Mode: mode}
	for i, topic := range topics {
		m := measureTopic(topic, rankings[i], grades[i])
		s.Topics = append(s.Topics, m)
		s.Relevant, s.Returned, s.Right = s.Relevant+m.Relevant, s.Returned+m.Returned, s.Right+m.Right
	}
	s.Micro = s.measures()
	s.Macro = SetMeasures{
		Recall:    s.mean(func(m TopicMeasures) float64 { return m.Recall }),
		Precision: s.mean(func(m TopicMeasures) float64 { return m.Precision }),
		F1:        s.mean(func(m TopicMeasures) float64 { return m.F1 }),
	}
	s.MAP = s.mean(func(m TopicMeasures) float64 { return m.AveragePrecision })
	s.NDCG = s.mean(func(m TopicMeasures) float64 { return m.NDCG })
	s.MRR = s.mean(func(m TopicMeasures) float64 { return m.ReciprocalRank })
	s.EarlyPrecision = s.mean(func(m TopicMeasures) float64 { return m.EarlyPrecision })
	for level := range s.Interpolated {
		s.Interpolated[level] = s.mean(func(m TopicMeasures) float64 { return m.interpolated[level] })
	}
	s.RecallGained, s.PrecisionLost = tsengFigures(grades, rankings, exact)
	s.Calibration, s.Thresholds = calibrate(grades, rankings, s.Counts)
	return s
}

func (s *Summary) mean(measure func(TopicMeasures) float64) float64 {
	sum, judged := 0.0, 0
	for _, m := range s.Topics {
		if m.Judged {
			sum, judged = sum+measure(m), judged+1
		}
	}
	return sum / float64(max(1, judged))
}

// tsengFigures takes every exact hit to be right, as the paper does: its 3,238 exact hits, with 572
// more that were right and 164 that were wrong, gain 572/3,810 and lose 164/3,974.
func tsengFigures(grades []map[string]int, rankings, exact [][]Found) (gained, lost float64) {
	exactHits, right, wrong := 0, 0, 0
	for i, ranking := range rankings {
		isExact := make(map[string]bool, len(exact[i]))
		for _, found := range exact[i] {
			isExact[found.ID] = true
		}
		exactHits += len(exact[i])
		for _, found := range ranking {
			switch {
			case isExact[found.ID]:
			case grades[i][Name(found.ID)] > 0:
				right++
			default:
				wrong++
			}
		}
	}
	return ratio(right, right+exactHits), ratio(wrong, wrong+right+exactHits)
}
