package store

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// The errors that callers can test for. The root package describes them.
var (
	ErrNotFound = errors.New("not found")
	ErrConflict = errors.New("conflict")
	ErrInvalid  = errors.New("invalid")
	ErrBusy     = errors.New("the archive is in use")
	ErrReadOnly = errors.New("the archive is read-only")
	ErrDiskFull = errors.New("the disk is full")
	ErrDamaged  = errors.New("the archive is damaged")
	ErrNewer    = errors.New("the archive was written by a newer version of ocrsearch")
)

// Errorf makes an error of a kind, with a message that does not repeat the kind's own.
func Errorf(kind error, format string, args ...any) error {
	return kindError{fmt.Errorf(format, args...), kind}
}

type kindError struct {
	error
	kind error
}

func (e kindError) Unwrap() []error { return []error{e.error, e.kind} }

func primaryCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	return codes.SQLITE_OK
}

func isBusy(err error) bool { return primaryCode(err) == codes.SQLITE_BUSY }

// explain turns SQLite's failures into errors that name the file and say what to do.
func explain(path string, err error) error {
	switch code := primaryCode(err); {
	case code == codes.SQLITE_BUSY:
		return fmt.Errorf("%s: %w: another command has been writing for %v; try again when it has finished", path, ErrBusy, writePatience)
	case code == codes.SQLITE_FULL:
		return fmt.Errorf("%s: %w; what was stored before is safe: free some space and run the command again", path, ErrDiskFull)
	case code == codes.SQLITE_READONLY, err == ErrReadOnly:
		return fmt.Errorf("%s: %w; to change it, get permission to write to its folder and files", path, ErrReadOnly)
	case code == codes.SQLITE_CORRUPT, code == codes.SQLITE_NOTADB:
		return damaged(path, err.Error())
	case code == codes.SQLITE_IOERR:
		return fmt.Errorf("%s: %v; what was stored before is safe: see whether the disk is full or failing, then run the command again", path, err)
	case code == codes.SQLITE_CANTOPEN:
		return fmt.Errorf("%s: %v; check the permissions of its folder and the free space on its disk", path, err)
	}
	return err
}

func damaged(where, cause string) error {
	return fmt.Errorf("%s: %w (%s); keep a copy of the folder, and bring back a backup with 'ocrsearch restore'", where, ErrDamaged, cause)
}
