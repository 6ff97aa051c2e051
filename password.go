package ocrsearch

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"github.com/ocrsearch/ocrsearch/internal/store"
)

const (
	minPasswordLength = 8
	maxPasswordLength = 256
	// hashesAtOnce bounds the memory that a flood of log-ins can take.
	hashesAtOnce = 2
)

// passwordHash is Argon2id. A stored one carries its own costs, so they can rise later.
type passwordHash struct {
	kibibytes, passes uint32
	threads           uint8
	salt, key         []byte
}

func newPasswordHash() passwordHash {
	h := passwordHash{kibibytes: 19 << 10, passes: 2, threads: 1, salt: make([]byte, 16), key: make([]byte, 32)}
	_, _ = rand.Read(h.salt) // it never fails
	return h
}

const costsFormat = "m=%d,t=%d,p=%d"

func (h passwordHash) String() string {
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=%d$"+costsFormat+"$%s$%s", argon2.Version, h.kibibytes, h.passes, h.threads, encode(h.salt), encode(h.key))
}

func parsePasswordHash(s string) (h passwordHash, ok bool) {
	parts := strings.Split(s, "$")
	if len(parts) != 6 || parts[1] != "argon2id" {
		return h, false
	}
	_, costsErr := fmt.Sscanf(parts[3], costsFormat, &h.kibibytes, &h.passes, &h.threads)
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[4])
	key, keyErr := base64.RawStdEncoding.DecodeString(parts[5])
	h.salt, h.key = salt, key
	return h, costsErr == nil && saltErr == nil && keyErr == nil && h.passes > 0 && h.threads > 0 && len(key) >= 16
}

// derive normalises first: an input method may give full-width letters on one day and not the next.
func (a *Archive) derive(ctx context.Context, h passwordHash, password string) ([]byte, error) {
	select {
	case a.hashing <- struct{}{}:
		defer func() { <-a.hashing }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	return argon2.IDKey(norm.NFKC.Bytes([]byte(password)), h.salt, h.passes, h.kibibytes, h.threads, uint32(len(h.key))), nil
}

func (a *Archive) hashPassword(ctx context.Context, password string) (_ string, err error) {
	if n := utf8.RuneCountInString(password); n < minPasswordLength || n > maxPasswordLength {
		return "", store.Errorf(ErrInvalid, "a password has %d to %d characters, and this one has %d", minPasswordLength, maxPasswordLength, n)
	}
	h := newPasswordHash()
	h.key, err = a.derive(ctx, h, password)
	return h.String(), err
}

// checkPassword does the same work when there is no hash, so its time tells nobody who has an account.
func (a *Archive) checkPassword(ctx context.Context, stored, password string) (bool, error) {
	h, ok := parsePasswordHash(stored)
	if !ok {
		h = newPasswordHash()
	}
	key, err := a.derive(ctx, h, password)
	return ok && subtle.ConstantTimeCompare(key, h.key) == 1, err
}
