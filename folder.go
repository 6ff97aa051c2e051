package ocrsearch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"github.com/ocrsearch/ocrsearch/internal/store"
)

// What an archive's folder holds. docs/archive.md describes each.
const (
	storeFile    = "archive.db"
	indexFolder  = "index"
	modelPattern = "model-*.bin"
	lockFolder   = "locks"
)

// The locks are the system's, so one that a killed process held is free again.
const (
	// importLock is shared by the imports under way. It tells them from ones that died.
	importLock = "import"
	// mineLock and rebuildLock are held for a whole mining, or a whole rebuild of the index.
	mineLock    = "mine"
	rebuildLock = "rebuild"
	// indexLock is held from reading the index's mark to applying the batch that follows it.
	indexLock = "index"
)

const (
	lockPoll = 10 * time.Millisecond
	// longJobs is how many times Options.Patience to wait for another's mining or rebuild.
	longJobs = 60
)

type folder struct {
	dir      string
	readOnly bool
}

func (f folder) path(names ...string) string {
	return filepath.Join(append([]string{f.dir}, names...)...)
}

func findFolder(dir string, create bool) (folder, error) {
	f := folder{dir: dir}
	if dir == "" {
		return f, store.Errorf(ErrInvalid, "no folder was named for the archive")
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return f, store.Errorf(ErrInvalid, "%s is a file; an archive is a folder", dir)
	}
	info, err := os.Stat(f.path(storeFile))
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return f, fmt.Errorf("cannot open the archive: %w", err)
	case (err != nil || info.Size() == 0) && len(f.models()) > 0:
		return f, store.Errorf(ErrDamaged, "%s is missing or empty, though the folder was an archive; bring back a backup with 'ocrsearch restore', or name a new folder",
			f.path(storeFile))
	case err == nil:
		f.readOnly = !writable(dir) || !writable(f.path(storeFile))
		return f, nil
	case !create:
		return f, store.Errorf(ErrNotFound, "there is no archive in %s; check the folder's name, or make one with 'ocrsearch index --data %s FILES'", dir, dir)
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return f, explainDisk(fmt.Errorf("cannot make the archive: %w", err))
	}
	if !writable(dir) {
		return f, f.errReadOnly()
	}
	return f, nil
}

func (f folder) errReadOnly() error {
	return fmt.Errorf("%s: %w; to change it, get permission to write to its folder and files", f.dir, ErrReadOnly)
}

// models lists the names of the model files, and of any that a crash left half-written.
func (f folder) models() []string {
	names, _ := fs.Glob(os.DirFS(f.dir), modelPattern+"*")
	return names
}

// explainDisk says what to do about a full disk, and leaves other errors as they are. It goes by the
// message, since bleve passes the system's errors on as text.
func explainDisk(err error) error {
	if err == nil || errors.Is(err, ErrDiskFull) {
		return err
	}
	for _, full := range []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG} {
		if strings.Contains(err.Error(), full.Error()) {
			return fmt.Errorf("%w: %w; what was stored before is safe: free some space and run the command again", ErrDiskFull, err)
		}
	}
	return err
}

// tryLock gives nil if the lock is taken, by another process or by this one.
func (f folder) tryLock(name string, shared bool) (unlock func(), err error) {
	if f.readOnly {
		return nil, f.errReadOnly()
	}
	if err := os.MkdirAll(f.path(lockFolder), 0o750); err != nil {
		return nil, explainDisk(err)
	}
	lock := flock.New(f.path(lockFolder, name), flock.SetPermissions(0o660))
	try := lock.TryLock
	if shared {
		try = lock.TryRLock
	}
	if locked, err := try(); !locked {
		return nil, explainDisk(err)
	}
	return func() { _ = lock.Unlock() }, nil
}

// taken reports whether someone holds the lock. It looks more than once, as another who is only
// looking holds it for an instant too.
func (f folder) taken(name string) bool {
	for range 3 {
		unlock, err := f.tryLock(name, false)
		if unlock != nil {
			unlock()
		}
		if unlock != nil || err != nil {
			return false
		}
		time.Sleep(2 * time.Millisecond)
	}
	return true
}

// lock waits for a lock. Job names what its holder is doing.
func (a *Archive) lock(ctx context.Context, name string, shared bool, job string) (unlock func(), err error) {
	start, told := time.Now(), false
	for {
		if unlock, err = a.folder.tryLock(name, shared); unlock != nil || err != nil {
			return unlock, err
		}
		if waited := time.Since(start); waited > longJobs*a.options.Patience {
			return nil, a.errBusy(job)
		} else if waited > time.Second && !told {
			a.options.Logger.Info("waiting for another command that is " + job)
			told = true
		}
		if err := sleep(ctx, lockPoll); err != nil {
			return nil, err
		}
	}
}

func (a *Archive) errBusy(job string) error {
	return fmt.Errorf("%s: %w: another command is %s; try again when it has finished, or stop it", a.folder.dir, ErrBusy, job)
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
