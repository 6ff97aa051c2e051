// Package ocrsearch is search for archives whose OCR is bad.
//
// An [Archive] is a folder. It keeps documents as they were imported, learns from them how they
// were misread, and finds a term together with its misreadings. What staff decide and correct is
// kept beside the OCR, never over it, and can be undone.
//
// To expand queries on a bleve index of your own, see package expansion; to mend text with no
// archive, package correction.
package ocrsearch

import (
	"errors"

	"github.com/ocrsearch/ocrsearch/internal/store"
)

// Errors to test for with errors.Is. The error returned says what happened and what to do.
var (
	// ErrNotFound: there is no such archive, document, image, account, proposal or log entry.
	ErrNotFound = store.ErrNotFound
	// ErrInvalid: the request itself is at fault.
	ErrInvalid = store.ErrInvalid
	// ErrConflict: someone else changed the same thing first. Nothing was stored.
	ErrConflict = store.ErrConflict
	// ErrDenied: a wrong password, or a session or token that is not valid.
	ErrDenied = errors.New("access denied")
	// ErrBusy: another process kept the archive for too long. The same call may succeed later.
	ErrBusy = store.ErrBusy
	// ErrReadOnly: the folder can be searched but not changed.
	ErrReadOnly = store.ErrReadOnly
	// ErrDiskFull: the change was not stored, and what was stored before is safe.
	ErrDiskFull = store.ErrDiskFull
	// ErrDamaged: the store itself is harmed, and must be restored from a backup.
	ErrDamaged = store.ErrDamaged
	// ErrNewer: a later version of ocrsearch wrote the folder. It has not been touched.
	ErrNewer = store.ErrNewer
)

type (
	// Record is an ocr.Document as imported, with its Revision, its Corrections, the Corrected
	// text, and the Stale corrections whose OCR changed in a later import.
	Record = store.Record
	// Correction replaces a Span of the OCR with a Text, and has an Author, a Time and a Reason.
	Correction = store.Correction
	// Edit says what Text a Span of a Document's OCR really reads, as seen at a Revision.
	Edit = store.Edit
	// Batch is Edits by one Author that are stored together and undone together.
	Batch = store.Batch

	// Decision gives the staff's Verdict on a Variant of a Term. It outranks mining.
	Decision = store.Decision
	// Verdict is Accepted, Rejected or Undecided.
	Verdict = store.Verdict

	// Proposal is a patron's correction, or report of a wrong hit, that waits for staff.
	Proposal = store.Proposal
	// ProposalKind is ProposedCorrection or WrongHit.
	ProposalKind = store.ProposalKind
	// ProposalStatus is ProposalWaiting, ProposalAccepted or ProposalDismissed.
	ProposalStatus = store.ProposalStatus
	// ProposalQuery selects proposals by Status, from an Offset up to a Limit.
	ProposalQuery = store.ProposalQuery

	// Action is an entry of the log. Its ID is what Undo takes, or zero if nothing changed.
	Action = store.Action
	// ActionKind says what an Action did.
	ActionKind = store.Kind
	// LogQuery selects actions by Author, Kind or Document, from an Offset up to a Limit.
	LogQuery = store.LogQuery

	// Account is the Name of a member of staff or of an API token, and when it was Created.
	Account = store.Account
	// Counts says how many documents, pages, corrections and so on an archive holds.
	Counts = store.Counts
)

// The verdicts. Undecided takes a decision back and leaves the variant to mining.
const (
	Accepted  = store.Accepted
	Rejected  = store.Rejected
	Undecided = store.Undecided
)

// The kinds of proposal, and what may become of one.
const (
	ProposedCorrection = store.ProposedCorrection
	WrongHit           = store.WrongHit

	ProposalWaiting   = store.ProposalWaiting
	ProposalAccepted  = store.ProposalAccepted
	ProposalDismissed = store.ProposalDismissed
)

// The kinds of action.
const (
	ActionImport  = store.KindImport
	ActionDelete  = store.KindDelete
	ActionPurge   = store.KindPurge
	ActionCorrect = store.KindCorrect
	ActionDecide  = store.KindDecide
	ActionDismiss = store.KindDismiss
	ActionAccount = store.KindAccount
	ActionUndo    = store.KindUndo
	ActionRedo    = store.KindRedo
)
