// Package correction mends OCR text, Chinese and English, with no index and no ground truth.
//
// New learns from a Corpus: text known to be right, and the faulty documents themselves. Correct
// then gives a document's mended text, each change with its place and confidence, and suggestions
// for the places where it was not sure enough to change anything. Nothing leaves the machine
// unless Options names a remote Suggester.
package correction

import (
	"errors"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Method is a way to correct.
type Method string

const (
	// Auto suits running text, and turns to the other methods for input that suits them better.
	Auto Method = "auto"
	// Viterbi takes the likeliest path through the candidates of each position.
	Viterbi Method = "viterbi"
	// Rules chooses among candidates that come in no order, by words, grammar and frequency.
	Rules Method = "rules"
	// Suggest finds characters that do not belong together, and asks a Suggester about them.
	Suggest Method = "suggest"
)

// Profile says what kind of text is being corrected. The zero Profile is running text.
type Profile string

// Address is for postal addresses, one to a document, with other addresses as the clean text.
const Address Profile = "address"

// Corpus is what a Corrector learns from. Any part may be empty.
type Corpus struct {
	// Clean is text known to be right: a sentence, paragraph or address in each string.
	Clean []string
	// Documents is OCR text, errors and all. Put those to be corrected here too, and first: only
	// the first LearningLimit characters are learnt from. A document is always judged by a model
	// that leaves its own counts out.
	Documents []ocr.Document
	// Confusions are misreadings of this engine that are already known.
	Confusions []Confusion
}

// LearningLimit is the most characters of clean text, and of documents, that New learns from.
// Learning from that many Chinese characters takes about 600 MB.
const LearningLimit = 2_000_000

// Confusion says that the engine gave Read, Count times, where the page had Meant.
type Confusion struct {
	Read, Meant string
	Count       float64
	// Confirmed says that a person saw it. In running Chinese text only such a count is evidence.
	// Others are just tried: they were probably guessed from the very places that are to be judged.
	Confirmed bool
}

// Options says how to correct. The zero Options is Auto on running text.
type Options struct {
	Method  Method
	Profile Profile
	// Threshold is the least confidence at which Auto and Suggest change running text; below it
	// they only suggest. 0 means DefaultThreshold.
	Threshold float64

	// Order is the length of Viterbi's n-grams, from 2 (the paper's) to 6. 0 means 5.
	Order int
	// Paths is how many of Viterbi's best paths a Result lists, up to MaxPaths.
	Paths int

	// Steps are the steps of Rules to use, all if empty. ByFrequency always settles what is left.
	Steps []Step
	// WordThreshold and PairThreshold settle conflicts between Rules' two-character words and its
	// frequent pairs. They are counts in a million characters; 0 means the default.
	WordThreshold, PairThreshold float64

	// Suggester is asked about doubtful strings, by Suggest and as Auto's last resort, before the
	// corpus is. If it fails, Warn is told and the work goes on without it.
	Suggester Suggester
	// Warn, if set, hears of trouble that does not stop the work. It may be called concurrently.
	Warn func(error)
}

const (
	// DefaultThreshold makes a change only when it is likelier right than not. Most of those that
	// are not right replace one wrong character with another, and spoil nothing.
	DefaultThreshold = 0.5
	// MaxPaths is the most paths that Options may ask for.
	MaxPaths = 100
)

// Result is a corrected document. Its spans are bytes of the text that was given.
type Result struct {
	ID   string `json:"id"`
	Text string `json:"text"`
	// Changes turn the given text into Text. They are in order and do not overlap.
	Changes []Change `json:"changes"`
	// Suggestions are changes that were too doubtful to make, in order.
	Suggestions []Change `json:"suggestions,omitempty"`
	// ErrorRate estimates the share of the given text's characters, or of its words where it is
	// English, that are wrong. Errors that leave plausible text go unseen, so it runs low.
	ErrorRate float64 `json:"error_rate"`
	// Characters has each character of Text that is not white space. Viterbi and Rules fill it.
	Characters []Character `json:"characters,omitempty"`
	// Paths are Viterbi's best readings, best first, if Options asked for them.
	Paths []Path `json:"paths,omitempty"`
}

// Change replaces a span. From is empty for a lost character, and To for an added one.
type Change struct {
	ocr.Span
	From string `json:"from"`
	To   string `json:"to"`
	// Confidence is the estimated probability that To is right.
	Confidence float64 `json:"confidence"`
	Method     Method  `json:"method"`
	// Rule says what, within the method, made the choice.
	Rule string `json:"rule,omitempty"`
	// Alternatives are the next best readings of the span, best first.
	Alternatives []Alternative `json:"alternatives,omitempty"`
}

// Alternative is another reading of a span.
type Alternative struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"`
}

// Character is one character of a corrected text, changed or not.
type Character struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"`
	Rule       string  `json:"rule,omitempty"`
}

// Path is one reading of a whole document.
type Path struct {
	Text        string  `json:"text"`
	Probability float64 `json:"probability"`
}

var (
	// ErrOptions is wrapped by the error for Options that make no sense.
	ErrOptions = errors.New("invalid correction options")
	// ErrCandidates is wrapped by the error for candidates or scores that do not line up with the text.
	ErrCandidates = errors.New("the candidates do not line up with the text")
)
