package ocrsearch

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ErrBadSearch matches every *SearchError under errors.Is.
var ErrBadSearch = errors.New("bad search")

// SearchError is a fault in what was asked, not in the archive.
type SearchError struct {
	// Code never changes, so that a caller can word the error in another language. It is one of
	// empty_query, query_too_long, term_too_long, too_many_terms, too_deep, too_many_filters,
	// bad_date, bad_mode, bad_sort, bad_threshold, bad_limit and bad_offset.
	Code string `json:"code"`
	// Message is in English, and says what to do.
	Message string `json:"message"`
	// Value is the part of the request at fault, if there is one.
	Value string `json:"value,omitempty"`
	// Limit is the limit that was passed, if one was.
	Limit int `json:"limit,omitempty"`
}

func (e *SearchError) Error() string { return e.Message }

// Is reports whether target is ErrBadSearch.
func (e *SearchError) Is(target error) bool { return target == ErrBadSearch }

func parseChoice[T ~string](what, name string, fallback T, choices []T) (T, error) {
	choice := T(strings.ToLower(strings.TrimSpace(name)))
	if choice == "" {
		return fallback, nil
	}
	if slices.Contains(choices, choice) {
		return choice, nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = string(c)
	}
	name = fmt.Sprintf("%.40s", name)
	message := fmt.Sprintf("there is no %s %q: choose one of %s", what, name, strings.Join(names, ", "))
	return "", &SearchError{Code: "bad_" + what, Value: name, Message: message}
}
