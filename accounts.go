package ocrsearch

import (
	"context"
	"crypto/rand"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ocrsearch/ocrsearch/internal/store"
)

// SessionLife is how long a log-in lasts.
const SessionLife = 12 * time.Hour

const (
	maxNameLength = 64
	// tokenPrefix lets people and secret scanners tell what a leaked token is.
	tokenPrefix = "ocrs_"
)

func plainName(name string) string { return norm.NFC.String(strings.TrimSpace(name)) }

func checkName(name string) error {
	allowed := func(r rune) bool {
		return unicode.In(r, unicode.L, unicode.M, unicode.N) || strings.ContainsRune(" .-_@'", r)
	}
	if name == "" || utf8.RuneCountInString(name) > maxNameLength || strings.ContainsFunc(name, func(r rune) bool { return !allowed(r) }) {
		return store.Errorf(ErrInvalid, "a name has 1 to %d letters, digits, spaces or . - _ @ ', and %.80q has not", maxNameLength, name)
	}
	return nil
}

// AddAccount makes a staff account. Only a hash of the password is kept.
func (a *Archive) AddAccount(ctx context.Context, author, name, password string) error {
	name = plainName(name)
	if err := checkName(name); err != nil {
		return err
	}
	hash, err := a.hashPassword(ctx, password)
	if err != nil {
		return err
	}
	return a.store.AddAccount(ctx, author, name, hash)
}

// SetPassword gives an account a new password, and ends its sessions.
func (a *Archive) SetPassword(ctx context.Context, author, name, password string) error {
	hash, err := a.hashPassword(ctx, password)
	if err != nil {
		return err
	}
	return a.store.SetPassword(ctx, author, plainName(name), hash)
}

// RemoveAccount removes an account and ends its sessions. Its work stays, under its name.
func (a *Archive) RemoveAccount(ctx context.Context, author, name string) error {
	return a.store.RemoveAccount(ctx, author, plainName(name))
}

// Accounts lists the staff accounts.
func (a *Archive) Accounts(ctx context.Context) ([]Account, error) { return a.store.Accounts(ctx) }

// Session is a log-in. Its secret is given out once, and only a hash of it is kept.
type Session struct {
	Account string
	Secret  string
	Expires time.Time
}

// LogIn checks a password and starts a session. A wrong name and a wrong password both give
// ErrDenied, in the same time.
func (a *Archive) LogIn(ctx context.Context, name, password string) (Session, error) {
	name = plainName(name)
	hash, err := a.store.Password(ctx, name)
	if err != nil {
		return Session{}, err
	}
	right, err := a.checkPassword(ctx, hash, password)
	session := Session{Secret: rand.Text(), Expires: time.Now().Add(SessionLife)}
	if right {
		session.Account, err = a.store.StartSession(ctx, name, hash, session.Secret, session.Expires)
	}
	if _, err := known(session.Account, err, "wrong name or password"); err != nil {
		return Session{}, err
	}
	return session, nil
}

// SessionAccount names the account that a session's secret belongs to, or fails with ErrDenied.
func (a *Archive) SessionAccount(ctx context.Context, secret string) (string, error) {
	name, err := a.store.SessionAccount(ctx, secret)
	return known(name, err, "the session has ended; log in again")
}

// LogOut ends a session.
func (a *Archive) LogOut(ctx context.Context, secret string) error {
	return a.store.EndSession(ctx, secret)
}

// NewToken makes an API token for a script, and returns its secret. That cannot be shown again.
func (a *Archive) NewToken(ctx context.Context, author, name string) (string, error) {
	name = plainName(name)
	if err := checkName(name); err != nil {
		return "", err
	}
	secret := tokenPrefix + rand.Text()
	if err := a.store.AddToken(ctx, author, name, secret); err != nil {
		return "", err
	}
	return secret, nil
}

// RevokeToken removes an API token by its name.
func (a *Archive) RevokeToken(ctx context.Context, author, name string) error {
	return a.store.RevokeToken(ctx, author, plainName(name))
}

// Tokens lists the API tokens.
func (a *Archive) Tokens(ctx context.Context) ([]Account, error) { return a.store.Tokens(ctx) }

// TokenAccount gives the author that a token's changes are logged under, "token:NAME", which no
// member of staff can be called. An unknown secret fails with ErrDenied.
func (a *Archive) TokenAccount(ctx context.Context, secret string) (string, error) {
	name, err := a.store.TokenName(ctx, secret)
	if name, err = known(name, err, "the token is unknown or has been revoked"); err != nil {
		return "", err
	}
	return "token:" + name, nil
}

func known(name string, err error, refusal string) (string, error) {
	if err == nil && name == "" {
		err = store.Errorf(ErrDenied, "%s", refusal)
	}
	return name, err
}
