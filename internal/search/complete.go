package search

// CJK text has no spaces to say where a term ends, so a prefix is completed from what follows it on
// some pages that have it. A continuation is a term if it ends on a word of the lexicon, or if
// several pages have it with different characters on both sides, as they would a name.

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	completionPages = 300
	// placesAPage bounds the work on a long document.
	placesAPage = 20
	// maxContinuation is in characters.
	maxContinuation = 6
	// A continuation needs this many pages if it is several words, and this many if it is none.
	minPhrasePages, minNamePages = 2, 3
)

// Offer is a folded term that the archive has.
type Offer struct {
	Text      string
	Documents int
	// Key is that of a document that has it, or 0 for a Latin word.
	Key int64
}

// Complete gives the commonest terms that begin with a folded prefix, but no misreadings.
func (x Index) Complete(ctx context.Context, prefix string, limit int) (offers []Offer, err error) {
	if last, _ := utf8.DecodeLastRuneInString(prefix); text.IsCJK(last) {
		return x.completeCharacters(ctx, prefix, limit)
	}
	var last text.Word
	for last = range text.Words(prefix) {
	}
	for _, word := range x.Model.Latin().Complete(last.Text, limit+1) {
		offer := Offer{Text: prefix[:last.Start] + word.Text}
		// The model may still count documents that have been deleted.
		if offer.Documents, err = x.holders(ctx, offer.Text); err != nil {
			return nil, err
		} else if offer.Documents > 0 && offer.Text != prefix && !x.isAcceptedVariant(offer.Text, offers) {
			offers = append(offers, offer)
		}
	}
	return commonest(offers, limit), nil
}

func commonest(offers []Offer, limit int) []Offer {
	slices.SortFunc(offers, func(a, b Offer) int {
		return cmp.Or(b.Documents-a.Documents, len(a.Text)-len(b.Text), strings.Compare(a.Text, b.Text))
	})
	return offers[:min(limit, len(offers))]
}

func (x Index) isAcceptedVariant(variant string, of []Offer) bool {
	return slices.ContainsFunc(of, func(term Offer) bool {
		accepted, _ := x.verdict(term.Text, variant)
		return accepted
	})
}

// continuation is a prefix with some of what follows it.
type continuation struct {
	Offer
	// places counts where it stands, and cutting those where its last character begins a word.
	places, cutting int
	before, after   map[rune]int
}

func (x Index) completeCharacters(ctx context.Context, prefix string, limit int) (offers []Offer, err error) {
	found, err := x.continuations(ctx, prefix)
	if err != nil {
		return nil, err
	}
	pages, err := x.holders(ctx, prefix)
	if err != nil {
		return nil, err
	}
	var terms []Offer
	for _, c := range found {
		if c.isTerm(prefix) {
			terms = append(terms, c.Offer)
		}
	}
	for _, term := range commonest(terms, 3*limit) {
		if len(offers) == limit {
			break
		}
		if pages > completionPages {
			// Only some pages were read. The index's count is of pages with the term's pairs, so may be too high.
			most, err := x.holders(ctx, term.Text)
			if err != nil {
				return nil, err
			}
			term.Documents = min(most, 2*term.Documents*pages/completionPages)
		}
		meant, err := x.Respell(ctx, term.Text, term.Documents)
		if err != nil {
			return nil, err
		} else if meant == "" && !x.isAcceptedVariant(term.Text, terms) {
			offers = append(offers, term)
		}
	}
	return commonest(offers, limit), nil
}

func (x Index) continuations(ctx context.Context, prefix string) (map[string]*continuation, error) {
	term, err := match.Compile(ctx, nil, prefix, match.Options{Mode: match.Exact})
	if err != nil {
		return nil, err
	}
	found := map[string]*continuation{}
	var b body
	return found, x.Engine.First(ctx, term.Probe(), completionPages, func(key int64, data []byte) error {
		if err := b.parse(data); err != nil {
			return err
		}
		for _, page := range []string{b.title, cmp.Or(b.corrected.Text, b.original.Text)} {
			matches := term.Find(match.Page{Text: page}).Matches
			for _, m := range matches[:min(len(matches), placesAPage)] {
				noteContinuations(found, key, prefix, page[:m.Start], page[m.End:])
			}
		}
		return nil
	})
}

func noteContinuations(found map[string]*continuation, key int64, prefix, lead, rest string) {
	before, _ := utf8.DecodeLastRuneInString(lead)
	for range maxContinuation {
		r, size := utf8.DecodeRuneInString(rest)
		if !text.IsCJK(r) {
			return
		}
		prefix, rest = prefix+string(r), rest[size:]
		c := found[prefix]
		if c == nil {
			c = &continuation{Offer: Offer{Text: prefix}, before: map[rune]int{}, after: map[rune]int{}}
			found[prefix] = c
		}
		if c.places++; c.Key != key {
			c.Documents, c.Key = c.Documents+1, key
		}
		if after, _ := utf8.DecodeRuneInString(rest); text.IsCJK(after) {
			if c.after[after]++; isWord(string([]rune{r, after})) {
				c.cutting++
			}
		}
		if text.IsCJK(before) {
			c.before[before]++
		}
	}
}

func (c *continuation) isTerm(prefix string) bool {
	next, bound := c.usual(c.after)
	longer := c.Text + string(next)
	switch {
	case lexicon.ChineseProbability(c.Text) > 10*minWord:
		return true
	case bound && (isWord(longer) || endsOnWord(longer, len(prefix))):
		return false
	case isWord(c.Text):
		return true
	case c.Documents < minPhrasePages || 2*c.cutting > c.places:
		return false
	case endsOnWord(c.Text, len(prefix)):
		return true
	}
	_, led := c.usual(c.before)
	first, _ := utf8.DecodeRuneInString(c.Text[len(prefix):])
	last, _ := utf8.DecodeLastRuneInString(c.Text)
	return c.Documents >= minNamePages && !led && !bound && !isGrammar(first) && !isGrammar(last) && !isWord(c.Text[len(prefix):])
}

// usual gives the character that stands on one side at two places in three, if there is one.
func (c *continuation) usual(beside map[rune]int) (rune, bool) {
	for r, count := range beside {
		if count > 1 && 3*count >= 2*c.places {
			return r, true
		}
	}
	return 0, false
}

// minWord is the probability below which the lexicon's entries are as often fragments as words.
const minWord = 1e-7

func isWord(s string) bool {
	return utf8.RuneCountInString(s) > 1 && lexicon.ChineseProbability(s) > minWord
}

// endsOnWord reports whether a term is two words, or a prefix of some length and then a word.
func endsOnWord(term string, typed int) bool {
	for at := range term {
		if isWord(term[at:]) && (isWord(term[:at]) || at <= typed && utf8.RuneCountInString(term[:at]) > 1) {
			return true
		}
	}
	return false
}

// isGrammar picks out the characters that are among the commonest words by themselves (的, 在, 和).
func isGrammar(r rune) bool { return lexicon.ChineseProbability(string(r)) > 1e-3 }
