package ocrsearch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// newReason words the matcher's evidence, with each character written as the query or the page has it.
func newReason(evidence match.Reason, term, read string) *Reason {
	r := &Reason{Kind: "context"}
	var chief match.Edit
	var clauses []string
	for i, edit := range evidence.Edits {
		edit.Meant, edit.Read = text.InScriptOf(edit.Meant, term), text.InScriptOf(edit.Read, read)
		if i == 0 || edit.Count > chief.Count || edit.Count == chief.Count && edit.LookAlike && !chief.LookAlike {
			chief = edit
		}
		if clause := wordEdit(edit); !slices.Contains(clauses, clause) {
			clauses = append(clauses, clause)
		}
	}
	r.Read, r.Meant, r.Count = chief.Read, chief.Meant, chief.Count
	switch {
	case evidence.Source == match.Accepted:
		r.Kind, clauses = "accepted", []string{"staff accepted this variant"}
	case evidence.Source == match.Offered:
		r.Kind, clauses = "candidate", []string{"the OCR engine gave " + term + " among its other readings"}
	case chief.Count > 1:
		r.Kind = "confusion"
	case chief.LookAlike:
		r.Kind = "look_alike"
	case evidence.Source == match.Clustered:
		r.Kind, clauses = "cluster", append(clauses, "this variant is rarer than the term in this archive")
	default:
		clauses = append(clauses, "the passage reads better with "+term)
	}
	r.Text = strings.Join(clauses, "; ")
	return r
}

func wordEdit(e match.Edit) string {
	name := func(s string) string {
		if s == " " {
			return "a mark or space"
		}
		return s
	}
	read, meant := name(e.Read), name(e.Meant)
	switch {
	case read == "":
		return meant + " seems to be lost"
	case meant == "":
		return read + " seems to be added"
	case e.Count > 1:
		return fmt.Sprintf("%s is read for %s %d times in this archive", read, meant, e.Count)
	case e.LookAlike:
		return read + " looks like " + meant
	}
	return read + " stands for " + meant
}
