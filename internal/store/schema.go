package store

import (
	"context"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// applicationID marks the database's header as ours: "OCRS".
const applicationID = 0x4f435253

var (
	//go:embed schema1.sql
	schema1 string
	//go:embed schema2.sql
	schema2 string
)

// migrations[n] takes a database from version n to n+1. A released one is never edited.
var migrations = []string{schema1, schema2}

// Version is the version of the schema that this build writes.
func Version() int { return len(migrations) }

// HeaderSize is how much of a file IsHeader needs.
const HeaderSize = 100

const sqliteMagic = "SQLite format 3\x00"

// IsHeader reports whether a file that starts so is a store, of any version.
func IsHeader(header []byte) bool {
	return len(header) >= HeaderSize && string(header[:len(sqliteMagic)]) == sqliteMagic && binary.BigEndian.Uint32(header[68:]) == applicationID
}

// checkHeader refuses another program's file, or a newer version's, without opening it as a
// database: merely opening one can fold a write-ahead log into it.
func checkHeader(path string) error {
	if _, err := os.Stat(path + "-shm"); err == nil {
		// It may be open in this process, where closing any handle on the file would drop
		// SQLite's locks. migrate makes the same checks through SQLite.
		return nil
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var header [HeaderSize]byte
	if n, _ := io.ReadFull(file, header[:]); n == 0 {
		return nil
	} else if n < len(header) || string(header[:len(sqliteMagic)]) != sqliteMagic {
		return damaged(path, "it is not a database")
	}
	return checkVersion(path, int(binary.BigEndian.Uint32(header[68:])), int(binary.BigEndian.Uint32(header[60:])), Version())
}

func checkVersion(path string, application, version, known int) error {
	if application != applicationID && (application != 0 || version != 0) {
		return Errorf(ErrInvalid, "%s is another program's database; name another folder", path)
	}
	if version > known {
		return fmt.Errorf("%s: %w (format %d; this one reads up to %d); nothing was changed: upgrade ocrsearch", path, ErrNewer, version, known)
	}
	return nil
}

func (s *Store) version(q *session, known int) (version int, err error) {
	var application, tables int
	err = q.row(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).scan(&application, &version, &tables)
	if err != nil {
		return 0, err
	}
	if application == 0 && tables > 0 {
		application = -1
	}
	return version, checkVersion(s.path, application, version, known)
}

// migrate brings the database up to date in one transaction, so a crash leaves the old version.
func (s *Store) migrate(ctx context.Context, steps []string) error {
	version, err := get(ctx, s, func(q *session) (int, error) { return s.version(q, len(steps)) })
	if err != nil {
		return err
	}
	if s.writer == nil {
		if version < len(steps) {
			return Errorf(ErrReadOnly, "%s is read-only and in the older format %d; copy the folder to where it can be written", s.path, version)
		}
		return nil
	}
	// A copy made by CopyTo has no write-ahead log, so this is not only for new databases.
	err = whenFree(ctx, func() error {
		_, err := s.writer.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		return err
	})
	if err != nil || version == len(steps) {
		return err
	}
	return s.write(ctx, func(q *session) error {
		// Another process may have been quicker.
		version, err := s.version(q, len(steps))
		if err != nil {
			return err
		}
		for _, step := range steps[version:] {
			if _, err := q.tx.Exec(step); err != nil {
				return err
			}
		}
		_, err = q.tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(steps)))
		return err
	})
}
