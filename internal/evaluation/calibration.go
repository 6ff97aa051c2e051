package evaluation

const bands = 10

// CalibrationBand is the guessed hits with a probability from From up to To. Where probabilities
// can be trusted, Observed is near Expected.
type CalibrationBand struct {
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Hits  int     `json:"hits"`
	Right int     `json:"right"`
	// Expected is the hits' mean probability, and Observed the share of them that is right.
	Expected float64 `json:"expected"`
	Observed float64 `json:"observed"`
}

// ThresholdPoint is the micro-averaged measures of the hits with at least some probability.
type ThresholdPoint struct {
	Threshold float64 `json:"threshold"`
	SetMeasures
}

// calibrate leaves out the bands that have no hits.
func calibrate(grades []map[string]int, rankings [][]Found, all Counts) (table []CalibrationBand, points []ThresholdPoint) {
	var tally [bands]CalibrationBand
	for i, ranking := range rankings {
		for _, found := range ranking {
			if !found.Guessed {
				continue
			}
			band := &tally[min(bands-1, int(found.Probability*bands))]
			band.Hits++
			band.Expected += found.Probability
			if grades[i][Name(found.ID)] > 0 {
				band.Right++
			}
		}
	}
	for i, band := range tally {
		if band.Hits == 0 {
			continue
		}
		band.From, band.To = ratio(i, bands), ratio(i+1, bands)
		band.Expected, band.Observed = band.Expected/float64(band.Hits), ratio(band.Right, band.Hits)
		table = append(table, band)
		points = append(points, ThresholdPoint{band.From, all.measures()})
		all.Returned, all.Right = all.Returned-band.Hits, all.Right-band.Right
	}
	return table, points
}
