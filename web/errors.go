package web

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"os"
	"strconv"
	"syscall"
	"time"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/web/internal/scan"
)

// statusGone is nginx's status for a client that left. It is logged and counted, and no one receives it.
const statusGone = 499

// failure is the one shape of an error: JSON on the API, and a page elsewhere.
type failure struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	Value   string `json:"value,omitempty"`
	Limit   int    `json:"limit,omitempty"`

	status int
	retry  time.Duration
}

func (f *failure) Error() string { return f.Message }

func fail(status int, code, format string, args ...any) *failure {
	return &failure{status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

func invalid(format string, args ...any) *failure {
	return fail(http.StatusBadRequest, "invalid", format, args...)
}

func notFound(format string, args ...any) *failure {
	return fail(http.StatusNotFound, "not_found", format, args...)
}

func errNoFile() error {
	return fail(http.StatusBadRequest, "no_file", "the form has no file: choose at least one")
}

func unavailable(code, message string) *failure {
	return &failure{status: http.StatusServiceUnavailable, Code: code, Message: message, retry: 2 * time.Second}
}

func tooOften(wait time.Duration) *failure {
	return &failure{status: http.StatusTooManyRequests, Code: "too_often", Message: "too many tries: wait a little and try again", retry: wait}
}

func tooLarge(limit int64) *failure {
	return &failure{
		status: http.StatusRequestEntityTooLarge, Code: "too_large", Limit: int(limit),
		Message: fmt.Sprintf("the request is larger than the %d bytes that this route takes: send less at a time", limit),
	}
}

// asFailure says what a client may know of an error. The text of an unforeseen one goes only to the log.
func asFailure(err error) *failure {
	if known, ok := errors.AsType[*failure](err); ok {
		return known
	}
	if bad, ok := errors.AsType[*ocrsearch.SearchError](err); ok {
		return &failure{status: http.StatusBadRequest, Code: bad.Code, Message: bad.Message, Value: bad.Value, Limit: bad.Limit}
	}
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return tooLarge(large.Limit)
	}
	switch {
	case errors.Is(err, context.Canceled):
		return fail(statusGone, "cancelled", "the request was cancelled")
	case errors.Is(err, context.DeadlineExceeded):
		return unavailable("timeout", "the request took too long: try again, or ask for less")
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fail(http.StatusRequestTimeout, "timeout", "the request took too long to arrive")
	case errors.Is(err, ocrsearch.ErrNotFound):
		return notFound("%v", err)
	case errors.Is(err, ocrsearch.ErrInvalid), errors.Is(err, scan.ErrTooLarge):
		return invalid("%v", err)
	case errors.Is(err, ocrsearch.ErrConflict):
		return fail(http.StatusConflict, "conflict", "%v", err)
	case errors.Is(err, ocrsearch.ErrDenied):
		return fail(http.StatusUnauthorized, "unauthorized", "%v", err)
	case errors.Is(err, ocrsearch.ErrBusy):
		return unavailable("busy", "the archive is busy with another change: try again in a moment")
	case errors.Is(err, ocrsearch.ErrDiskFull), errors.Is(err, syscall.ENOSPC):
		return fail(http.StatusInsufficientStorage, "disk_full", "the server's disk is full, so the change was not stored; what was stored before is safe")
	case errors.Is(err, ocrsearch.ErrReadOnly):
		return fail(http.StatusForbidden, "read_only", "the archive cannot be written to, so nothing was changed")
	}
	return fail(http.StatusInternalServerError, "internal", "something went wrong in the server; its log has the cause")
}

// bodyError names what could not be read, unless a limit on size or time is the cause.
func bodyError(what string, err error) error {
	if _, large := errors.AsType[*http.MaxBytesError](err); large || errors.Is(err, os.ErrDeadlineExceeded) {
		return err
	}
	return invalid("%s cannot be read: %v", what, err)
}

// failureView is a failure in the reader's language. Detail is in English.
type failureView struct {
	Text, Detail string
	// Back says that a form failed, whose page can be gone back to.
	Back bool
}

func (c *request) explain(f *failure) *failureView {
	if f.retry > 0 {
		c.Header("Retry-After", strconv.Itoa(int(math.Ceil(f.retry.Seconds()))))
	}
	key := "error." + f.Code
	if !c.server.site.messages.Has(key) {
		key = "error.invalid"
	}
	view := &failureView{Text: c.say(key, f.Value, f.Limit)}
	if key == "error.invalid" || key == "error.conflict" {
		view.Detail = f.Message
	}
	return view
}

// refusal explains an error on the page whose form met it, so that what was typed is not lost. It
// gives nil for a fault of the server's own, which the handler should return.
func (c *request) refusal(err error) (status int, view *failureView) {
	f := asFailure(err)
	if f.status == http.StatusInternalServerError {
		return f.status, nil
	}
	return f.status, c.explain(f)
}

func (c *request) writeFailure(f *failure) error {
	for _, header := range []string{"Content-Disposition", "ETag"} {
		c.Writer.Header().Del(header)
	}
	c.Header("Cache-Control", "no-store")
	view := c.explain(f)
	if c.route.page {
		view.Back = c.Request.PostForm.Has("back")
		return c.render(f.status, "error", view.Text, view)
	}
	if f.status == http.StatusUnauthorized {
		c.Header("WWW-Authenticate", "Bearer")
	}
	return c.json(f.status, struct {
		Error *failure `json:"error"`
	}{f})
}
