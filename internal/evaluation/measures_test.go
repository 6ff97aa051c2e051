package evaluation

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func testdata(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func madeUpSummary(t *testing.T) Summary {
	judgments, err := ReadJudgments(file(t, testdata(t, "made-up.qrels")))
	if err != nil {
		t.Fatal(err)
	}
	topics, rankings := make([]Topic, 12), make([][]Found, 12)
	for i := range topics {
		topics[i].ID = strconv.Itoa(i + 1)
	}
	for line := range strings.Lines(testdata(t, "made-up.run")) {
		cells := strings.Fields(line)
		topic, _ := strconv.Atoi(cells[0])
		rankings[topic-1] = append(rankings[topic-1], Found{ID: cells[2]})
	}
	grades, _ := judgments.For(topics)
	return Summarize("made-up", topics, grades, rankings, rankings)
}

// testdata/agree.py wrote the means, with trec_eval's own code.
func TestMeasuresAgreeWithTrecEval(t *testing.T) {
	s := madeUpSummary(t)
	ours := map[string]float64{"SetR": s.Macro.Recall, "SetP": s.Macro.Precision, "SetF": s.Macro.F1,
		"AP": s.MAP, "nDCG@10": s.NDCG, "RR": s.MRR, "P@10": s.EarlyPrecision}
	for level, precision := range s.Interpolated {
		ours[fmt.Sprintf("IPrec@%.1f", float64(level)/10)] = precision
	}
	for line := range strings.Lines(testdata(t, "made-up.means")) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		if want, _ := strconv.ParseFloat(value, 64); math.Abs(ours[name]-want) > 1e-8 {
			t.Errorf("%s is %.9f; trec_eval gives %s", name, ours[name], value)
		}
		delete(ours, name)
	}
	if len(ours) > 0 {
		t.Errorf("not compared: %v", ours)
	}
}

func TestTsengsFiguresAreThePapers(t *testing.T) {
	grades := map[string]int{}
	var ranking []Found
	for i := range 3238 + 572 + 164 {
		if ranking = append(ranking, Found{ID: strconv.Itoa(i)}); i < 3238+572 {
			grades[strconv.Itoa(i)] = 1
		}
	}
	s := Summarize("clusters", []Topic{{ID: "1"}}, []map[string]int{grades}, [][]Found{ranking}, [][]Found{ranking[:3238]})
	if got := fmt.Sprintf("%.2f %.2f", 100*s.RecallGained, 100*s.PrecisionLost); got != "15.01 4.13" {
		t.Errorf("got %s", got)
	}
}

func guessedSummary() Summary {
	judged := []Found{{ID: "exact", Probability: 1}, {"a", 0, 0.75, true}, {"b", 0, 0.71, true}, {"c", 0, 0.25, true}}
	unjudged := []Found{{"a", 0, 0.21, true}}
	return Summarize("<broad>", []Topic{{ID: "1"}, {ID: "absent"}}, []map[string]int{{"exact": 1, "a": 2, "c": 0, "lost": 1, "gone": 1}, nil},
		[][]Found{judged, unjudged}, [][]Found{judged[:1], nil})
}

func TestPooledMeasuresAndCalibration(t *testing.T) {
	s := guessedSummary()
	if s.Micro.Recall != 0.5 || s.Micro.Precision != 0.4 || s.Macro.Precision != 0.5 {
		t.Errorf("an unjudged topic counts in micro precision alone: %+v, %+v", s.Micro, s.Macro)
	}
	if got := fmt.Sprintf("%.3v", s.Calibration); got != "[{0.2 0.3 002 000 0.23 0} {0.7 0.8 002 001 0.73 0.5}]" {
		t.Errorf("calibration: %s", got)
	}
	if cut := s.Thresholds[1]; cut.Threshold != 0.7 || cut.Recall != 0.5 || cut.Precision != 2.0/3 {
		t.Errorf("cut at 0.7: %+v", cut)
	}
}

func TestCurveIsWellFormed(t *testing.T) {
	for lines, summaries := range map[int][]Summary{1: {madeUpSummary(t)}, 3: {{Mode: "empty"}, guessedSummary()}} {
		var svg bytes.Buffer
		if err := WriteCurve(&svg, summaries); err != nil {
			t.Fatal(err)
		}
		if s := svg.String(); strings.Count(s, "<polyline") != lines || strings.Contains(s, "NaN") || strings.Contains(s, "style") {
			t.Errorf("want %d lines, and no NaN or style:\n%s", lines, s)
		}
		for decoder := xml.NewDecoder(&svg); ; {
			if _, err := decoder.Token(); err == io.EOF {
				break
			} else if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestRunKeepsItsOrderAndItsColumns(t *testing.T) {
	var out strings.Builder
	ranking := []Found{{ID: "page one", Score: 2}, {ID: "頁\u30002\t", Score: 2}, {ID: "100%", Score: 2 - 1e-12}, {ID: "d"}, {ID: "e"}}
	if err := WriteRun(&out, "topic 1", ranking, "my run"); err != nil {
		t.Fatal(err)
	}
	var ids []string
	last := math.Inf(1)
	for line := range strings.Lines(out.String()) {
		cells := strings.Fields(line)
		if len(cells) != 6 || cells[0] != "topic%201" || cells[3] != strconv.Itoa(len(ids)+1) {
			t.Fatalf("not a line of a run: %q", line)
		}
		score, _ := strconv.ParseFloat(cells[4], 32)
		if score >= last {
			t.Errorf("trec_eval could reorder %q", line)
		}
		ids, last = append(ids, cells[2]), score
	}
	if want := []string{"page%20one", "頁%E3%80%802%09", "100%", "d", "e"}; !slices.Equal(ids, want) {
		t.Errorf("ids: %q", ids)
	}
}
