package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/ocrsearch/ocrsearch"
)

const (
	jsonType = "application/json; charset=utf-8"
	csvType  = "text/csv; charset=utf-8"
)

// request is one request, and what is known of who sent it.
type request struct {
	*gin.Context
	server *Server
	route  *route
	// ctx ends at the route's time-out. Pass it on, not the request.
	ctx context.Context
	// staff is the account behind the cookie or the token, or empty.
	staff string
	// session is the cookie's secret, when that is how staff is known.
	session string
	// parts is the body of a streamed route.
	parts *multipart.Reader
}

func (c *request) changes() bool {
	method := c.Request.Method
	return method != http.MethodGet && method != http.MethodHead && method != http.MethodOptions
}

// id is the route's :id.
func (c *request) id() string {
	id, err := url.PathUnescape(c.Param("id"))
	if err != nil {
		return c.Param("id")
	}
	return id
}

// serial is the route's :id as a number.
func (c *request) serial() (int64, error) {
	id, err := strconv.ParseInt(c.Param("id"), 10, 64)
	if err != nil {
		return 0, notFound("%.40q is not a number", c.Param("id"))
	}
	return id, nil
}

// numbers reads whole numbers from a query or a form, and keeps the first fault.
type numbers struct {
	values url.Values
	err    error
}

func (n *numbers) get(name string, fallback, least, most int) int {
	text := strings.TrimSpace(n.values.Get(name))
	if text == "" {
		return fallback
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < least || value > most {
		if n.err == nil {
			n.err = invalid("%s is %.40q: give a whole number from %d to %d", name, text, least, most)
		}
		return fallback
	}
	return value
}

const (
	maxNumber = 1<<31 - 1
	// maxPage keeps a page's offset within maxNumber.
	maxPage      = 1_000_000
	defaultLimit = 50
	maxLimit     = 1000
)

// window reads the offset and the limit of a list on the API.
func (c *request) window() (offset, limit int, err error) {
	n := numbers{values: c.Request.URL.Query()}
	offset, limit = n.get("offset", 0, 0, maxNumber), n.get("limit", defaultLimit, 1, maxLimit)
	return offset, limit, n.err
}

// pageNumber reads which page of a list a browser asks for.
func (c *request) pageNumber() (int, error) {
	n := numbers{values: c.Request.URL.Query()}
	page := n.get("page", 1, 1, maxPage)
	return page, n.err
}

// decode reads a JSON body. An unknown key is refused, as a misspelt one would be lost in silence.
func (c *request) decode(into any) error {
	decoder := json.NewDecoder(c.Request.Body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return bodyError("the JSON body", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return invalid("the body has more after its JSON value: send one value")
	}
	return nil
}

func (c *request) json(status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return c.send(status, jsonType, append(body, '\n'))
}

func (c *request) send(status int, mediaType string, body []byte) error {
	header := c.Writer.Header()
	header["Content-Type"] = []string{mediaType}
	header["Content-Length"] = []string{strconv.Itoa(len(body))}
	c.Writer.WriteHeader(status)
	_, err := c.Writer.Write(body)
	return err
}

// attach makes the answer a download.
func (c *request) attach(name, mediaType string) {
	c.Header("Content-Type", mediaType)
	c.Header("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// redirect sends the browser to a path of the site.
func (c *request) redirect(path string) error {
	c.Header("Location", c.server.options.Prefix+path)
	c.Status(http.StatusSeeOther)
	return nil
}

// localPath is path if it is one of this site's, and fallback otherwise.
func localPath(path, fallback string) string {
	address, err := url.Parse(path)
	if err != nil || !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") || strings.Contains(path, `\`) || address.Host != "" {
		return fallback
	}
	return path
}

// removeUploads deletes what parsing a form put on disk. net/http does so only for the request
// that it made, and behind a prefix the handlers have a copy.
func (c *request) removeUploads() {
	if form := c.Request.MultipartForm; form != nil {
		_ = form.RemoveAll()
	}
}

// list answers {"total": N, NAME: [...]}, the shape of every list on the API.
func (c *request) list(total int, name string, items any) error {
	body, err := json.Marshal(items)
	if err != nil {
		return err
	}
	return c.send(http.StatusOK, jsonType, fmt.Appendf(nil, "{\"total\":%d,%q:%s}\n", total, name, body))
}

// acted answers a change on the API with its entry in the log.
func (c *request) acted(action ocrsearch.Action, err error) error {
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, action)
}

// formText undoes the CR LF that a browser makes of every line end.
func formText(value string) string { return strings.ReplaceAll(value, "\r\n", "\n") }
