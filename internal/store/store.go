// Package store keeps the truth of an archive in SQLite: documents as imported, and everything
// that staff have done. The index and the model are derived from it and can be made again.
//
// Several processes may hold one store. A write is a single transaction, on disk when it returns.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	_ "modernc.org/sqlite" // registers the driver
)

const (
	// writePatience is how long a write waits for another process's to finish.
	writePatience = time.Minute
	// SQLite keeps no queue of writers. They try every writePoll, and a write that took longer than
	// longWrite leaves a gap of several polls, so that an import does not shut staff out.
	writePoll = 2 * time.Millisecond
	longWrite = 50 * time.Millisecond
)

// Store is an open database. Its methods may be called from several goroutines.
type Store struct {
	path    string
	readers *sql.DB
	writer  *sql.DB // nil when the store is read-only
	// turn is held for a write. It guards freeAt, before which the next may not start.
	turn   chan struct{}
	freeAt time.Time

	// Every search runs these two.
	selectPulse *sql.Stmt
	selectTexts *sql.Stmt
}

// Open opens the database at path, making or migrating it if need be. One from a newer version
// is refused before anything is written.
func Open(ctx context.Context, path string, readOnly bool) (_ *Store, err error) {
	if path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	s := &Store{path: path, turn: make(chan struct{}, 1)}
	defer func() {
		if err != nil {
			_ = s.Close()
			err = s.explain(err)
		}
	}()
	if err := checkHeader(path); err != nil {
		return nil, err
	}
	reading := url.Values{"_pragma": {"busy_timeout(10000)", "query_only(1)"}}
	if readOnly {
		reading.Set("mode", "ro")
		if _, err := os.Stat(path + "-wal"); err != nil {
			// Nobody has it open, and SQLite could not make its shared files here.
			reading.Set("immutable", "1")
		}
	} else {
		// A write waits in short steps, so that it can be cancelled: see whenFree.
		writing := url.Values{"_txlock": {"immediate"}, "_pragma": {
			"busy_timeout(3)", "synchronous(FULL)", "foreign_keys(1)",
			"cache_size(-16384)", "journal_size_limit(16777216)",
		}}
		if s.writer, err = sql.Open("sqlite", address(path, writing)); err != nil {
			return nil, err
		}
		s.writer.SetMaxOpenConns(1)
	}
	if s.readers, err = sql.Open("sqlite", address(path, reading)); err != nil {
		return nil, err
	}
	// Open connections have no limit: one who holds a snapshot may need a second.
	s.readers.SetMaxIdleConns(max(16, 2*runtime.GOMAXPROCS(0)))
	if err := s.migrate(ctx, migrations); err != nil {
		return nil, err
	}
	if s.selectPulse, err = s.readers.PrepareContext(ctx, selectPulse); err != nil {
		return nil, err
	}
	if s.selectTexts, err = s.readers.PrepareContext(ctx, selectTexts); err != nil {
		return nil, err
	}
	return s, nil
}

func address(path string, query url.Values) string {
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // a Windows drive
	}
	return (&url.URL{Scheme: "file", Path: path, RawQuery: query.Encode()}).String()
}

// Close releases the database.
func (s *Store) Close() error {
	var errs []error
	// The writer goes last: the last connection folds the write-ahead log into the database.
	for _, db := range []*sql.DB{s.readers, s.writer} {
		if db != nil {
			errs = append(errs, db.Close())
		}
	}
	return errors.Join(errs...)
}

// CopyTo writes one moment of the database to a new file, while others read and write.
func (s *Store) CopyTo(ctx context.Context, path string) error {
	connection, err := s.readers.Conn(ctx)
	if err != nil {
		return s.explain(err)
	}
	defer func() { _ = connection.Close() }()
	// SQLite counts VACUUM INTO as a write, though it changes nothing here.
	if _, err := connection.ExecContext(ctx, "PRAGMA query_only = 0"); err != nil {
		return s.explain(err)
	}
	defer func() { _, _ = connection.ExecContext(context.WithoutCancel(ctx), "PRAGMA query_only = 1") }()
	_, err = connection.ExecContext(ctx, "VACUUM INTO ?", path)
	return explain(path, err)
}

// whenFree tries until the database is not locked by another writer, or patience runs out.
func whenFree(ctx context.Context, try func() error) error {
	deadline := time.Now().Add(writePatience)
	for {
		err := try()
		if !isBusy(err) || time.Now().After(deadline) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(writePoll):
		}
	}
}

// write runs change in a transaction, and commits it unless change fails.
func (s *Store) write(ctx context.Context, change func(*session) error) error {
	if s.writer == nil {
		return s.explain(ErrReadOnly)
	}
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	time.Sleep(time.Until(s.freeAt))
	var tx *sql.Tx
	err := whenFree(ctx, func() (err error) {
		tx, err = s.writer.BeginTx(context.WithoutCancel(ctx), nil)
		return err
	})
	if err != nil {
		return s.explain(err)
	}
	began := time.Now()
	if err = s.run(ctx, tx, change); time.Since(began) > longWrite {
		s.freeAt = time.Now().Add(4 * writePoll)
	}
	return err
}

// read runs look on one moment of the database.
func (s *Store) read(ctx context.Context, look func(*session) error) error {
	tx, err := s.readers.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return s.explain(err)
	}
	return s.run(ctx, tx, look)
}

func (s *Store) run(ctx context.Context, tx *sql.Tx, work func(*session) error) error {
	defer func() { _ = tx.Rollback() }()
	if err := work(&session{ctx: ctx, tx: tx, prepared: map[string]*sql.Stmt{}}); err != nil {
		return s.explain(err)
	}
	return s.explain(tx.Commit())
}

// get is read for a look that has a result.
func get[T any](ctx context.Context, s *Store, look func(*session) (T, error)) (result T, err error) {
	err = s.read(ctx, func(q *session) (err error) {
		result, err = look(q)
		return err
	})
	return result, err
}

func (s *Store) explain(err error) error { return explain(s.path, err) }

func notFound(what string, name any) error {
	return fmt.Errorf("%s %#v: %w", what, name, ErrNotFound)
}
