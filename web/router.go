package web

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
)

const (
	apiRoot = "/api/v1"

	defaultBodyLimit = 1 << 20
	// longTimeout lets a gigabyte through a slow line.
	longTimeout = time.Hour
	// exportTimeout is shorter, as anyone may ask for an export.
	exportTimeout = 5 * time.Minute
	// answerTime is left after a time-out, to say so.
	answerTime = 5 * time.Second
)

// access says who may use a route.
type access int

const (
	anyone access = iota
	staffOnly
)

// handler answers a request, or returns the error to answer with.
type handler func(c *request) error

// route is one row of the table that the router, the tests and the OpenAPI file are all held to.
type route struct {
	method, path string
	access       access
	handle       handler
	// page is for a browser: its errors are pages, and a stranger is sent to log in.
	page      bool
	bodyLimit int64
	// timeout, if longer, replaces the server's.
	timeout time.Duration
	// isStreamed hands a multipart body to the handler unread.
	isStreamed bool
	// isProbe is answered under any load, and not logged unless it fails.
	isProbe bool
}

func (r *route) accepting(bytes int64) *route   { r.bodyLimit = bytes; return r }
func (r *route) lasting(d time.Duration) *route { r.timeout = d; return r }
func (r *route) long() *route                   { return r.lasting(longTimeout) }
func (r *route) streamed() *route               { r.isStreamed = true; return r }

// routes adds to the table.
type routes struct{ table *[]*route }

func (r routes) plain(method, path string, who access, handle handler) *route {
	added := &route{method: method, path: path, access: who, handle: handle, bodyLimit: defaultBodyLimit}
	*r.table = append(*r.table, added)
	return added
}

func (r routes) page(method, path string, who access, handle handler) *route {
	added := r.plain(method, path, who, handle)
	added.page = true
	return added
}

// api takes a path under /api/v1.
func (r routes) api(method, path string, who access, handle handler) *route {
	return r.plain(method, apiRoot+path, who, handle)
}

func (r routes) probe(path string, handle handler) {
	r.plain(http.MethodGet, path, anyone, handle).isProbe = true
}

func (s *Server) newRouter() *gin.Engine {
	router := gin.New()
	// An id may hold a slash or a plus, so paths are matched escaped and request.id unescapes them.
	router.UseEscapedPath, router.UnescapePathValues = true, false
	router.RedirectTrailingSlash = false
	router.HandleMethodNotAllowed = true
	for _, r := range s.table {
		router.Handle(r.method, r.path, s.dispatcher(r))
		if r.method == http.MethodGet {
			router.HEAD(r.path, s.dispatcher(r))
		}
	}
	router.NoRoute(s.refuser(notFound("there is no such route: %s/openapi.json lists them", apiRoot)))
	router.NoMethod(s.refuser(fail(http.StatusMethodNotAllowed, "method_not_allowed", "this route does not take that method")))
	return router
}

func (s *Server) refuser(refusal *failure) gin.HandlerFunc {
	refuse := func(*request) error { return refusal }
	onAPI := s.dispatcher(&route{method: "ANY", path: "unmatched", handle: refuse, bodyLimit: defaultBodyLimit})
	onPage := s.dispatcher(&route{method: "ANY", path: "unmatched", handle: refuse, bodyLimit: defaultBodyLimit, page: true})
	return func(g *gin.Context) {
		if strings.HasPrefix(g.Request.URL.Path, "/api/") {
			onAPI(g)
		} else {
			onPage(g)
		}
	}
}

// dispatcher wraps a route in all that every request gets: limits, guards, errors, metrics and the log.
func (s *Server) dispatcher(r *route) gin.HandlerFunc {
	return func(g *gin.Context) {
		began := time.Now()
		c := &request{Context: g, server: s, route: r, ctx: g.Request.Context()}
		g.Header("X-Content-Type-Options", "nosniff")
		err := s.run(c)
		cutShort := err != nil && g.Writer.Written()
		if err != nil && !cutShort {
			if unwritten := c.writeFailure(asFailure(err)); unwritten != nil {
				err = fmt.Errorf("%w; and in saying so: %w", err, unwritten)
				g.Status(http.StatusInternalServerError)
			}
		}
		took := time.Since(began)
		s.metrics.observe(r, g.Writer.Status(), took)
		s.log(c, took, err, cutShort)
		if cutShort {
			panic(http.ErrAbortHandler) // so that half a download does not pass for the whole
		}
	}
}

func (s *Server) run(c *request) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	r := c.route
	if !r.isProbe {
		select {
		case s.slots <- struct{}{}:
			defer func() { <-s.slots }()
		default:
			return unavailable("overloaded", "the server has too many requests under way: try again in a moment")
		}
	}
	timeout := max(s.options.Timeout, r.timeout)
	var cancel context.CancelFunc
	c.ctx, cancel = context.WithTimeout(c.ctx, timeout)
	defer cancel()
	defer c.removeUploads()
	if err := s.identify(c); err != nil {
		return err
	}
	if r.access == staffOnly && c.staff == "" {
		return s.refuseStranger(c)
	}
	if timeout > s.options.Timeout {
		// A writer that has no deadlines, as in a test, has none to move.
		control := http.NewResponseController(c.Writer)
		_ = control.SetReadDeadline(time.Now().Add(timeout))
		_ = control.SetWriteDeadline(time.Now().Add(timeout + answerTime))
	}
	if c.changes() {
		if err := s.admitChange(c); err != nil {
			return err
		}
	} else if r.access == anyone && !r.page && c.GetHeader("Origin") != "" {
		c.Header("Access-Control-Allow-Origin", "*")
	}
	return r.handle(c)
}

// log leaves out the query and the client's address: what a patron looks for is the patron's own affair.
func (s *Server) log(c *request, took time.Duration, err error, cutShort bool) {
	status, level := c.Writer.Status(), slog.LevelInfo
	switch {
	case status == http.StatusServiceUnavailable || cutShort:
		level = slog.LevelWarn
	case status >= http.StatusInternalServerError:
		level = slog.LevelError
	case c.route.isProbe:
		level = slog.LevelDebug
	}
	if !s.options.Logger.Enabled(c.ctx, level) {
		return
	}
	attributes := append(make([]slog.Attr, 0, 8),
		slog.String("method", c.Request.Method), slog.String("route", c.route.path), slog.Int("status", status),
		slog.Int("bytes", max(0, c.Writer.Size())), slog.Float64("ms", float64(took.Microseconds())/1000))
	if c.staff != "" {
		attributes = append(attributes, slog.String("staff", c.staff))
	}
	if err != nil && level >= slog.LevelWarn {
		attributes = append(attributes, slog.String("error", err.Error()))
	} else if err != nil {
		attributes = append(attributes, slog.String("code", asFailure(err).Code))
	}
	s.options.Logger.LogAttrs(c.ctx, level, "request", attributes...)
}
