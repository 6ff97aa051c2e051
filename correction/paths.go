package correction

import (
	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
)

// What chose a character of a Viterbi path.
const (
	byCandidate = "candidate"
	byDigitRank = "digit-rank"
	byFilling   = "filled"
	byScript    = "script"
	byAside     = "set-aside"
	asLost      = "lost"
	asAdded     = "added"
)

// pathWriter turns a path's choices back into text.
type pathWriter struct {
	*decoding
	choices []choice
	script  reading.Script
	// respell says that a character in the other script is an error too.
	respell bool
}

func (d *decoding) writer(best []choice) *pathWriter {
	w := &pathWriter{decoding: d, choices: best, script: d.spelling.Script(d.document.Text)}
	// An engine for both scripts mixes them (號 and 楼 in one line): the list knows which is meant.
	if w.respell = d.domain && d.cleanScript != reading.Unknown; w.respell && d.atHome() {
		w.script = d.cleanScript
	}
	return w
}

// spell writes a choice for position i, with the path's own choices around it.
func (w *pathWriter) spell(i int, c choice) string {
	before, after := lm.Edge, lm.Edge
	if i > 0 {
		before = w.choices[i-1].symbol
	}
	if i+1 < len(w.choices) {
		after = w.choices[i+1].symbol
	}
	written := ""
	if c.lost != 0 {
		written, before = string(w.spelling.Write(w.script, before, c.lost, c.symbol)), c.lost
	}
	span := w.spans[i]
	first := c.form == runeAt(w.document.Text, span)
	stands := !reading.IsCharacter(c.symbol) || w.aside[i] || w.document.Unranked || first && !w.respell
	switch {
	case c.symbol == reading.Nothing:
		return ""
	case c.form == 0 && reading.IsCharacter(c.symbol) || !stands && !w.spelling.Fits(w.script, c.form):
		return written + string(w.spelling.Write(w.script, before, c.symbol, after))
	case first:
		return written + w.document.Text[span.Start:span.End]
	}
	return written + string(c.form)
}

func (w *pathWriter) text() string {
	changes := make([]Change, len(w.choices))
	for i, c := range w.choices {
		changes[i] = Change{Span: w.spans[i], To: w.spell(i, c)}
	}
	return apply(w.document.Text, changes)
}

func (w *pathWriter) rule(i int, c choice) string {
	switch {
	case w.aside[i]:
		return byAside
	case c.lost != 0:
		return asLost
	case c.symbol == reading.Nothing:
		return asAdded
	case c.form == 0:
		return byFilling
	case c.symbol == reading.Number:
		return byDigitRank
	}
	return byCandidate
}

// sureness is the engine's own trust in a character that the model cannot judge.
func (w *pathWriter) sureness(i int, c choice) float64 {
	if reading.IsCharacter(c.symbol) && !w.aside[i] || w.poorScores || len(w.document.Scores) == 0 || len(w.document.Scores[i]) == 0 {
		return 1
	}
	own, class := 0.0, 0.0
	for rank, form := range []rune(w.document.Candidates[i]) {
		score := float64(w.document.Scores[i][rank])
		if form == c.form {
			own += score
		}
		if w.aside[i] || reading.Symbol(form) == c.symbol {
			class += score
		}
	}
	if own == 0 {
		return 1
	}
	return own / class
}

func (w *pathWriter) result() Result {
	result := Result{}
	for i, c := range w.choices {
		span := w.spans[i]
		change := Change{Span: span, From: w.document.Text[span.Start:span.End], To: w.spell(i, c), Method: Viterbi, Rule: w.rule(i, c)}
		asRead := 0.0
		for _, s := range w.shares[i] {
			written := w.spell(i, s.choice)
			if written == change.From {
				asRead += s.probability
			}
			if s.choice == c {
				change.Confidence = rounded(s.probability * w.sureness(i, c))
			} else if s.probability >= leastAlternative && written != change.From && len(change.Alternatives) < mostAlternatives {
				change.Alternatives = append(change.Alternatives, Alternative{written, rounded(s.probability)})
			}
		}
		result.ErrorRate += max(0, 1-asRead) / float64(len(w.choices))
		if change.To != change.From && change.Rule == byCandidate && c.symbol == w.read(i) {
			change.Rule = byScript
		}
		for _, r := range change.To {
			result.Characters = append(result.Characters, Character{string(r), change.Confidence, change.Rule})
		}
		if change.To != change.From {
			result.Changes = append(result.Changes, change)
		} else if others := change.Alternatives; len(others) > 0 && others[0].Confidence >= leastSuggestion {
			change.To, change.Confidence, change.Alternatives, change.Rule = others[0].Text, others[0].Confidence, others[1:], ""
			result.Suggestions = append(result.Suggestions, change)
		}
	}
	return result
}
