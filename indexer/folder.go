package indexer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// An index folder holds a lock file, one bleve index a generation, and a file that names the
// current generation. Renaming a new such file into place is the one step of a rebuild, so a crash
// leaves the old index or the new one, and at worst a stray generation that the next writer removes.
const (
	lockFile         = "lock"
	currentFile      = "current"
	generationPrefix = "bleve-"
)

type folder struct {
	dir      string
	readOnly bool
	lock     *flock.Flock
}

func lockFolder(ctx context.Context, dir string, options BleveOptions) (*folder, error) {
	f := &folder{dir: dir, readOnly: options.ReadOnly}
	path := filepath.Join(dir, lockFile)
	var try func() (bool, error)
	if f.readOnly {
		f.lock = flock.New(path, flock.SetFlag(os.O_RDONLY))
		try = f.lock.TryRLock
	} else {
		if err := os.MkdirAll(dir, 0o750); err != nil {
			return nil, fmt.Errorf("creating the index: %w", err)
		}
		f.lock = flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR))
		try = f.lock.TryLock
	}
	for deadline := time.Now().Add(options.Wait); ; {
		locked, err := try()
		switch {
		case locked, f.readOnly && errors.Is(err, fs.ErrNotExist):
			return f, nil
		case err != nil:
			return nil, fmt.Errorf("locking the index: %w", err)
		case !time.Now().Before(deadline):
			return nil, fmt.Errorf("%s: %w", dir, ErrInUse)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func (f *folder) unlock() error { return f.lock.Unlock() }

// openCurrent opens the current generation. If there is none, a writer gets a new one and a reader nil.
func (f *folder) openCurrent(ctx context.Context) (*generation, error) {
	path := filepath.Join(f.dir, currentFile)
	content, err := os.ReadFile(path)
	switch name := strings.TrimSpace(string(content)); {
	case errors.Is(err, fs.ErrNotExist) && f.readOnly:
		return nil, nil
	case errors.Is(err, fs.ErrNotExist):
		g, err := f.create(ctx, func(Writer) error { return nil })
		if err == nil {
			err = f.adopt(g)
		}
		if err != nil {
			return nil, err
		}
		return g, nil
	case err != nil:
		return nil, fmt.Errorf("opening the index: %w", err)
	case !strings.HasPrefix(name, generationPrefix) || filepath.Base(name) != name:
		return nil, damaged(path, errors.New("it names no index"))
	default:
		return openGeneration(filepath.Join(f.dir, name), f.readOnly)
	}
}

// create has fill write a new generation.
func (f *folder) create(ctx context.Context, fill func(Writer) error) (*generation, error) {
	dir, err := os.MkdirTemp(f.dir, generationPrefix)
	if err != nil {
		return nil, fmt.Errorf("creating the index: %w", err)
	}
	g, err := createGeneration(dir)
	if err == nil {
		err = fill(g)
	}
	if err == nil {
		err = g.compact(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, g.close(), os.RemoveAll(dir))
	}
	return g, nil
}

// adopt makes a new generation the current one on disk, or else discards it.
func (f *folder) adopt(g *generation) error {
	if err := f.setCurrent(g.dir); err != nil {
		return errors.Join(fmt.Errorf("creating the index: %w", err), g.close(), os.RemoveAll(g.dir))
	}
	return nil
}

func (f *folder) setCurrent(dir string) error {
	next := filepath.Join(f.dir, currentFile+".new")
	file, err := os.OpenFile(next, os.O_CREATE|os.O_TRUNC|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(file, filepath.Base(dir))
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	syncFolder(dir)
	if err := os.Rename(next, filepath.Join(f.dir, currentFile)); err != nil {
		return err
	}
	syncFolder(f.dir)
	return nil
}

// syncFolder makes the names in a folder durable, on the systems that can.
func syncFolder(dir string) {
	if file, err := os.Open(dir); err == nil {
		_ = file.Sync()
		_ = file.Close()
	}
}

// removeAllBut removes the other generations. What a scan still holds on Windows waits for the next writer.
func (f *folder) removeAllBut(keep string) {
	entries, _ := os.ReadDir(f.dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, generationPrefix) && name != filepath.Base(keep) {
			_ = os.RemoveAll(filepath.Join(f.dir, name))
		}
	}
}
