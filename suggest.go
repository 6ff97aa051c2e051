package ocrsearch

import (
	"context"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const (
	// maxCompletions is the most completions that one call gives.
	maxCompletions = 50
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
	prefix := typed[start:]
	folded := text.Fold(prefix)
	terms, err := index.Complete(ctx, folded, min(limit, maxCompletions))
	for _, term := range terms {
		// What was typed stays as it was typed.
		whole := prefix + strings.TrimPrefix(term.Text, folded)
		if text.HasCJK(folded) {
			whole = prefix + index.InArchiveScript(strings.TrimPrefix(term.Text, folded), prefix)
		}
		completions = append(completions, Completion{Term: whole, Query: typed[:start] + whole, Count: term.Documents})
	}
	return completions, err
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
