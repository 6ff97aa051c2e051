package card

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Options says how to read cards. The zero Options uses the built-in rules.
type Options struct {
	// Rules replace the built-in ones.
	Rules *Rules
	// Addresses are Chinese or Japanese addresses known to be right, one to a string. With them, an
	// address from the same region is repaired by Viterbi correction, which takes milliseconds.
	Addresses []string
	// Explain gives each item its Explanation.
	Explain bool
}

// Reader reads cards. It is safe for concurrent use.
type Reader struct {
	rules     *Rules
	addresses *addressBook
	explain   bool
}

// NewReader makes a Reader, learning from the addresses if there are any.
func NewReader(ctx context.Context, options Options) (*Reader, error) {
	r := &Reader{rules: options.Rules, explain: options.Explain}
	var err error
	if r.rules == nil {
		if r.rules, err = defaultRules(); err != nil {
			return nil, err
		}
	}
	clean := slices.DeleteFunc(slices.Clone(options.Addresses), func(line string) bool { return !text.HasCJK(line) })
	if len(clean) > 0 {
		if r.addresses, err = newAddressBook(ctx, r.rules, clean); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// sheet is a card being read.
type sheet struct {
	*Rules
	addresses *addressBook
	explain   bool

	pieces []*piece
	script script
	// letterLabels says that the card has labels such as T and F.
	letterLabels bool
	// tried is the lattices' scratch space.
	tried []uint64

	vertical                 bool
	width, height            float64
	rows                     int
	smallPrint, largestPrint float64
}

// Read finds a card's fields. The error wraps ErrCard for a card that is past the limits.
func (r *Reader) Read(ctx context.Context, c Card) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	s := &sheet{Rules: r.rules, addresses: r.addresses, explain: r.explain}
	warnings, err := s.load(c)
	if err != nil {
		return Result{}, fmt.Errorf("%w: %w", ErrCard, err)
	}
	s.layOut(c)

	lines := s.pieces
	s.pieces = nil
	for _, line := range lines {
		if s.pieces = append(s.pieces, s.cutLine(line)...); len(s.pieces) > 2*MaxLines {
			return Result{}, fmt.Errorf("%w: it has more than %d separate values; give one card at a time", ErrCard, 2*MaxLines)
		}
	}
	s.unlabelLetters()
	s.joinLabels()
	s.joinFragments()
	s.cutByWording()
	s.judgeEchoes()
	s.measureType()

	s.classify()
	s.joinContinuations()
	s.checkWholeCard()
	if err := s.repair(ctx); err != nil {
		return Result{}, err
	}
	result := s.result()
	result.ID, result.Warnings = c.ID, warnings
	return result, nil
}

// load makes a piece of each line that has text.
func (s *sheet) load(c Card) (warnings []string, err error) {
	if len(c.Lines) > MaxLines {
		return nil, fmt.Errorf("it has %d lines, and a card may have %d; give one card at a time", len(c.Lines), MaxLines)
	}
	var all strings.Builder
	for i, line := range c.Lines {
		if n := utf8.RuneCountInString(line.Text); n > MaxLineLength {
			return nil, fmt.Errorf("its line %d has %d characters, and a line may have %d; give each line of print apart", i+1, n, MaxLineLength)
		}
		if len(line.Candidates) == 0 {
			line.Text = norm.NFC.String(line.Text)
		} else if n := printedLength(line.Text); n != len(line.Candidates) {
			warnings = append(warnings, fmt.Sprintf("line %d has %d characters but candidates for %d, so they were not used", i+1, n, len(line.Candidates)))
			line.Candidates = nil
		}
		if cells := trim(s.newCells(line.Text, line.Candidates), ""); len(cells) > 0 {
			s.pieces = append(s.pieces, &piece{text: asPrinted(cells), cells: cells, box: upright(line.Box), lines: []int{i}, kind: none})
			all.WriteString(line.Text + "\n")
		}
	}
	if len(s.pieces) == 0 {
		warnings = append(warnings, "the card has no lines of text")
	}
	s.script = s.scriptOf(all.String())
	return warnings, nil
}

func (s *sheet) result() Result {
	result := Result{Fields: Fields{}, Items: make([]Item, len(s.pieces))}
	for i, p := range s.pieces {
		result.Items[i] = Item{Field: fieldOf[p.kind], Text: p.text, Value: p.value, Box: p.box, Lines: p.lines, Membership: rounded(p.membership())}
		if s.explain {
			result.Items[i].Explanation = &Explanation{p.decision, s.likelihood(p.membership()), rounded(p.noise), append([]Firing{}, p.firings...)}
		}
		if p.kind == none {
			result.Unclassified = append(result.Unclassified, p.text)
		}
	}
	// A field's main value is in the card's own script, or has a label.
	rank := func(p *piece) float64 {
		if p.kind <= address {
			return truth(s.inOwnScript(p))
		}
		return truth(p.label[p.kind] > 0)
	}
	slices.SortStableFunc(s.pieces, func(p, q *piece) int { return cmp.Compare(rank(q), rank(p)) })
	for _, p := range s.pieces {
		if field := fieldOf[p.kind]; p.kind != none && p.value != "" && !slices.Contains(result.Fields[field], p.value) {
			result.Fields[field] = append(result.Fields[field], p.value)
		}
	}
	return result
}
