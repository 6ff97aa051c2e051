package card

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// addressBook is the Viterbi corrector, with what tells whether an address is one that it can know.
type addressBook struct {
	corrector *correction.Corrector
	script    script
	// regions has the listed regions that the clean addresses name.
	regions map[*word]bool
}

func newAddressBook(ctx context.Context, rules *Rules, clean []string) (*addressBook, error) {
	corrector, err := correction.New(ctx, correction.Corpus{Clean: clean}, correction.Options{Method: correction.Viterbi, Profile: correction.Address})
	if err != nil {
		return nil, err
	}
	book := &addressBook{corrector, rules.scriptOf(strings.Join(clean[:min(len(clean), 200)], "\n")), map[*word]bool{}}
	words := &rules.words.chinese
	if book.script == japanese {
		words = &rules.words.japanese
	}
	for _, line := range clean {
		keys := []rune(strings.Map(fold, line))
		for i, key := range keys[:min(len(keys), 12)] {
			for _, held := range words.holding[key] {
				if w := held.word; w.role == region && held.at == 0 && slices.Equal(w.keys, keys[i:min(i+len(w.keys), len(keys))]) {
					book.regions[w] = true
				}
			}
		}
	}
	return book, nil
}

// guessesAllowed is how many characters that the engine never offered the corrector may put into an
// address, or -1 if it must keep off. A model of Taipei's streets would turn a Kaohsiung address into
// one of Taipei, so the less sure it is where the address lies, the less the corrector may change.
func (b *addressBook) guessesAllowed(s *sheet, l *lattice) int {
	if b == nil || (b.script == japanese) != (s.script == japanese) {
		return -1
	}
	// The cheapest reading of a region near the start, among those that the book has and has not.
	known, foreign := math.Inf(1), math.Inf(1)
	first := max(slices.IndexFunc(l.cells, isCJK), 0)
	for _, e := range slices.Concat(l.starting[first:min(first+4, len(l.cells))]...) {
		if e.role() == region && b.regions[e.word] {
			known = min(known, e.mending)
		} else if e.role() == region && e.from == first {
			foreign = min(foreign, e.mending)
		}
	}
	switch {
	case known == 0:
		return 5
	case foreign == 0, math.IsInf(known, 1) && b.script != s.script:
		return -1
	case known <= foreign && !math.IsInf(known, 1):
		return 4
	}
	return 1
}

// correct gives an address as Viterbi corrects it, or nothing if the book cannot know the address.
func (b *addressBook) correct(ctx context.Context, s *sheet, cells []cell, l *lattice) (string, error) {
	allowed := b.guessesAllowed(s, l)
	if allowed < 0 {
		return "", nil
	}
	document := ocr.Document{Text: asRead(cells)}
	if slices.ContainsFunc(cells, func(c cell) bool { return c.candidates != "" }) {
		for _, c := range cells {
			if c.r != ' ' {
				document.Candidates = append(document.Candidates, string(c.r)+strings.Replace(c.candidates, string(c.printed), "", 1))
			}
		}
	}
	corrected, err := b.corrector.Correct(ctx, document)
	if err != nil {
		return "", err
	}
	for _, r := range corrected.Text {
		key := fold(r)
		if !slices.ContainsFunc(cells, func(c cell) bool { _, offered := c.offers(key); return offered }) {
			allowed--
		}
	}
	if allowed < 0 || s.losesCounter(cells, corrected.Text) {
		return "", nil
	}
	return corrected.Text, nil
}

// losesCounter reports whether a correction drops a word such as the 樓 of 5樓 that the engine was
// sure of. A list with no floors in it would do so.
func (s *sheet) losesCounter(cells []cell, corrected string) bool {
	counts := func(key rune) bool { return s.words.roles[string(key)]&afterNumber != 0 }
	folded := strings.Map(fold, corrected)
	for i, c := range cells[1:] {
		if isDigit(cells[i].r) && counts(c.key) && !strings.ContainsRune(folded, c.key) &&
			!slices.ContainsFunc(c.others, func(o option) bool { return o.key != c.key && counts(o.key) }) {
			return true
		}
	}
	return false
}
