package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/search"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// textsAtOnce bounds the memory that a long list of hits takes while it is made.
const textsAtOnce = 100

// showHits fetches the hits' documents from the store. One deleted since the scan is left out.
func (a *Archive) showHits(ctx context.Context, plan *search.Plan, found []*search.Hit) ([]Hit, error) {
	hits := make([]Hit, 0, len(found))
	for chunk := range slices.Chunk(found, textsAtOnce) {
		keys := make([]int64, len(chunk))
		for i, hit := range chunk {
			keys[i] = hit.Key
		}
		texts, err := a.store.Texts(ctx, keys)
		if err != nil {
			return nil, err
		}
		for _, hit := range chunk {
			stored, exists := texts[hit.Key]
			if !exists {
				continue
			}
			shown, err := a.showHit(ctx, plan, hit, stored)
			if err == nil {
				hits = append(hits, shown)
			} else if !errors.Is(err, ErrNotFound) {
				return nil, err
			}
		}
	}
	return hits, nil
}

func (a *Archive) showHit(ctx context.Context, plan *search.Plan, hit *search.Hit, stored store.Text) (_ Hit, err error) {
	record := &Record{Document: ocr.Document{ID: stored.ID, Title: stored.Title, Date: stored.Date, Meta: stored.Meta, Text: stored.Text}, Corrected: stored.Corrected}
	var places []matchPlace
	current := false
	if len(hit.Found) > 0 && !stored.Layout && stored.Corrected == stored.Text {
		// Plain text needs no second look at the store.
		places, current = placeMatches(record, hit.Found, hit.Saw)
	}
	if !current && len(plan.Terms) > 0 {
		if record, err = a.store.Record(ctx, hit.Key); err != nil {
			return Hit{}, err
		}
		if places, current = placeMatches(record, hit.Found, hit.Saw); !current || len(hit.Found) == 0 {
			places, _ = placeMatches(record, plan.Examine(ctx, record.Document, record.Corrected), nil)
		}
	}
	shown := Hit{ID: record.ID, Title: record.Title, Date: record.Date, Meta: record.Meta,
		Score: rounded(hit.Score), Probability: rounded(hit.Probability), Guessed: hit.Guessed, MatchCount: len(places)}
	passage := choosePassage(record, places)
	shown.Snippet, shown.Corrected = passage.snippet(), passage.corrected
	shown.SnippetHTML = shown.Snippet.HTML()

	// The match that the snippet is built around leads; the rest follow by probability.
	if passage.lead >= 0 {
		lead := places[passage.lead]
		copy(places[1:], places[:passage.lead])
		places[0] = lead
	}
	slices.SortStableFunc(places[min(1, passage.lead+1):], func(a, b matchPlace) int { return cmp.Compare(b.Probability, a.Probability) })
	if shown.Matches, err = describeMatches(ctx, record, places[:min(len(places), MaxHitMatches)]); passage.lead >= 0 {
		shown.Page = shown.Matches[0].Page
	}
	return shown, err
}
