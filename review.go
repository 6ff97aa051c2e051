package ocrsearch

import "context"

// Correct lays a batch of edits over the OCR, as one action. Search then covers both texts.
//
// An edit whose Revision is no longer its document's fails the batch with ErrConflict, unless the
// batch is Automatic. Edits that change nothing are not counted.
func (a *Archive) Correct(ctx context.Context, batch Batch) (Action, error) {
	action, err := a.store.Correct(ctx, batch)
	return a.publish(ctx, action, err)
}

// StaleDocuments lists the ids of the documents whose Record has Stale corrections.
func (a *Archive) StaleDocuments(ctx context.Context) ([]string, error) {
	return a.store.StaleDocuments(ctx)
}

// DismissStale says that staff have seen to these documents' stale corrections. They are kept but
// no longer listed, and apply again if the old text comes back.
func (a *Archive) DismissStale(ctx context.Context, author string, ids ...string) (Action, error) {
	action, err := a.store.DismissStale(ctx, author, ids)
	return a.publish(ctx, action, err)
}

// Propose keeps a patron's proposal for staff to look at, and returns it with its ID.
func (a *Archive) Propose(ctx context.Context, proposal Proposal) (Proposal, error) {
	return a.store.Propose(ctx, proposal)
}

// Proposals lists proposals, oldest first, with the number that the query selects in all.
func (a *Archive) Proposals(ctx context.Context, query ProposalQuery) (proposals []Proposal, total int, err error) {
	return a.store.Proposals(ctx, query)
}

// AcceptProposal makes the proposed correction, or rejects the variant that gave the wrong hit.
// It fails with ErrConflict rather than overwrite a correction made after the proposal.
func (a *Archive) AcceptProposal(ctx context.Context, author string, id int64) (Action, error) {
	action, err := a.store.AcceptProposal(ctx, author, id)
	return a.publish(ctx, action, err)
}

// DismissProposals sets waiting proposals aside, as one action.
func (a *Archive) DismissProposals(ctx context.Context, author string, ids ...int64) (Action, error) {
	return a.store.DismissProposals(ctx, author, ids)
}

// Log lists who did what, newest first, with the number that the query selects in all.
func (a *Archive) Log(ctx context.Context, query LogQuery) (actions []Action, total int, err error) {
	return a.store.Log(ctx, query)
}

// Undo takes back a batch of corrections or decisions, a dismissal or a deletion, however long ago
// it was; later work stands. Undoing an undo does the action again.
func (a *Archive) Undo(ctx context.Context, author string, id int64) (Action, error) {
	action, err := a.store.Undo(ctx, author, id)
	return a.publish(ctx, action, err)
}
