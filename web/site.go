package web

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"html/template"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/ocrsearch/ocrsearch/web/internal/i18n"
)

//go:embed templates static messages openapi
var embedded embed.FS

// site is the embedded files, ready to use.
type site struct {
	prefix   string
	messages i18n.Catalogue
	assets   map[string]asset
	// pages are parsed on first use, so that a server that only answers the API starts at once.
	pages map[pageKey]func() (*template.Template, error)
}

type pageKey struct {
	name     string
	language i18n.Language
}

type asset struct {
	content []byte
	digest  string
}

func newSite(prefix string) (*site, error) {
	s := &site{prefix: prefix, assets: map[string]asset{}, pages: map[pageKey]func() (*template.Template, error){}}
	var err error
	if s.messages, err = i18n.Load(embedded, "messages/*.tsv"); err != nil {
		return nil, err
	}
	files, err := fs.Glob(embedded, "*/*")
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		switch folder, name := path.Split(file); folder {
		case "static/":
			content, err := embedded.ReadFile(file)
			if err != nil {
				return nil, err
			}
			s.assets[name] = asset{content, digest(content)}
		case "templates/":
			for _, language := range i18n.Languages() {
				s.pages[pageKey{strings.TrimSuffix(name, ".html"), language}] = sync.OnceValues(func() (*template.Template, error) {
					return template.New("layout.html").Funcs(s.functions(language)).
						ParseFS(embedded, "templates/layout.html", "templates/parts.html", file)
				})
			}
		}
	}
	return s, nil
}

func digest(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:8])
}

// functions are what a template may call.
func (s *site) functions(language i18n.Language) template.FuncMap {
	return template.FuncMap{
		"t": func(key string, args ...any) (string, error) { return s.messages.Say(language, key, args...) },
		// url puts a path of the site under the prefix.
		"url": func(path string) string { return s.prefix + path },
		"asset": func(name string) (string, error) {
			found, ok := s.assets[name]
			if !ok {
				return "", fmt.Errorf("there is no asset %s", name)
			}
			return s.prefix + "/static/" + name + "?v=" + found.digest, nil
		},
		"document": func(id string) string { return s.prefix + documentPath(id) },
		"editor":   func(id string) string { return s.prefix + editorPath(id) },
		"number":   i18n.Format,
		"rate":     func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) },
		"percent":  percent,
		"moment":   func(t time.Time) string { return t.Local().Format("2006-01-02 15:04") },
		"lang":     languageOf,
		"visible":  visible,
	}
}

// percent words a guess, and so never says 100%.
func percent(share float64) string {
	return fmt.Sprintf("%.0f%%", 100*min(share, 0.99))
}

func documentPath(id string) string { return "/documents/" + url.PathEscape(id) }
func editorPath(id string) string   { return "/staff/editor/" + url.PathEscape(id) }

func (s *Server) serveAsset(c *request) error {
	name := c.Param("name")
	found, ok := s.site.assets[name]
	if !ok {
		return notFound("there is no such file")
	}
	c.Header("Cache-Control", "no-cache")
	if c.Query("v") == found.digest {
		c.Header("Cache-Control", "public, max-age=31536000, immutable")
	}
	// Not mime.TypeByExtension, which on Windows believes the registry.
	mediaType := map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}[path.Ext(name)]
	if c.unchanged(found.digest) {
		return nil
	}
	return c.send(http.StatusOK, mediaType+"; charset=utf-8", found.content)
}

// unchanged sets the ETag, and answers 304 if the client has that version.
func (c *request) unchanged(version string) bool {
	tag := `"` + version + `"`
	c.Header("ETag", tag)
	if !strings.Contains(c.GetHeader("If-None-Match"), tag) {
		return false
	}
	c.Status(http.StatusNotModified)
	return true
}
