package web

import (
	"encoding/json"
	"fmt"
	"maps"
	"mime"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

type operation struct {
	OperationID string
	Security    []map[string][]string
	Parameters  []parameter
	Responses   map[string]response
}

type parameter struct {
	Ref      string `json:"$ref"`
	Name, In string
}

type response struct {
	Ref     string `json:"$ref"`
	Content map[string]struct{ Schema *schema }
}

type schema struct {
	Ref                  string `json:"$ref"`
	Type                 any
	Enum, Required       []string
	Items                *schema
	Properties           map[string]*schema
	AdditionalProperties *schema
}

func described(t *testing.T) description {
	t.Helper()
	whole, err := describeAPI()
	check(t, err)
	return whole
}

// resolve follows a $ref such as #/components/schemas/Hit.
func resolve[T any](t *testing.T, ref string, inline T) T {
	t.Helper()
	if ref == "" {
		return inline
	}
	group, name, _ := strings.Cut(strings.TrimPrefix(ref, "#/components/"), "/")
	var target T
	if err := json.Unmarshal(described(t).Components[group][name], &target); err != nil {
		t.Fatalf("%s leads nowhere: %v", ref, err)
	}
	return target
}

func TestOpenAPIDescribesExactlyTheRoutes(t *testing.T) {
	site := serveArchive(t, newArchive(t), Options{})
	var whole description
	answer := site.stranger().get(apiRoot + "/openapi.json").is(http.StatusOK)
	answer.into(&whole)
	equal(t, "server", whole.Servers[0].URL, site.url+apiRoot)
	for _, ref := range regexp.MustCompile(`"\$ref":"([^"]+)"`).FindAllStringSubmatch(answer.body, -1) {
		resolve(t, ref[1], json.RawMessage{})
	}
	ids := map[string]bool{"": true}
	for _, r := range site.server.table {
		path, onAPI := strings.CutPrefix(regexp.MustCompile(`:(\w+)`).ReplaceAllString(r.path, "{$1}"), apiRoot)
		if !onAPI {
			continue
		}
		var op operation
		if json.Unmarshal(whole.Paths[path][strings.ToLower(r.method)], &op) != nil {
			t.Errorf("%s %s is not described", r.method, path)
			continue
		}
		delete(whole.Paths[path], strings.ToLower(r.method))
		equal(t, r.method+" "+path+" needs a token", len(op.Security) > 0, r.access == staffOnly)
		equal(t, r.method+" "+path+" errors", op.Responses["default"].Ref, "#/components/responses/Error")
		equal(t, r.method+" "+path+" has no operationId of its own", ids[op.OperationID], false)
		ids[op.OperationID] = true
		for _, p := range op.Parameters {
			if p = resolve(t, p.Ref, p); p.In == "path" {
				path = strings.Replace(path, "{"+p.Name+"}", "", 1)
			}
		}
		equal(t, r.path+" has an undescribed parameter", strings.Contains(path, "{"), false)
	}
	for path, methods := range whole.Paths {
		if len(methods) > 0 {
			t.Errorf("%v %s is described, but is no route", slices.Collect(maps.Keys(methods)), path)
		}
	}
}

// checkAgainstOpenAPI is stricter than the file: a property that it does not list is a fault.
func checkAgainstOpenAPI(r reply, method, path string) {
	r.t.Helper()
	path, _, _ = strings.Cut(path, "?")
	op := operation{Responses: map[string]response{"default": {Ref: "#/components/responses/Error"}}}
	for pattern, methods := range described(r.t).Paths {
		matcher := regexp.MustCompile("^" + regexp.MustCompile(`\{\w+\}`).ReplaceAllString(pattern, "[^/]+") + "$")
		if raw := methods[strings.ToLower(method)]; raw != nil && matcher.MatchString(path) {
			check(r.t, json.Unmarshal(raw, &op))
		}
	}
	if r.StatusCode == http.StatusNotModified {
		return
	}
	expected, ok := op.Responses[strconv.Itoa(r.StatusCode)]
	if !ok {
		expected = op.Responses["default"]
	}
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	content, ok := resolve(r.t, expected.Ref, expected).Content[mediaType]
	if !ok {
		r.t.Fatalf("%s %s answers %d as %s, which is not described", method, path, r.StatusCode, mediaType)
	}
	if mediaType == "application/json" {
		var value any
		r.into(&value)
		content.Schema.check(r.t, method+" "+path+" $", value)
	}
}

func (s *schema) check(t *testing.T, at string, value any) {
	t.Helper()
	s = resolve(t, s.Ref, s)
	kind := "null"
	switch value := value.(type) {
	case bool:
		kind = "boolean"
	case float64:
		if kind = "number"; s.Type == "integer" && value == float64(int64(value)) {
			kind = "integer"
		}
	case string:
		if kind = "string"; s.Enum != nil && !slices.Contains(s.Enum, value) {
			t.Errorf("%s is %q, not one of %v", at, value, s.Enum)
		}
	case []any:
		kind = "array"
		for _, item := range value {
			if s.Items != nil {
				s.Items.check(t, at+"[]", item)
			}
		}
	case map[string]any:
		kind = "object"
		s.checkObject(t, at, value)
	}
	if !strings.Contains(fmt.Sprint(s.Type), kind) {
		t.Errorf("%s is %s, and described as %v", at, kind, s.Type)
	}
}

func (s *schema) checkObject(t *testing.T, at string, object map[string]any) {
	t.Helper()
	for _, name := range s.Required {
		if _, ok := object[name]; !ok {
			t.Errorf("%s lacks %s", at, name)
		}
	}
	for name, value := range object {
		switch {
		case s.Properties[name] != nil:
			s.Properties[name].check(t, at+"."+name, value)
		case s.AdditionalProperties != nil:
			s.AdditionalProperties.check(t, at+"."+name, value)
		case s.Properties != nil:
			t.Errorf("%s.%s is not described", at, name)
		}
	}
}
