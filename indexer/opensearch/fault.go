package opensearch

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
)

// passing is a failure that may be gone at the next attempt.
type passing struct {
	error
	after time.Duration // how long the server asked to be left alone
}

func (p passing) Unwrap() error { return p.error }

// fault is OpenSearch's account of an error.
type fault struct {
	Type      string  `json:"type"`
	Reason    string  `json:"reason"`
	Index     string  `json:"index"`
	RootCause []fault `json:"root_cause"`
	CausedBy  *fault  `json:"caused_by"`
	Shards    []struct {
		Reason fault `json:"reason"`
	} `json:"failed_shards"`
}

// chain lists a fault and all its causes.
func (f *fault) chain() []*fault {
	if f == nil {
		return nil
	}
	all := append([]*fault{f}, f.CausedBy.chain()...)
	for i := range f.RootCause {
		all = append(all, f.RootCause[i].chain()...)
	}
	for i := range f.Shards {
		all = append(all, f.Shards[i].Reason.chain()...)
	}
	return all
}

// is reports whether the fault or one of its causes has one of the types.
func (f *fault) is(types ...string) bool {
	return slices.ContainsFunc(f.chain(), func(cause *fault) bool { return slices.Contains(types, cause.Type) })
}

func (f *fault) Error() string {
	var parts []string
	for _, cause := range f.chain() {
		if part := strings.TrimSuffix(fmt.Sprintf("%s: %.300s", cause.Type, cause.Reason), ": "); !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts[:min(3, len(parts))], ": ")
}

func (f *fault) tooManyClauses() bool { return f.is("too_many_clauses", "too_many_nested_clauses") }

// classify says whether a fault with this status is worth another attempt, or what to do about it.
func (f *fault) classify(status int) error {
	switch {
	case status == http.StatusUnauthorized:
		return fmt.Errorf("%w; check OCRSEARCH_ENGINE_USER and OCRSEARCH_ENGINE_PASSWORD", f)
	case status == http.StatusForbidden && !f.is("cluster_block_exception"):
		return fmt.Errorf("%w; the user needs full access to the archive's indexes", f)
	case f.tooManyClauses():
		return f
	case status == http.StatusTooManyRequests, status >= http.StatusInternalServerError,
		// A shard went away under a search, as when a rebuild removes the old index.
		f.Type == "search_phase_execution_exception" && status != http.StatusBadRequest:
		return passing{error: f}
	}
	return f
}

// shardReport tells how many shards took part in an answer.
type shardReport struct {
	Total, Successful, Failed int
	Failures                  []struct{ Reason fault }
}

func (s shardReport) failure() error {
	err := fmt.Errorf("only %d of %d shards answered", s.Successful, s.Total)
	if len(s.Failures) > 0 {
		err = fmt.Errorf("%w: %w", err, &s.Failures[0].Reason)
	}
	return passing{error: err}
}
