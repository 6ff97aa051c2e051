package store

import (
	"context"
	"crypto/sha256"
	"time"
)

// Account is a member of staff, or an API token.
type Account struct {
	Name    string    `json:"name"`
	Created time.Time `json:"created"`
}

func (a *Account) fields() []any { return []any{&a.Name, moment{&a.Created}} }

// Secrets are long and random, so a quick hash is enough to make a stolen database useless.
func hashSecret(secret string) []byte {
	hash := sha256.Sum256([]byte(secret))
	return hash[:]
}

// manage runs a statement on accounts or tokens and logs it. Changing no row is the given failure.
func (s *Store) manage(ctx context.Context, author, summary string, failure error, statement string, args ...any) error {
	_, err := s.act(ctx, author, KindAccount, func(q *session, action *Action) (err error) {
		action.Summary = summary
		if action.Count, err = q.count(statement, args...); err == nil && action.Count == 0 {
			return failure
		}
		return err
	})
	return err
}

// AddAccount stores an account with the hash of its password.
func (s *Store) AddAccount(ctx context.Context, author, name, password string) error {
	return s.manage(ctx, author, "added the account "+name, Errorf(ErrConflict, "there is an account %q already", name),
		`INSERT OR IGNORE INTO accounts VALUES (?, ?, ?)`, name, password, now().Unix())
}

// SetPassword replaces the hash of a password. A trigger ends the account's sessions.
func (s *Store) SetPassword(ctx context.Context, author, name, password string) error {
	return s.manage(ctx, author, "set the password of "+name, notFound("account", name),
		`UPDATE accounts SET password = ? WHERE name = ?`, password, name)
}

// RemoveAccount removes an account and its sessions. Its entries in the log stay.
func (s *Store) RemoveAccount(ctx context.Context, author, name string) error {
	return s.manage(ctx, author, "removed the account "+name, notFound("account", name), `DELETE FROM accounts WHERE name = ?`, name)
}

// Accounts lists the accounts by name.
func (s *Store) Accounts(ctx context.Context) ([]Account, error) {
	return get(ctx, s, func(q *session) ([]Account, error) {
		return collect(q, (*Account).fields, `SELECT name, created FROM accounts ORDER BY name`)
	})
}

// Password gives the hash of an account's password, or "" if there is no such account.
func (s *Store) Password(ctx context.Context, name string) (string, error) {
	return s.lookUp(ctx, `SELECT password FROM accounts WHERE name = ?`, name)
}

func (s *Store) lookUp(ctx context.Context, query string, args ...any) (string, error) {
	return get(ctx, s, func(q *session) (value string, err error) {
		_, err = q.row(query, args...).find(&value)
		return value, err
	})
}

// StartSession stores a session, if the account still has the password hash that was checked.
// It gives the account's name as it was registered, or "".
func (s *Store) StartSession(ctx context.Context, name, password, secret string, expires time.Time) (account string, err error) {
	err = s.write(ctx, func(q *session) error {
		if err := q.exec(`DELETE FROM sessions WHERE expires <= ?`, now().Unix()); err != nil {
			return err
		}
		_, err := q.row(`INSERT INTO sessions SELECT ?, name, ? FROM accounts WHERE name = ? AND password = ? RETURNING account`,
			hashSecret(secret), expires.Unix(), name, password).find(&account)
		return err
	})
	return account, err
}

// SessionAccount gives the account of a session that has not ended, or "".
func (s *Store) SessionAccount(ctx context.Context, secret string) (string, error) {
	return s.lookUp(ctx, `SELECT account FROM sessions WHERE hash = ? AND expires > ?`, hashSecret(secret), now().Unix())
}

// EndSession forgets a session.
func (s *Store) EndSession(ctx context.Context, secret string) error {
	return s.write(ctx, func(q *session) error { return q.exec(`DELETE FROM sessions WHERE hash = ?`, hashSecret(secret)) })
}

// AddToken stores an API token.
func (s *Store) AddToken(ctx context.Context, author, name, secret string) error {
	return s.manage(ctx, author, "added the token "+name, Errorf(ErrConflict, "there is a token %q already; revoke it, or choose another name", name),
		`INSERT OR IGNORE INTO tokens VALUES (?, ?, ?)`, name, hashSecret(secret), now().Unix())
}

// RevokeToken removes an API token.
func (s *Store) RevokeToken(ctx context.Context, author, name string) error {
	return s.manage(ctx, author, "revoked the token "+name, notFound("token", name), `DELETE FROM tokens WHERE name = ?`, name)
}

// Tokens lists the API tokens by name.
func (s *Store) Tokens(ctx context.Context) ([]Account, error) {
	return get(ctx, s, func(q *session) ([]Account, error) {
		return collect(q, (*Account).fields, `SELECT name, created FROM tokens ORDER BY name`)
	})
}

// TokenName gives the name of the token with this secret, or "".
func (s *Store) TokenName(ctx context.Context, secret string) (string, error) {
	return s.lookUp(ctx, `SELECT name FROM tokens WHERE hash = ?`, hashSecret(secret))
}
