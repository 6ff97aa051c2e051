package store

import "context"

// Counts says how much an archive holds.
type Counts struct {
	Documents int `json:"documents"`
	Pages     int `json:"pages"`
	Images    int `json:"images"`
	// Characters leaves out white space.
	Characters         int64 `json:"characters"`
	Corrections        int   `json:"corrections"`
	CorrectedDocuments int   `json:"corrected_documents"`
	StaleCorrections   int   `json:"stale_corrections"`
	AcceptedVariants   int   `json:"accepted_variants"`
	RejectedVariants   int   `json:"rejected_variants"`
	WaitingProposals   int   `json:"waiting_proposals"`
	Accounts           int   `json:"accounts"`
	Tokens             int   `json:"tokens"`
	// CleanLines is the number of different lines of clean text.
	CleanLines int `json:"clean_lines"`
}

// Counts counts what the store holds.
func (s *Store) Counts(ctx context.Context) (Counts, error) {
	return get(ctx, s, func(q *session) (c Counts, err error) {
		err = q.row(`SELECT count(*), coalesce(sum(pages), 0), coalesce(sum(images), 0), coalesce(sum(characters), 0),
			coalesce(sum(corrections), 0), count(*) FILTER (WHERE corrections > 0), coalesce(sum(stale), 0),
			(SELECT count(*)`+decisionsInForce+` AND verdict = 'accepted'),
			(SELECT count(*)`+decisionsInForce+` AND verdict = 'rejected'),
			(SELECT count(*)`+proposalRows+` WHERE status = 'waiting'),
			(SELECT count(*) FROM accounts), (SELECT count(*) FROM tokens), (SELECT count(*) FROM clean_text)
			FROM documents WHERE deleted = 0`).scan(
			&c.Documents, &c.Pages, &c.Images, &c.Characters, &c.Corrections, &c.CorrectedDocuments, &c.StaleCorrections,
			&c.AcceptedVariants, &c.RejectedVariants, &c.WaitingProposals, &c.Accounts, &c.Tokens, &c.CleanLines)
		return c, err
	})
}
