// Package card turns the OCR lines of a business card into its fields, by the fuzzy reasoning of Ma,
// Su and Wang (2006), and then repairs them. It reads Chinese, Japanese and English cards, upright or
// vertical, with or without labels.
//
// What it knows of cards is data: see [DefaultRules].
package card

import (
	"errors"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// The most that one card may hold. A real card has some 20 lines of up to 80 characters.
const (
	MaxLines      = 200
	MaxLineLength = 500
)

// ErrCard is wrapped by the error for a card that cannot be read.
var ErrCard = errors.New("cannot read the card")

// Card is what an OCR engine saw on a card. Only the lines' text is needed; the size, boxes and
// candidates each make the reading better.
type Card struct {
	ID     string  `json:"id"`
	Width  float64 `json:"width,omitempty"`
	Height float64 `json:"height,omitempty"`
	Lines  []Line  `json:"lines"`
	// Image is the scan, if there is one. Reading does not use it.
	Image *ocr.Image `json:"-"`
}

// Line is a line of print, or a column of vertical print.
type Line struct {
	Text string `json:"text"`
	// Candidates is empty, or has a string for each character of Text that is not white space: what
	// the engine thought it might be, best first.
	Candidates []string `json:"candidates,omitempty"`
	Box        ocr.Box  `json:"box,omitzero"`
}

// Result is a card, read.
type Result struct {
	ID     string `json:"id"`
	Fields Fields `json:"fields"`
	// Unclassified is the text that fits no field, such as logos and slogans.
	Unclassified []string `json:"unclassified,omitempty"`
	// Items are the pieces of the card in reading order, after wrong cuts were mended.
	Items []Item `json:"items,omitempty"`
	// Warnings say what in the input was left unused.
	Warnings []string `json:"warnings,omitempty"`
}

// Item is one piece of a card: a line, a part of one, or several joined.
type Item struct {
	// Field is empty for an unclassified item.
	Field Field `json:"field,omitempty"`
	// Text is as the engine read it. Value is without its label, and repaired.
	Text  string  `json:"text"`
	Value string  `json:"value"`
	Box   ocr.Box `json:"box,omitzero"`
	// Lines are the indexes in Card.Lines that it came from.
	Lines []int `json:"lines"`
	// Membership is how well it fits its field, from 0 to 1.
	Membership float64 `json:"membership,omitempty"`
	// Explanation is set when Options.Explain is.
	Explanation *Explanation `json:"explanation,omitempty"`
}

// Explanation says how an item came by its field.
type Explanation struct {
	// Decision names the step that settled it, in words.
	Decision string `json:"decision"`
	// Likelihood is the membership as a linguistic value, such as "very likely".
	Likelihood string `json:"likelihood"`
	// Noise is the share of the item's characters that no card would print.
	Noise float64  `json:"noise"`
	Rules []Firing `json:"rules"`
}

// Firing is a rule whose premises held to some degree.
type Firing struct {
	// Stage is "absolute", "relative" or "leftover".
	Stage string `json:"stage"`
	Rule  string `json:"rule"`
	// Says is the rule as written.
	Says string `json:"says"`
	// Strength is how well the premises matched, times the rule's certainty.
	Strength float64 `json:"strength"`
}
