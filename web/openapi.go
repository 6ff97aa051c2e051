package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"sync"

	"github.com/goccy/go-yaml"
)

// description is an OpenAPI document, as far as its files must be understood to be merged.
type description struct {
	OpenAPI    string                                `json:"openapi"`
	Info       json.RawMessage                       `json:"info"`
	Servers    []apiServer                           `json:"servers"`
	Tags       json.RawMessage                       `json:"tags,omitempty"`
	Paths      map[string]map[string]json.RawMessage `json:"paths"`
	Components map[string]map[string]json.RawMessage `json:"components"`
}

type apiServer struct {
	URL string `json:"url"`
}

// describeAPI merges openapi/*.yaml, one file to a topic.
var describeAPI = sync.OnceValues(func() (description, error) {
	whole := description{Paths: map[string]map[string]json.RawMessage{}, Components: map[string]map[string]json.RawMessage{}}
	names, err := fs.Glob(embedded, "openapi/*.yaml")
	if err != nil {
		return whole, err
	}
	for _, name := range names {
		if err := whole.add(name); err != nil {
			return whole, fmt.Errorf("%s: %w", name, err)
		}
	}
	return whole, nil
})

func (d *description) add(name string) error {
	content, err := embedded.ReadFile(name)
	if err != nil {
		return err
	}
	if content, err = yaml.YAMLToJSON(content); err != nil {
		return err
	}
	var part description
	if err := json.Unmarshal(content, &part); err != nil {
		return err
	}
	if part.OpenAPI != "" {
		d.OpenAPI, d.Info, d.Tags = part.OpenAPI, part.Info, part.Tags
	}
	return cmp.Or(merge(d.Paths, part.Paths), merge(d.Components, part.Components))
}

func merge(into, from map[string]map[string]json.RawMessage) error {
	for group, entries := range from {
		if into[group] == nil {
			into[group] = map[string]json.RawMessage{}
		}
		for name, entry := range entries {
			if into[group][name] != nil {
				return fmt.Errorf("%s %s is in another file too", group, name)
			}
			into[group][name] = entry
		}
	}
	return nil
}

func (s *Server) serveOpenAPI(c *request) error {
	whole, err := describeAPI()
	if err != nil {
		return err
	}
	whole.Servers = []apiServer{{s.absolute(c.Request, apiRoot)}}
	return c.json(http.StatusOK, whole)
}
