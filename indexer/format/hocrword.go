package format

import (
	"cmp"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
)

func hocrPiece(n *markup.Node, verbatim bool) piece {
	word := piece{box: hocrBox(n), confidence: hocrConfidence(n)}
	var spelling strings.Builder
	var groups [][]choice
	var characters []float64
	n.Walk(func(below *markup.Node) bool {
		switch {
		case below.Name == "":
			if indentation := strings.Contains(below.Text, "\n") && !verbatim; indentation {
				spelling.WriteString(strings.TrimSpace(below.Text))
			} else {
				spelling.WriteString(below.Text)
			}
		case isChoiceGroup(below):
			groups = append(groups, hocrChoices(below))
			return false
		case below.Name == "del":
			word.alternatives = append(word.alternatives, below.AllText())
			return false
		default:
			if confidence := hocrConfidence(below); confidence > 0 {
				characters = append(characters, confidence)
			}
		}
		return true
	})
	word.text, word.confidence = spelling.String(), cmp.Or(word.confidence, mean(characters))
	if listed, found := property(n, candidatesProperty); found {
		word.choices = parseCandidates(listed)
	} else if len(groups) > 0 {
		word.choices = alignChoices(printed(word.text), groups)
	}
	return word
}

// hocrConfidence takes per cent, as the specification has it, and kraken's fractions.
func hocrConfidence(n *markup.Node) float64 {
	if exact := propertyNumbers(n, exactConfidenceProperty); len(exact) > 0 {
		return exact[0]
	}
	if percent := propertyNumbers(n, "x_wconf", "x_conf"); len(percent) > 0 {
		if fraction := percent[0]; fraction > 0 && fraction < 1 {
			return fraction
		}
		return percent[0] / 100
	}
	confidence := mean(propertyNumbers(n, "x_confs"))
	if confidence > 1 {
		return confidence / 100
	}
	return confidence
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(max(len(values), 1))
}

// isChoiceGroup knows the element in which Tesseract lists the candidates for one character,
// under either lstm_choice_mode.
func isChoiceGroup(n *markup.Node) bool {
	id := n.Attr("id")
	return strings.HasPrefix(id, "lstm_choices") || strings.HasPrefix(id, "timestep") || n.Attr("class") == "ocr_symbol"
}

func hocrChoices(group *markup.Node) []choice {
	var choices []choice
	group.Walk(func(n *markup.Node) bool {
		if !strings.HasPrefix(n.Attr("id"), "choice") {
			return true
		}
		score := -1.0
		if percent := propertyNumbers(n, "x_confs"); len(percent) > 0 {
			score = percent[0] / 100
		}
		if candidate := n.AllText(); candidate == " " {
			choices = append(choices, choice{' ', score})
		} else {
			choices = appendChoice(choices, candidate, score)
		}
		return false
	})
	return choices
}

// alignChoices gives each character its group. Tesseract also lists a group for the space before
// a word, and now and then one too few or too many; then a group must lead with its character.
func alignChoices(characters []rune, groups [][]choice) [][]choice {
	leadsWith := func(group []choice, r rune) bool { return len(group) > 0 && group[0].character == r }
	if len(groups) > len(characters) && leadsWith(groups[0], ' ') {
		groups = groups[1:]
	}
	if len(groups) == len(characters) {
		return groups
	}
	const lookAhead = 3
	aligned := make([][]choice, len(characters))
	for i, r := range characters {
		for at, group := range groups[:min(len(groups), lookAhead)] {
			if leadsWith(group, r) {
				aligned[i], groups = group, groups[at+1:]
				break
			}
		}
	}
	return aligned
}
