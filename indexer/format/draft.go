package format

// Every reader of a layout format gives a draft: pages of lines of pieces, each with its own text.
// assemble then writes the one Text of a document and points the spans into it, so that spaces,
// line ends and the count of candidates are settled in one place.

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type draftPage struct {
	width, height float64
	// unitsPerInch is 0 for pixels.
	unitsPerInch float64
	// imageName is the image that the file names for this page.
	imageName string
	image     *ocr.Image
	lines     []draftLine
	recognition
}

type draftLine struct {
	box ocr.Box
	// vertical is set if the file says so. Otherwise the shape of the line decides.
	vertical bool
	pieces   []piece
}

// piece is a word, a character or a whole line: the least that the file gives a text for.
type piece struct {
	text string
	// joined is set if no space comes before it.
	joined       bool
	box          ocr.Box
	confidence   float64
	alternatives []string
	// choices is empty, or has an entry for each character of text that is not white space.
	choices [][]choice
}

// choice is a candidate. Its score is negative if the engine gave none.
type choice struct {
	character rune
	score     float64
}

// assembler adds pages to a document one at a time, so that a book is never all in draft.
type assembler struct {
	document ocr.Document
	text     strings.Builder
	// verbatim is for our own exports, whose white space and candidates need no mending.
	verbatim bool
	// unended has the pages, from 0, whose last line has no line end.
	unended map[int]bool
	// positions counts the characters that are not white space.
	positions int
	hints     []pageHint
}

// pageHint is what a draft page knew of its image.
type pageHint struct {
	imageName    string
	unitsPerInch float64
}

func (a *assembler) addPage(draft draftPage) error {
	index := len(a.document.Pages)
	if index >= maxPages {
		return errTooManyPages
	}
	if index > 0 {
		a.text.WriteByte('\f')
	}
	page := ocr.Page{Width: max(draft.width, 0), Height: max(draft.height, 0), Image: draft.image}
	page.Start = a.text.Len()
	for i, line := range draft.lines {
		if line = a.tidy(line); len(line.pieces) > 0 {
			page.Lines = append(page.Lines, a.addLine(line))
		} else if !a.verbatim {
			continue
		}
		if i < len(draft.lines)-1 || !a.unended[index] {
			a.text.WriteByte('\n')
		}
	}
	page.End = a.text.Len()
	a.document.Pages = append(a.document.Pages, page)
	a.hints = append(a.hints, pageHint{draft.imageName, draft.unitsPerInch})
	if page.End > maxTextSize {
		return tooLarge(maxTextSize)
	}
	return nil
}

// tidy leaves single spaces only, and none where an engine put one between CJK characters.
func (a *assembler) tidy(line draftLine) draftLine {
	kept := make([]piece, 0, len(line.pieces))
	spaced := false
	for _, p := range line.pieces {
		if !a.verbatim {
			spaced = spaced || !p.joined || strings.TrimLeftFunc(p.text, unicode.IsSpace) != p.text
			p.joined = !spaced
			spaced = strings.TrimRightFunc(p.text, unicode.IsSpace) != p.text
			if p.text = singleSpaced(p.text); p.text == "" {
				spaced = spaced || !p.joined
			} else if len(kept) > 0 && setSolid(kept[len(kept)-1].text, p.text) {
				p.joined = true
			}
		}
		if p.text != "" {
			kept = append(kept, p)
		}
	}
	line.pieces = kept
	if !a.verbatim {
		line.box, line.vertical = line.extent(), line.isVertical()
	}
	return line
}

func singleSpaced(s string) string {
	if !strings.ContainsFunc(s, unicode.IsSpace) {
		return s
	}
	return strings.Join(strings.Fields(s), " ")
}

// setSolid reports whether print has no space between two pieces: one ends or starts with a
// Chinese or Japanese character, and the other does too, or is punctuation or a number.
func setSolid(before, after string) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	first, _ := utf8.DecodeRuneInString(after)
	solid := func(r rune) bool {
		return text.IsCJK(r) && !unicode.Is(unicode.Hangul, r) || r >= '、' && r <= '〿' || r >= '！' && r <= '？' && !unicode.IsDigit(r)
	}
	return solid(last) && (solid(first) || !unicode.IsLetter(first)) || solid(first) && !unicode.IsLetter(last)
}

func (a *assembler) addLine(draft draftLine) ocr.Line {
	line := ocr.Line{Box: draft.box, Vertical: draft.vertical}
	line.Start = a.text.Len()
	for i, p := range draft.pieces {
		if i > 0 && !p.joined {
			a.text.WriteByte(' ')
		}
		word := ocr.Word{Box: p.box, Confidence: float32(min(max(p.confidence, 0), 1))}
		word.Start = a.text.Len()
		a.text.WriteString(p.text)
		word.End = a.text.Len()
		for _, alternative := range p.alternatives {
			if alternative = singleSpaced(alternative); alternative != "" && alternative != p.text && len(word.Alternatives) < maxChoices && !slices.Contains(word.Alternatives, alternative) {
				word.Alternatives = append(word.Alternatives, alternative)
			}
		}
		if word.Box != (ocr.Box{}) || word.Confidence > 0 || len(word.Alternatives) > 0 {
			line.Words = append(line.Words, word)
		}
		a.addCandidates(p, word.Alternatives)
	}
	line.End = a.text.Len()
	return line
}

// maxChoices bounds the candidates of a character and the alternatives of a word.
const maxChoices = 100

func (a *assembler) addCandidates(p piece, alternatives []string) {
	start := a.positions
	if a.positions += countPositions(p.text); len(p.choices) == 0 && len(alternatives) == 0 {
		return
	}
	characters := printed(p.text)
	choices := p.choices
	if len(choices) != len(characters) {
		choices = make([][]choice, len(characters))
	}
	for _, alternative := range alternatives {
		if other := printed(alternative); !a.verbatim && len(other) == len(characters) {
			for i, r := range other {
				choices[i] = append(choices[i], choice{r, -1})
			}
		}
	}
	for i, position := range choices {
		if !a.verbatim {
			position = ranked(characters[i], position)
		}
		if len(position) > 0 {
			a.setCandidates(start+i, position)
		}
	}
}

// printed is the characters that have a place in a document's candidates.
func printed(s string) []rune { return slices.DeleteFunc([]rune(s), unicode.IsSpace) }

// ranked puts the character that the engine chose first, and the others after it by score, each
// once. It is empty if there is no other. The scores are dropped if they deny the chosen one,
// as Tesseract's often do.
func ranked(chosen rune, choices []choice) []choice {
	choices = slices.Clone(choices)
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.score, a.score) })
	result := []choice{{chosen, -1}}
	for _, c := range choices {
		known := slices.ContainsFunc(result, func(other choice) bool { return other.character == c.character })
		if c.character == chosen && c.score > max(result[0].score, 0) {
			result[0].score = c.score
		} else if !known && !unicode.IsSpace(c.character) && len(result) < maxChoices {
			result = append(result, c)
		}
	}
	if len(result) == 1 {
		return nil
	}
	return result
}

func (a *assembler) setCandidates(position int, choices []choice) {
	characters, scores := make([]rune, len(choices)), make([]float32, len(choices))
	for i, c := range choices {
		characters[i], scores[i] = c.character, float32(min(c.score, 1))
	}
	a.document.Candidates = append(padded(a.document.Candidates, position), string(characters))
	if slices.Min(scores) >= 0 {
		a.document.Scores = append(padded(a.document.Scores, position), scores)
	}
}

func padded[T any](list []T, length int) []T { return append(list, make([]T, length-len(list))...) }

func (a *assembler) finish() ocr.Document {
	document := a.document
	document.Text = a.text.String()
	if len(document.Candidates) > 0 {
		document.Candidates = padded(document.Candidates, a.positions)
	}
	if len(document.Scores) > 0 {
		document.Scores = padded(document.Scores, a.positions)
	}
	return document
}

// appendChoice adds a candidate, if it is one character.
func appendChoice(choices []choice, candidate string, score float64) []choice {
	if characters := printed(candidate); len(characters) == 1 {
		return append(choices, choice{characters[0], score})
	}
	return choices
}
