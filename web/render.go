package web

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/web/internal/i18n"
)

const (
	languageCookie = "ocrsearch_language"
	yearInSeconds  = 365 * 24 * 60 * 60

	contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; " +
		"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

// frame is what every template gets. Page is the page's own view.
type frame struct {
	Site, Title string
	Language    string
	Languages   []link
	Staff, CSRF string
	// Here is the page's own path, for a form to come back to.
	Here string
	// Desk is the staff's navigation, on their pages.
	Desk   []link
	Notice *notice
	Page   any
}

// link is a path of the site, without the prefix.
type link struct {
	Text, Path string
	Current    bool
	Language   string
}

// notice says what the last form did, and which action would undo it.
type notice struct {
	Text   string
	Action int64
}

// language is the one asked for in the URL, or else chosen before, or else preferred by the browser.
func (c *request) language() i18n.Language {
	chosen, _ := c.Cookie(languageCookie)
	for _, wish := range []string{c.Query("lang"), chosen, c.GetHeader("Accept-Language")} {
		if language, ok := i18n.Choose(wish); ok {
			return language
		}
	}
	return i18n.English
}

// say gives a message in the reader's language. A test holds the keys in the code to the catalogue.
func (c *request) say(key string, args ...any) string {
	message, err := c.server.site.messages.Say(c.language(), key, args...)
	if err != nil {
		return key
	}
	return message
}

// render answers with templates/NAME.html inside the layout.
func (c *request) render(status int, name, title string, page any) error {
	language := c.language()
	parse := c.server.site.pages[pageKey{name, language}]
	if parse == nil {
		return fmt.Errorf("there is no template %s", name)
	}
	parsed, err := parse()
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := parsed.Execute(&body, c.newFrame(language, title, page)); err != nil {
		return err
	}
	if _, asked := i18n.Choose(c.Query("lang")); asked {
		c.setCookie(languageCookie, language.Tag(), yearInSeconds)
	}
	c.Header("Content-Security-Policy", contentSecurityPolicy)
	c.Header("Referrer-Policy", "same-origin")
	c.Header("Content-Language", language.Tag())
	c.Header("Vary", "Accept-Language, Cookie")
	return c.send(status, "text/html; charset=utf-8", body.Bytes())
}

func (c *request) newFrame(language i18n.Language, title string, page any) frame {
	here := c.here()
	if c.changes() { // a form's target may have no page of its own
		here = parseAddress(localPath(c.Request.PostForm.Get("back"), "/"))
	}
	f := frame{
		Site: cmp.Or(c.server.options.Title, "ocrsearch"), Title: title, Language: language.Tag(),
		Staff: c.staff, CSRF: c.csrfToken(), Here: here.String(), Page: page,
	}
	for _, other := range i18n.Languages() {
		f.Languages = append(f.Languages, link{other.Name(), here.with("lang", other.Tag()).String(), other == language, other.Tag()})
	}
	if c.route.access == staffOnly && c.staff != "" {
		f.Desk = c.desk()
	}
	if key := "done." + c.Query("done"); c.server.site.messages.Has(key) {
		count, _ := strconv.Atoi(c.Query("count"))
		action, _ := strconv.ParseInt(c.Query("action"), 10, 64)
		f.Notice = &notice{c.say(key, count), action}
	}
	return f
}

func (c *request) desk() []link {
	var links []link
	for _, name := range []string{"dashboard", "variants", "confusions", "editor", "proposals", "cards", "upload", "evaluation", "log"} {
		path := "/staff/" + name
		current := strings.HasPrefix(c.route.path, path)
		if name == "dashboard" {
			path, current = "/staff", c.route.path == "/staff"
		}
		if slices.ContainsFunc(c.server.table, func(r *route) bool { return r.path == path }) {
			links = append(links, link{Text: c.say("desk." + name), Path: path, Current: current})
		}
	}
	return links
}

// done ends a form of staff's: it goes back to the form's page, which shows the message done.KEY
// with a button to undo the action.
func (c *request) done(key string, action ocrsearch.Action) error {
	if action.ID == 0 {
		key = "nothing"
	}
	back := parseAddress(localPath(c.PostForm("back"), "/staff")).with("done", key).with("count", strconv.Itoa(action.Count))
	if action.Undoable() {
		back = back.with("action", strconv.FormatInt(action.ID, 10))
	}
	return c.redirect(back.String())
}

// tabs link to the page with each of the values for a parameter. Their messages are NAME.VALUE.
func tabs[T ~string](c *request, name string, current T, values ...T) []link {
	var links []link
	for _, value := range values {
		path := c.here().without("page").with(name, string(value)).String()
		links = append(links, link{Text: c.say(name + "." + string(value)), Path: path, Current: value == current})
	}
	return links
}
