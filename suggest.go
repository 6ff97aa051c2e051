package ocrsearch

import (
	"context"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/search"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// maxCompletions is the most completions that one call gives.
	maxCompletions = 50
	// maxCompleted is the longest prefix that is completed, in characters.
	maxCompleted = 40
	// scriptSample is how many bytes of a page are read to tell its script.
	scriptSample = 8 << 10
	// maxRespelled bounds the terms of one query that did-you-mean looks at.
	maxRespelled = 8
)

// Complete offers ways to finish the last term of a query, commonest first. They are terms that the
// archive has, and never its misreadings. A limit of 0 is DefaultLimit.
func (a *Archive) Complete(ctx context.Context, typed string, limit int) ([]Completion, error) {
	if err := query.CheckLength(typed); err != nil {
		return nil, asSearchError(err)
	}
	if limit <= 0 {
		limit = DefaultLimit
	}
	completions := []Completion{}
	start := query.LastTerm(typed)
	if start == len(typed) {
		return completions, nil
	}
	index, err := a.searchIndex(ctx)
	if err != nil {
		return nil, err
	}
	prefix, folded := typed[start:], match.Normalise(typed[start:])
	if folded == "" || utf8.RuneCountInString(folded) > maxCompleted {
		return completions, nil
	}
	offers, err := index.Complete(ctx, folded, min(limit, maxCompletions))
	if err != nil {
		return nil, err
	}
	for _, offer := range offers {
		rest, err := a.inPatronsScript(ctx, offer, prefix, strings.TrimPrefix(offer.Text, folded))
		if err != nil {
			return nil, err
		}
		completions = append(completions, Completion{Term: prefix + rest, Query: typed + rest, Count: offer.Documents})
	}
	return completions, nil
}

// inPatronsScript writes the rest of a term as a page has it, if that page writes the prefix as it
// was typed. Many prefixes are the same in both scripts, and do not say which is wanted.
func (a *Archive) inPatronsScript(ctx context.Context, offer search.Offer, prefix, rest string) (string, error) {
	if offer.Key == 0 {
		return rest, nil
	}
	texts, err := a.store.Texts(ctx, []int64{offer.Key})
	page := texts[offer.Key].Title + texts[offer.Key].Corrected
	if page = page[:min(len(page), scriptSample)]; text.InScriptOf(text.Fold(prefix), page) != strings.ToLower(prefix) {
		page = prefix
	}
	return text.InScriptOf(rest, page), err
}

// didYouMean gives the query with its doubtful terms put right, or nothing if it has none.
// exactHits is how many documents exact search finds for it.
func (s *preparedSearch) didYouMean(ctx context.Context, typed string, exactHits int) (string, error) {
	var better strings.Builder
	done, looked := 0, 0
	for node := range s.root.SoughtTerms() {
		if looked++; looked > maxRespelled {
			break
		}
		holders := exactHits
		if node != s.root || len(s.filters.Values) > 0 || s.filters.Period != (query.Period{}) {
			holders = -1
		}
		meant, err := s.index.Respell(ctx, node.Text, holders)
		if err != nil {
			return "", err
		} else if meant != "" {
			better.WriteString(typed[done:node.Start] + meant)
			done = node.End
		}
	}
	if done == 0 {
		return "", nil
	}
	return better.String() + typed[done:], nil
}
