package indexer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/blevesearch/bleve/v2/index/scorch"
	index "github.com/blevesearch/bleve_index_api"
)

const (
	// format is the version of what is kept in bleve. An index of any other is rebuilt.
	//  1: the key as the id, the tokens in one field, the body and its checksum in another.
	format = "1"

	formatKey = "format"
	markKey   = "mark"

	// segmentTokens bounds the tokens that go into one new segment, and so the memory of a write:
	// about 100 bytes a token. Larger segments cost less to merge.
	segmentTokens = 1_500_000
)

// generation is one bleve index. It uses scorch, bleve's storage layer, directly: the tokens come
// ready-made, so there is nothing for a mapping or an analyzer to do.
type generation struct {
	dir    string
	scorch *scorch.Scorch
	queue  *index.AnalysisQueue

	writing sync.Mutex
	failed  bool // a write went wrong, and scorch must not be given another
}

func startGeneration(dir string, readOnly bool) (*generation, error) {
	queue := index.NewAnalysisQueue(runtime.GOMAXPROCS(0))
	opened, err := scorch.NewScorch(scorch.Name, map[string]any{
		"path":         dir,
		"read_only":    readOnly,
		"bolt_timeout": "1s",
		// No segment is small enough for scorch to merge of its own accord: see merge.go.
		"scorchMergePlanOptions": map[string]int{"MaxSegmentSize": 1},
	}, queue)
	if err == nil {
		err = guard(dir, opened.Open)
	}
	if err != nil {
		queue.Close()
		return nil, err
	}
	return &generation{dir: dir, scorch: opened.(*scorch.Scorch), queue: queue}, nil
}

func createGeneration(dir string) (*generation, error) {
	g, err := startGeneration(dir, false)
	if err != nil {
		return nil, fmt.Errorf("creating the index in %s: %w", dir, err)
	}
	if err := g.stampFormat(); err != nil {
		return nil, errors.Join(err, g.close())
	}
	return g, nil
}

func (g *generation) stampFormat() error {
	return g.watch(func() error { return g.scorch.SetInternal([]byte(formatKey), []byte(format)) })
}

func openGeneration(dir string, readOnly bool) (*generation, error) {
	var g *generation
	err := guard(dir, func() error { return inspect(dir) })
	if err == nil {
		g, err = startGeneration(dir, readOnly)
	}
	switch {
	case errors.Is(err, ErrDamaged):
		return nil, err
	case errors.As(err, new(syscall.Errno)) && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.EBADF):
		// The system refused, as for want of permission or space. The files may be sound.
		return nil, fmt.Errorf("opening the index in %s: %w", dir, err)
	case err != nil:
		return nil, damaged(dir, err)
	}
	if err := g.checkFormat(); err != nil {
		return nil, errors.Join(err, g.close())
	}
	return g, nil
}

func (g *generation) checkFormat() error {
	v, err := g.view()
	if err != nil {
		return err
	}
	defer v.release()
	if found := v.internal(formatKey); found != format {
		return damaged(g.dir, fmt.Errorf("it has format %q and this version reads %q", found, format))
	}
	return nil
}

func (g *generation) close() error {
	if g == nil {
		return nil
	}
	defer g.queue.Close()
	return guard(g.dir, g.scorch.Close)
}

func (g *generation) Apply(ctx context.Context, batch Batch) error {
	g.writing.Lock()
	defer g.writing.Unlock()
	// Merging comes first, so that an error never follows a stored mark.
	if err := g.merge(ctx, crowded); err != nil {
		return err
	}
	for rest, last := batch.Put, false; !last; {
		if err := ctx.Err(); err != nil {
			return err
		}
		changes := index.NewBatch()
		for tokens := 0; len(rest) > 0 && tokens < segmentTokens; rest = rest[1:] {
			changes.Update(newDocument(rest[0]))
			tokens += len(rest[0].Tokens)
		}
		if last = len(rest) == 0; last {
			for _, key := range batch.Delete {
				changes.Delete(string(encodeKey(key)))
			}
			changes.SetInternal([]byte(markKey), []byte(batch.Mark))
		}
		if err := g.watch(func() error { return g.scorch.Batch(changes) }); err != nil {
			return err
		}
	}
	return nil
}

// watch runs a write. Scorch's own goroutines do the work, and when they fail some writes never
// return; only a counter tells.
func (g *generation) watch(write func() error) (err error) {
	defer func() {
		if err != nil {
			g.failed = true
			err = fmt.Errorf("writing the index in %s: %w", g.dir, err)
		}
	}()
	if g.failed {
		return errors.New("an earlier write failed")
	}
	failures := &g.scorch.Stats().(*scorch.Stats).TotOnErrors
	before := atomic.LoadUint64(failures)
	done := make(chan error, 1)
	go func() { done <- guard(g.dir, write) }()
	tick := time.NewTicker(100 * time.Millisecond)
	defer tick.Stop()
	for stuck := false; ; stuck = atomic.LoadUint64(failures) != before {
		select {
		case err := <-done:
			return err
		case <-tick.C:
			if stuck {
				return errors.New("bleve could not write a file; is the disk full?")
			}
		}
	}
}
