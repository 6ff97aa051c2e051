package web

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/web/internal/i18n"
)

// address is a path of the site with its query. Its methods return changed copies.
type address struct {
	path  string
	query url.Values
}

func parseAddress(local string) address {
	path, query, _ := strings.Cut(local, "?")
	values, _ := url.ParseQuery(query) // what cannot be read is left out
	return address{path, values}
}

// here is the address asked for, less what belongs to this one visit.
func (c *request) here() address {
	return address{localPath(c.Request.URL.EscapedPath(), "/"), c.Request.URL.Query()}.without("lang", "done", "count", "action")
}

func (a address) String() string {
	if len(a.query) == 0 {
		return a.path
	}
	return a.path + "?" + a.query.Encode()
}

func (a address) at(path string) address { return address{path, a.query} }

func (a address) without(names ...string) address {
	query := url.Values{}
	maps.Copy(query, a.query)
	for _, name := range names {
		delete(query, name)
	}
	return address{a.path, query}
}

func (a address) with(name string, values ...string) address {
	a = a.without(name)
	if len(values) > 0 && values[0] != "" {
		a.query[name] = values
	}
	return a
}

// toggled adds a value of a repeated parameter, or takes it away if it is there.
func (a address) toggled(name, value string) address {
	values := slices.Clone(a.query[name])
	if i := slices.Index(values, value); i >= 0 {
		return a.with(name, slices.Delete(values, i, i+1)...)
	}
	return a.with(name, append(values, value)...)
}

// pager links the pages of a list. A link with no path is a gap.
type pager struct {
	Previous, Next string
	Pages          []link
}

func newPager(here address, page, total, size int) *pager {
	last := (total + size - 1) / size
	if last <= 1 && page == 1 {
		return nil
	}
	to := func(n int) string {
		if n <= 1 {
			return here.without("page").String()
		}
		return here.with("page", strconv.Itoa(n)).String()
	}
	p := &pager{}
	if page > 1 {
		p.Previous = to(min(page-1, last))
	}
	if page < last {
		p.Next = to(page + 1)
	}
	shown := 0
	for _, n := range []int{1, page - 1, page, page + 1, last} {
		if n <= shown || n > last {
			continue
		}
		if n > shown+1 {
			p.Pages = append(p.Pages, link{})
		}
		p.Pages = append(p.Pages, link{Text: i18n.Format(n), Path: to(n), Current: n == page})
		shown = n
	}
	return p
}
