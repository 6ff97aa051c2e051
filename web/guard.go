package web

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/ocrsearch/ocrsearch"
)

const (
	sessionCookie = "ocrsearch_session"
	csrfField     = "csrf"
	csrfHeader    = "X-CSRF-Token"
	// formMemory is how much of a multipart form stays in memory; the rest goes to temporary files.
	formMemory = 8 << 20
)

// identify finds the account behind a token or a session. The open API has no use for one, and skips the look-up.
func (s *Server) identify(c *request) (err error) {
	if c.route.access == anyone && !c.route.page {
		return nil
	}
	if scheme, token, _ := strings.Cut(c.GetHeader("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		c.staff, err = s.archive.TokenAccount(c.ctx, strings.TrimSpace(token))
	} else if cookie, absent := c.Request.Cookie(sessionCookie); absent == nil {
		if c.staff, err = s.archive.SessionAccount(c.ctx, cookie.Value); err == nil {
			c.session = cookie.Value
		}
	}
	if errors.Is(err, ocrsearch.ErrDenied) {
		c.staff, err = "", nil
	}
	if c.staff != "" {
		c.Header("Cache-Control", "private, no-cache")
	}
	return err
}

func (s *Server) refuseStranger(c *request) error {
	if c.route.page && !c.changes() {
		return c.redirect("/login?next=" + url.QueryEscape(c.Request.URL.RequestURI()))
	}
	return fail(http.StatusUnauthorized, "unauthorized",
		"this needs a staff account: log in, or send \"Authorization: Bearer TOKEN\" with a token from `ocrsearch token`")
}

// admitChange holds a request that changes something to its size limit and to two checks against
// forgery. The browser must not say that another site sent it, which also guards the forms that
// need no account; and what a session cookie vouches for must carry that session's token.
func (s *Server) admitChange(c *request) error {
	forged := fail(http.StatusForbidden, "forged", "the request did not come from this site's own page: load the page again")
	if s.origins.Check(c.Request) != nil {
		return forged
	}
	if c.Request.ContentLength > c.route.bodyLimit {
		return tooLarge(c.route.bodyLimit)
	}
	c.Request.Body = http.MaxBytesReader(c.Writer, c.Request.Body, c.route.bodyLimit)
	if err := c.openBody(); err != nil {
		return err
	}
	if c.route.access == staffOnly && c.session != "" && !hmac.Equal([]byte(c.sentToken()), []byte(c.csrfToken())) {
		return forged
	}
	return nil
}

func (c *request) openBody() (err error) {
	switch {
	case c.route.isStreamed:
		c.parts, err = c.Request.MultipartReader()
	case c.ContentType() == "multipart/form-data":
		err = c.Request.ParseMultipartForm(formMemory)
	case c.route.page:
		err = c.Request.ParseForm()
	}
	if err != nil {
		return bodyError("the form", err)
	}
	return nil
}

// sentToken looks in the header and then in the form. A streamed form has it as its first part.
func (c *request) sentToken() string {
	if token := c.GetHeader(csrfHeader); token != "" {
		return token
	}
	if c.parts == nil {
		return c.Request.PostForm.Get(csrfField)
	}
	part, err := c.parts.NextPart()
	if err != nil || part.FormName() != csrfField {
		return ""
	}
	token, _ := io.ReadAll(io.LimitReader(part, 256)) // half a token is a wrong one
	return string(token)
}

// csrfToken is derived from the session, so that it needs no storage and outlives a restart.
func (c *request) csrfToken() string {
	if c.session == "" {
		return ""
	}
	mac := hmac.New(sha256.New, []byte(c.session))
	mac.Write([]byte(csrfField))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil))
}

// setCookie sets a cookie that scripts cannot read and other sites' forms do not carry. A negative age deletes it.
func (c *request) setCookie(name, value string, seconds int) {
	http.SetCookie(c.Writer, &http.Cookie{
		Name: name, Value: value, MaxAge: seconds, Path: c.server.options.Prefix + "/",
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: c.server.secure(c.Request),
	})
}
