package opensearch

// An archive's index is an alias. Behind it is one numbered index, and during a rebuild a second
// one beside it. Each carries the alias's name in its mapping, and no other index is ever touched.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer"
)

// format is the version of what is kept in the cluster. An index of any other is rebuilt.
//
//	1: the fields below; the mark is the body of the document with key 0.
const format = "1"

// The body is a doc value because that is read with no decompression. The archive's store is the
// truth, so the cluster keeps no source.
const fields = `{
	"key":    {"type": "long"},
	"tokens": {"type": "keyword", "doc_values": false},
	"body":   {"type": "binary", "doc_values": true}
}`

type indexSettings struct {
	Shards   int    `json:"number_of_shards,omitempty"`
	Replicas string `json:"auto_expand_replicas"`
	// Sorted by key, a shard can stop as soon as it has one page of a scan.
	SortField string `json:"sort.field"`
}

func newIndexSettings(options Options) indexSettings {
	replicas := max(options.Replicas, 0)
	if options.Replicas == 0 {
		replicas = 1
	}
	return indexSettings{Shards: options.Shards, Replicas: fmt.Sprint("0-", replicas), SortField: "key"}
}

type indexDefinition struct {
	Settings *indexSettings      `json:"settings,omitempty"`
	Aliases  map[string]struct{} `json:"aliases"`
	Mappings struct {
		Meta struct {
			Alias  string `json:"ocrsearch_alias"`
			Format string `json:"ocrsearch_format"`
		} `json:"_meta"`
		Source struct {
			Enabled bool `json:"enabled"`
		} `json:"_source"`
		Dynamic    string          `json:"dynamic"`
		Properties json.RawMessage `json:"properties"`
	} `json:"mappings"`
}

// survey is what the cluster holds of an archive.
type survey struct {
	indexes []string
	highest int    // the highest number in use
	format  string // of the index behind the alias; empty if there is none
}

func (e *engine) survey(ctx context.Context) (survey, error) {
	var found map[string]indexDefinition
	path := fmt.Sprintf("/%s,%[1]s-*?ignore_unavailable=true&expand_wildcards=open,closed&filter_path=*.aliases,*.mappings._meta,*.settings.index.uuid", e.alias)
	err := e.client.read(ctx, func(ctx context.Context) error {
		err := e.client.send(ctx, request{http.MethodGet, path, nil}, &found)
		if f, ok := errors.AsType[*fault](err); ok && f.is("index_not_found_exception") {
			return passing{error: err} // removed while it was being listed
		}
		return err
	})
	var s survey
	for name, index := range found {
		if number, err := strconv.Atoi(strings.TrimPrefix(name, e.alias+"-")); err == nil {
			s.highest = max(s.highest, number)
		}
		_, live := index.Aliases[e.alias]
		switch meta := index.Mappings.Meta; {
		case meta.Alias == e.alias && live:
			s.format = meta.Format
			fallthrough
		case meta.Alias == e.alias:
			s.indexes = append(s.indexes, name)
		case live || name == e.alias:
			return s, fmt.Errorf("OpenSearch at %s: the name %s is taken by the index %s, which ocrsearch did not make", e.client.address, e.alias, name)
		}
	}
	return s, err
}

func (e *engine) nextName(s survey) string { return fmt.Sprintf("%s-%06d", e.alias, s.highest+1) }

func (e *engine) findOrCreate(ctx context.Context) error {
	s, err := e.survey(ctx)
	switch {
	case err != nil:
	case s.format == "" && e.found.Load():
		err = vanished(e.alias)
	case s.format == "":
		err = e.create(ctx, e.nextName(s), e.alias)
	case s.format != format:
		err = fmt.Errorf("%w: %s in OpenSearch has format %q and this version reads %q", indexer.ErrDamaged, e.alias, s.format, format)
	}
	if err == nil {
		e.found.Store(true)
	}
	return err
}

func vanished(alias string) error {
	return fmt.Errorf("%w: the index %s has been removed from the cluster", indexer.ErrDamaged, alias)
}

func (e *engine) create(ctx context.Context, name, alias string) error {
	index := indexDefinition{Settings: &e.settings, Aliases: map[string]struct{}{alias: {}}}
	index.Mappings.Meta.Alias, index.Mappings.Meta.Format = e.alias, format
	index.Mappings.Dynamic, index.Mappings.Properties = "strict", json.RawMessage(fields)
	return e.client.change(ctx, func(ctx context.Context) error {
		err := e.client.send(ctx, request{http.MethodPut, "/" + name, index}, new(struct{}))
		if f, ok := errors.AsType[*fault](err); ok && f.is("resource_already_exists_exception") {
			return nil // made by an attempt whose reply was lost, or by another process just now
		}
		return err
	})
}

func (e *engine) Rebuild(ctx context.Context, fill func(indexer.Writer) error) error {
	if e.closed.Load() {
		return indexer.ErrClosed
	}
	e.rebuilding.Lock()
	defer e.rebuilding.Unlock()
	before, err := e.survey(ctx)
	if err != nil {
		return err
	}
	name := e.nextName(before)
	w := writer{client: e.client, alias: name + "-filling"}
	if err = e.create(ctx, name, w.alias); err == nil {
		err = fill(w)
	}
	if err == nil {
		err = w.refresh(ctx)
	}
	if err != nil {
		// If this fails too, the next rebuild removes the index.
		cleanup, cancel := context.WithTimeout(context.WithoutCancel(ctx), searchPatience)
		defer cancel()
		_ = e.client.send(cleanup, request{http.MethodDelete, "/" + name, nil}, new(struct{}))
		return err
	}
	return e.swap(ctx, name, w.alias)
}

type aliasTarget struct {
	Index string `json:"index"`
	Alias string `json:"alias,omitempty"`
}

// swap moves the alias to an index and removes all others of the archive, in one change of the cluster's state.
func (e *engine) swap(ctx context.Context, name, filling string) error {
	e.writing.Lock()
	defer e.writing.Unlock()
	err := e.client.change(ctx, func(ctx context.Context) error {
		s, err := e.survey(ctx)
		if err != nil {
			return err
		}
		actions := []map[string]aliasTarget{{"add": {name, e.alias}}, {"remove": {name, filling + "*"}}}
		for _, old := range s.indexes {
			if old != name {
				actions = append(actions, map[string]aliasTarget{"remove_index": {Index: old}})
			}
		}
		body := map[string][]map[string]aliasTarget{"actions": actions}
		return e.client.send(ctx, request{http.MethodPost, "/_aliases", body}, new(struct{}))
	})
	if err == nil {
		e.found.Store(true)
	}
	return err
}
