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
	tried  []uint64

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

// repair gives each classified piece its value.
func (s *sheet) repair(ctx context.Context) (err error) {
	// Where nothing else on the card needed mending, the engine is believed more in the name.
	caution := 2.5
	for _, p := range s.pieces {
		if p.kind > name && p.kind < address && slices.ContainsFunc(p.wording.phrases[p.kind].edges, func(e edge) bool { return e.mending > 0 }) ||
			p.labelled && p.label.best() < 1 || s.script == traditional && slices.ContainsFunc(p.cells, func(c cell) bool { return s.inScript(c, 0) != c.r }) {
			caution = 0
		}
	}
	for _, p := range s.pieces {
		switch w := &p.wording; {
		case p.kind == none:
			p.value = p.text
		case p.kind >= phone && p.kind <= mobile && p.number > 0:
		case w.lattice == nil:
			if p.kind == name {
				w.tokens = slices.DeleteFunc(w.tokens, func(t token) bool { return t.roles&(phraseRoles|region) != 0 && t.roles&(given|surname) == 0 })
			}
			p.value = strings.Trim(writeTokens(p.cells, w.tokens), cutMarks+" ")
		case p.kind == address:
			if p.value, err = s.repairAddress(ctx, p); err != nil {
				return err
			}
		default:
			p.value = s.repairPhrase(p, caution)
		}
	}
	s.repairWebAddresses()
	return nil
}

// repairPhrase writes a piece's reading as its field, unless the words themselves speak against that
// reading and the field was given for a label or for the layout.
func (s *sheet) repairPhrase(p *piece, caution float64) string {
	l := p.wording.lattice
	path := pathTo(l.bodies(0, 0, 0), 0, len(l.cells))
	if p.kind < address {
		reading := p.wording.phrases[p.kind]
		if p.kind == name {
			reading = l.readName(0, len(l.cells), s.script == japanese, caution)
		}
		if reading.edges != nil && (p.kind == name || reading.cost < path[len(path)-1].cost+2) {
			path = reading.edges
		}
	}
	value := s.write(p.cells, l, path)
	if p.kind == name && s.script != japanese {
		return strings.ReplaceAll(value, " ", "")
	}
	return strings.Join(strings.Fields(value), " ")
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
