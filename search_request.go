package ocrsearch

// Mode says how far a search goes past the term as it was typed.
type Mode string

// Each mode finds what the one before it does, and more.
const (
	// ModeExact finds the folded term.
	ModeExact Mode = "exact"
	// ModeClusters also finds the variants that were mined or that staff added.
	ModeClusters Mode = "clusters"
	// ModeBalanced also finds text that is more likely than not a misreading of the term.
	ModeBalanced Mode = "balanced"
	// ModeBroad is ModeBalanced with a lower threshold.
	ModeBroad Mode = "broad"
)

// Modes lists the modes from the narrowest to the widest.
func Modes() []Mode { return []Mode{ModeExact, ModeClusters, ModeBalanced, ModeBroad} }

// ParseMode reads a mode's name in any letter case. The empty name is ModeBalanced.
func ParseMode(name string) (Mode, error) { return parseChoice("mode", name, ModeBalanced, Modes()) }

// Sort is the order of the hits. Ties go to the better hit, and then to the lower id.
type Sort string

// Documents that lack the date or the title to sort by come last.
const (
	SortRelevance Sort = "relevance"
	SortOldest    Sort = "oldest"
	SortNewest    Sort = "newest"
	SortTitle     Sort = "title"
	// SortDoubt puts the least certain hits first, for checking them.
	SortDoubt Sort = "doubt"
)

// Sorts lists the orders.
func Sorts() []Sort { return []Sort{SortRelevance, SortOldest, SortNewest, SortTitle, SortDoubt} }

// ParseSort reads an order's name in any letter case. The empty name is SortRelevance.
func ParseSort(name string) (Sort, error) { return parseChoice("sort", name, SortRelevance, Sorts()) }

const (
	// DefaultLimit is the number of hits that a request with no Limit gets.
	DefaultLimit = 10
	// MaxLimit is the most hits that one request gets. Offset reaches the rest.
	MaxLimit = 10_000
)

// SearchRequest is one search. Only Query is needed.
type SearchRequest struct {
	// Query is in the query language of docs/searching.md. It may be empty when From, To or
	// Filters is set.
	Query string `json:"query"`
	// Literal takes the whole of Query as one phrase.
	Literal bool `json:"literal,omitempty"`
	// Ranked takes Query as a question in ordinary language: any of its words may match.
	Ranked bool `json:"ranked,omitempty"`

	Mode Mode `json:"mode,omitempty"`
	// Threshold, in (0, 1], replaces the probability at which ModeBalanced or ModeBroad cuts.
	Threshold float64 `json:"threshold,omitempty"`
	// Without switches variants off. They are still listed in the result.
	Without []string `json:"without,omitempty"`

	// From and To keep the documents dated within them. Both ends count, and either may be a year,
	// a month or a day.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Filters keeps the documents that have, for each metadata field, one of the listed values.
	Filters map[string][]string `json:"filters,omitempty"`

	Sort   Sort `json:"sort,omitempty"`
	Offset int  `json:"offset,omitempty"`
	Limit  int  `json:"limit,omitempty"`
	// CountOnly leaves the hits out.
	CountOnly bool `json:"count_only,omitempty"`

	// Facets counts the hits by the values of their metadata: for FacetFields, or else for the
	// fields whose values recur.
	Facets      bool     `json:"facets,omitempty"`
	FacetFields []string `json:"facet_fields,omitempty"`
	// Histogram counts the hits by date.
	Histogram bool `json:"histogram,omitempty"`
	// DidYouMean looks for a better query when this one seems mistyped or copied from bad OCR.
	DidYouMean bool `json:"did_you_mean,omitempty"`
}
