package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// session is one transaction. It prepares each statement once, and checks for cancellation between
// statements: the driver would start a goroutine for each one to do the same.
type session struct {
	ctx      context.Context
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
}

func (q *session) prepare(query string) (*sql.Stmt, error) {
	if err := q.ctx.Err(); err != nil {
		return nil, err
	}
	if statement, ok := q.prepared[query]; ok {
		return statement, nil
	}
	statement, err := q.tx.Prepare(query)
	if err == nil {
		q.prepared[query] = statement
	}
	return statement, err
}

// count runs a statement and says how many rows it changed.
func (q *session) count(query string, args ...any) (int, error) {
	statement, err := q.prepare(query)
	if err != nil {
		return 0, err
	}
	result, err := statement.Exec(args...)
	if err != nil {
		return 0, err
	}
	changed, err := result.RowsAffected()
	return int(changed), err
}

func (q *session) exec(query string, args ...any) error {
	_, err := q.count(query, args...)
	return err
}

// row is one row of a result, or the error met on the way to it.
type row struct {
	row *sql.Row
	err error
}

func (q *session) row(query string, args ...any) row {
	statement, err := q.prepare(query)
	if err != nil {
		return row{err: err}
	}
	return row{row: statement.QueryRow(args...)}
}

func (r row) scan(into ...any) error {
	if r.err != nil {
		return r.err
	}
	return r.row.Scan(into...)
}

// find is scan for a row that may not be there.
func (r row) find(into ...any) (bool, error) {
	err := r.scan(into...)
	if errors.Is(err, sql.ErrNoRows) {
		return false, nil
	}
	return err == nil, err
}

// collect reads every row of a result into the fields that the function names.
func collect[T any](q *session, fields func(*T) []any, query string, args ...any) ([]T, error) {
	statement, err := q.prepare(query)
	if err != nil {
		return nil, err
	}
	rows, err := statement.Query(args...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	all := []T{}
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

// only names a value as its own single field.
func only[T any](value *T) []any { return []any{value} }

// moment reads a time stored as Unix seconds. Zero is the zero time.
type moment struct{ into *time.Time }

func (m moment) Scan(value any) error {
	if seconds, _ := value.(int64); seconds != 0 {
		*m.into = time.Unix(seconds, 0).UTC()
	}
	return nil
}

func now() time.Time { return time.Unix(time.Now().Unix(), 0).UTC() }
