package web

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/web/internal/i18n"
)

func sources(t *testing.T) string {
	var all strings.Builder
	for _, pattern := range []string{"*.go", "templates/*.html"} {
		names, err := filepath.Glob(pattern)
		check(t, err)
		for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			content, err := os.ReadFile(name)
			check(t, err)
			all.Write(content)
		}
	}
	return all.String()
}

func TestMessages(t *testing.T) {
	s, err := newSite("")
	check(t, err)
	code := sources(t)
	for _, used := range regexp.MustCompile(`(?:\{\{t|\(t|say\() ?"([\w.-]*\w)"`).FindAllStringSubmatch(code, -1) {
		equal(t, "there is a message "+used[1], s.messages.Has(used[1]), true)
	}
	arguments := func(message string) string {
		found := regexp.MustCompile(`\{\d`).FindAllString(message, -1)
		slices.Sort(found)
		return strings.Join(slices.Compact(found), "")
	}
	for key, messages := range s.messages {
		group, _, _ := strings.Cut(key, ".")
		built := strings.Contains(code, `"`+group+`."`) || strings.Contains(code, `tabs(c, "`+group+`"`)
		equal(t, key+" is used", built || strings.Contains(code, `"`+key+`"`), true)
		for _, language := range []i18n.Language{i18n.Traditional, i18n.Simplified} {
			equal(t, "arguments of "+key, arguments(messages[language]), arguments(messages[i18n.English]))
		}
		equal(t, "the simplified "+key+" is traditional", text.IsTraditional(messages[i18n.Simplified]), false)
	}
}

func TestEveryTemplateParsesAndIsSelfContained(t *testing.T) {
	s, err := newSite("")
	check(t, err)
	for _, parse := range s.pages {
		_, err := parse()
		check(t, err)
	}
	names, err := fs.Glob(embedded, "[st]*/*")
	check(t, err)
	for _, name := range names {
		content, err := embedded.ReadFile(name)
		check(t, err)
		if found := regexp.MustCompile(`https?://[^"\s]*| style=|<style| on[a-z]+="`).FindString(string(content)); found != "" && found != "http://www.w3.org/2000/svg" {
			t.Errorf("%s has %q, which the content security policy refuses", name, found)
		}
	}
}
