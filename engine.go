package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch"
	"github.com/ocrsearch/ocrsearch/internal/share"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

const (
	engineBleve      = "bleve"
	engineOpenSearch = "opensearch"
)

// Validate reports an option that cannot work. Open calls it too.
func (o Options) Validate() error {
	switch {
	case o.Engine != "" && o.Engine != engineBleve && o.Engine != engineOpenSearch:
		return store.Errorf(ErrInvalid, "unknown engine %q; use %s or %s", o.Engine, engineBleve, engineOpenSearch)
	case o.Memory < 0 || o.Patience < 0:
		return store.Errorf(ErrInvalid, "memory and patience cannot be negative")
	case o.EngineURL == "":
		return nil
	case o.Engine == engineBleve:
		return store.Errorf(ErrInvalid, "bleve lives in the archive's folder and takes no URL; a URL is for %s", engineOpenSearch)
	}
	for node := range strings.SplitSeq(o.EngineURL, ",") {
		address, err := url.Parse(strings.TrimSpace(node))
		if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
			return store.Errorf(ErrInvalid, "the engine's URL must be like https://search.example.org:9200")
		}
		if address.User != nil {
			return store.Errorf(ErrInvalid, "the engine's URL is kept in the archive, so it may not hold a password; give the credentials in the environment")
		}
	}
	return nil
}

// chooseEngine settles the options against what the folder remembers.
func chooseEngine(o Options, state store.State) (name, address string, err error) {
	if o.EngineURL != "" {
		return engineOpenSearch, o.EngineURL, nil
	}
	if cmp.Or(o.Engine, state.Engine) != engineOpenSearch {
		return engineBleve, "", nil
	}
	if state.EngineURL == "" {
		return "", "", store.Errorf(ErrInvalid, "the engine %s needs the cluster's address: give --engine-url", engineOpenSearch)
	}
	return engineOpenSearch, state.EngineURL, nil
}

// connect opens the engine, once. A new choice is remembered only when it has answered, so a
// mistyped address does not stick.
func (a *Archive) connect(ctx context.Context) (indexer.Engine, error) {
	a.connecting.Lock()
	defer a.connecting.Unlock()
	if a.engine != nil {
		return a.engine, nil
	}
	state, err := a.store.State(ctx)
	if err != nil {
		return nil, err
	}
	name, address, err := chooseEngine(a.options, state)
	if err != nil {
		return nil, err
	}
	var engine indexer.Engine = a.shareBleve()
	if name == engineOpenSearch {
		if engine, err = a.openOpenSearch(ctx, address); err != nil {
			return nil, err
		}
	}
	if name != cmp.Or(state.Engine, engineBleve) || address != state.EngineURL {
		if _, err = engine.Mark(ctx); err == nil || errors.Is(err, indexer.ErrDamaged) {
			err = a.store.SetEngine(ctx, name, address)
		}
		if err != nil {
			return nil, errors.Join(err, engine.Close())
		}
	}
	a.engine = engine
	return engine, nil
}

func (a *Archive) shareBleve() *share.Engine {
	return share.New(share.Options{
		Dir:      a.folder.dir,
		Silent:   a.folder.readOnly,
		Patience: a.options.Patience,
		Open: func(ctx context.Context) (indexer.Engine, error) {
			return indexer.OpenBleve(ctx, a.folder.path(indexFolder), indexer.BleveOptions{ReadOnly: a.folder.readOnly})
		},
	})
}

// openOpenSearch names the index after the archive, so that several can share a cluster.
func (a *Archive) openOpenSearch(ctx context.Context, address string) (indexer.Engine, error) {
	options, err := opensearch.OptionsFromEnvironment(address, "ocrsearch-"+a.identity)
	if err != nil {
		return nil, err
	}
	return opensearch.Open(ctx, options)
}

// searchEngine is the engine as searches get it. Damage that one runs into starts a rebuild.
type searchEngine struct {
	indexer.Engine
	archive *Archive
}

func (e searchEngine) Count(ctx context.Context, p indexer.Probe) (int, error) {
	count, err := e.Engine.Count(ctx, p)
	return count, e.notice(err)
}

func (e searchEngine) Scan(ctx context.Context, p indexer.Probe, visit indexer.Visit) error {
	return e.notice(e.Engine.Scan(ctx, p, visit))
}

func (e searchEngine) First(ctx context.Context, p indexer.Probe, n int, visit indexer.Visit) error {
	return e.notice(e.Engine.First(ctx, p, n, visit))
}

func (e searchEngine) notice(err error) error {
	if !errors.Is(err, indexer.ErrDamaged) {
		return explainEngine(err)
	}
	e.archive.inBackground("rebuilding the damaged index", e.archive.Reindex)
	return fmt.Errorf("%w; no document is lost: 'ocrsearch reindex' makes the index again", err)
}

// explainEngine gives an engine's failures the kinds that this package's callers test for.
func explainEngine(err error) error {
	if errors.Is(err, indexer.ErrInUse) {
		return store.Errorf(ErrBusy, "%w", err)
	}
	return explainDisk(err)
}
