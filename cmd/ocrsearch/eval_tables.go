package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/ocrsearch/ocrsearch"
)

func printEvaluation(w io.Writer, e *ocrsearch.Evaluation) error {
	var err error
	section := func(title string, rows [][]string) {
		if err == nil && len(rows) > 1 {
			_, err = fmt.Fprintf(w, "\n%s\n", title)
			err = errors.Join(err, printTable(w, rows))
		}
	}
	_, err = fmt.Fprintf(w, "%s, %d of them judged; %s.\n", counted(e.Topics, "topic"), e.Judged, counted(e.Modes[0].Relevant, "relevant document"))
	if s := e.Sample; s != nil {
		section("Error rates of the "+counted(s.Documents, "proofread document"), [][]string{
			{"", "as read", "with the archive's corrections"},
			{"characters", share(s.Characters.RateBefore()), share(s.Characters.RateAfter())},
			{"words", share(s.Words.RateBefore()), share(s.Words.RateAfter())},
		})
	}
	section("Measures", measureRows(e))
	// The mode with the most bands has all the guesses of the others.
	widest := e.Modes[0]
	for _, m := range e.Modes {
		if len(m.Calibration) > len(widest.Calibration) {
			widest = m
		}
	}
	section("Calibration of the guessed hits, in mode "+widest.Mode, calibrationRows(widest))
	section("Topics", topicRows(e))
	return err
}

func share(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }

func measureRows(e *ocrsearch.Evaluation) [][]string {
	var rows [][]string
	for i, m := range e.Modes {
		column := [][2]string{
			{"", m.Mode},
			{"returned", strconv.Itoa(m.Returned)}, {"right", strconv.Itoa(m.Right)},
			{"recall, micro", share(m.Micro.Recall)}, {"precision, micro", share(m.Micro.Precision)}, {"F1, micro", share(m.Micro.F1)},
			{"recall, macro", share(m.Macro.Recall)}, {"precision, macro", share(m.Macro.Precision)}, {"F1, macro", share(m.Macro.F1)},
			{"MAP", share(m.MAP)}, {"nDCG@10", share(m.NDCG)}, {"MRR", share(m.MRR)}, {"P@10", share(m.EarlyPrecision)},
			{"recall gained", share(m.RecallGained)}, {"precision lost", share(m.PrecisionLost)},
		}
		for row, cell := range column {
			if i == 0 {
				rows = append(rows, []string{cell[0]})
			}
			rows[row] = append(rows[row], cell[1])
		}
	}
	return rows
}

func calibrationRows(m ocrsearch.Measures) [][]string {
	rows := [][]string{{"probability", "hits", "right", "expected", "observed", "recall if cut here", "precision"}}
	for i, band := range m.Calibration {
		cut := m.Thresholds[i]
		rows = append(rows, []string{fmt.Sprintf("%.1f to %.1f", band.From, band.To), strconv.Itoa(band.Hits), strconv.Itoa(band.Right),
			fmt.Sprintf("%.2f", band.Expected), fmt.Sprintf("%.2f", band.Observed), share(cut.Recall), share(cut.Precision)})
	}
	return rows
}

func topicRows(e *ocrsearch.Evaluation) [][]string {
	rows := [][]string{{"topic", "mode", "relevant", "returned", "right", "recall", "precision", "F1", "AP", "nDCG@10", "RR", "query"}}
	for i := range e.Modes[0].Topics {
		for _, m := range e.Modes {
			t := m.Topics[i]
			row := []string{t.Topic, m.Mode, strconv.Itoa(t.Relevant), strconv.Itoa(t.Returned), strconv.Itoa(t.Right)}
			for _, x := range []float64{t.Recall, t.Precision, t.F1, t.AveragePrecision, t.NDCG, t.ReciprocalRank} {
				if t.Judged {
					row = append(row, share(x))
				} else {
					row = append(row, "-")
				}
			}
			rows = append(rows, append(row, t.Query))
		}
	}
	return rows
}
