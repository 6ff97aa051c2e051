package ocrsearch

import "github.com/ocrsearch/ocrsearch/ocr"

// SearchResult is one page of hits, and counts over all of them.
type SearchResult struct {
	Query string `json:"query"`
	Mode  Mode   `json:"mode"`
	// Total is the number of documents found, whatever the offset and the limit.
	Total int `json:"total"`
	// Missed is how many of them exact search would not have found.
	Missed int   `json:"missed"`
	Offset int   `json:"offset"`
	Hits   []Hit `json:"hits"`
	// Variants is what was also searched for and found, commonest first.
	Variants  []VariantCount `json:"variants,omitempty"`
	Facets    []Facet        `json:"facets,omitempty"`
	Histogram *Histogram     `json:"histogram,omitempty"`
	// DidYouMean is a whole query, ready to be asked.
	DidYouMean string   `json:"did_you_mean,omitempty"`
	Notices    []Notice `json:"notices,omitempty"`
}

// Hit is one document that a search found.
type Hit struct {
	ID    string            `json:"id"`
	Title string            `json:"title,omitempty"`
	Date  string            `json:"date,omitempty"`
	Meta  map[string]string `json:"meta,omitempty"`
	Score float64           `json:"score"`
	// Probability is the chance that the document as printed answers the query.
	Probability float64 `json:"probability"`
	// Guessed says that exact search would not have found the document.
	Guessed bool `json:"guessed"`
	// Page, from 1, is where the snippet's best match stands. It is 0 when no match is in the text.
	Page    int     `json:"page,omitempty"`
	Snippet Snippet `json:"snippet"`
	// SnippetHTML is Snippet.HTML, for those who read the JSON.
	SnippetHTML string `json:"snippet_html"`
	// Corrected says that the snippet is from the corrected text.
	Corrected bool `json:"corrected,omitempty"`
	// Matches holds at most MaxHitMatches: the snippet's best, then the likeliest. Archive.Matches
	// has them all.
	Matches    []Match `json:"matches"`
	MatchCount int     `json:"match_count"`
}

// MaxHitMatches is the most matches that a Hit lists.
const MaxHitMatches = 10

// Match is one place where a term stands.
type Match struct {
	// Term is as it was typed, and Text as the document has it.
	Term string `json:"term"`
	Text string `json:"text"`
	// Variant is set on a guessed match. It is the name to give in SearchRequest.Without.
	Variant     string  `json:"variant,omitempty"`
	Probability float64 `json:"probability"`
	Reason      *Reason `json:"reason,omitempty"`

	// Field is empty for the document's text, or "title", or the name of a metadata field.
	Field string `json:"field,omitempty"`
	// Span is in the field's value, or in the text as the engine read it.
	ocr.Span
	// Corrected is the same place in the corrected text, if the document has corrections.
	Corrected *ocr.Span `json:"corrected,omitempty"`
	// Page, from 1, is where a match in the text begins.
	Page int `json:"page,omitempty"`
	// Boxes has one box for each line that the match runs over, where the layout is known.
	Boxes []PageBox `json:"boxes,omitempty"`
}

// PageBox is a rectangle on a page, in the units of that page's Width and Height.
type PageBox struct {
	// Page counts from 1.
	Page int     `json:"page"`
	Box  ocr.Box `json:"box"`
}

// Reason says why a variant was taken for the term.
type Reason struct {
	// Kind is the chief evidence: accepted (by staff), candidate (the engine offered the term),
	// confusion (the archive shows it Count times), look_alike, cluster or context.
	Kind string `json:"kind"`
	// Read stands on the page where Meant was printed. Read is empty for a lost character, and
	// Meant for an added one.
	Read  string `json:"read,omitempty"`
	Meant string `json:"meant,omitempty"`
	// Count is how often the archive shows that confusion.
	Count int `json:"count,omitempty"`
	// Text is the reason as an English sentence.
	Text string `json:"text"`
}

// VariantCount is a variant that was searched for besides a term.
type VariantCount struct {
	Term    string `json:"term"`
	Variant string `json:"variant"`
	// Count is the number of hits that hold it, were no variant switched off.
	Count int `json:"count"`
	// Probability is that of its likeliest match.
	Probability float64 `json:"probability"`
	// Off says that the request switched it off.
	Off bool `json:"off,omitempty"`
}

// Facet counts the hits by the values of one metadata field. A filter on the field itself is left
// out of its counts, so that other values can be added to the filter.
type Facet struct {
	Field  string       `json:"field"`
	Values []FacetValue `json:"values"`
	// More is the number of rarer values that are not listed.
	More int `json:"more,omitempty"`
}

// FacetValue is a value to give in SearchRequest.Filters.
type FacetValue struct {
	Value    string `json:"value"`
	Count    int    `json:"count"`
	Selected bool   `json:"selected,omitempty"`
}

// Histogram counts the hits by date.
type Histogram struct {
	// Unit is century, decade, year, month or day: the finest that gives few enough bars.
	Unit string `json:"unit"`
	// Bars run from the first date to the last with no gaps.
	Bars []DateBar `json:"bars"`
	// Undated is the number of hits with no date.
	Undated int `json:"undated,omitempty"`
}

// DateBar is a period. From and To are what to give in a SearchRequest to keep just its hits.
type DateBar struct {
	Label string `json:"label"`
	From  string `json:"from"`
	To    string `json:"to"`
	Count int    `json:"count"`
}

// Notice tells of something that changed what was searched for.
type Notice struct {
	// Code is expansion_cut (some of a term's variants were left out), unknown_field (what looked
	// like a field was searched for as text), variants_cut (not every variant found is listed) or
	// too_common (a question's commonest parts make no hit alone).
	Code    string `json:"code"`
	Value   string `json:"value,omitempty"`
	Message string `json:"message"`
}

// Completion is a term that begins with what has been typed.
type Completion struct {
	Term string `json:"term"`
	// Query is what was typed, with its last term completed.
	Query string `json:"query"`
	// Count is about how many documents hold the term.
	Count int `json:"count"`
}
