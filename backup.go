package ocrsearch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// restoringFile is the store until it has been found sound.
const restoringFile = "restoring.db"

// Backup writes one moment of the archive to a single file, while searches and changes go on. It
// holds all that cannot be made again: documents, images, corrections, decisions, proposals, clean
// text, accounts and the log. The file is read back and verified before it takes its name, so an
// earlier backup there is replaced only by a sound one. It returns what the backup holds.
func (a *Archive) Backup(ctx context.Context, path string) (Counts, error) {
	here, err := os.Stat(a.folder.dir)
	if err != nil {
		return Counts{}, err
	}
	if there, err := os.Stat(filepath.Dir(path)); err != nil {
		return Counts{}, store.Errorf(ErrInvalid, "cannot write the backup: %w; name a folder that exists", err)
	} else if os.SameFile(here, there) {
		return Counts{}, store.Errorf(ErrInvalid, "%s is in the archive's own folder; keep a backup elsewhere, best on another disk", path)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Counts{}, store.Errorf(ErrInvalid, "%s is not a file; name the backup itself, such as %s", path, filepath.Join(path, "archive.backup"))
	}
	// It is made here and not by SQLite, for only its owner to read: it holds password hashes.
	partial, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".partial-")
	if err != nil {
		return Counts{}, explainDisk(fmt.Errorf("cannot write the backup: %w", err))
	}
	defer func() { _ = os.Remove(partial.Name()) }()
	if err := errors.Join(partial.Close(), a.store.CopyTo(ctx, partial.Name())); err != nil {
		return Counts{}, err
	}
	copied, err := store.Open(ctx, partial.Name(), true)
	if err != nil {
		return Counts{}, err
	}
	counts, err := verified(ctx, copied, a.folder.path(storeFile))
	if err := errors.Join(err, copied.Close()); err != nil {
		return Counts{}, err
	}
	return counts, renameDurably(partial.Name(), path)
}

func verified(ctx context.Context, s *store.Store, name string) (Counts, error) {
	faults, err := s.Verify(ctx)
	if err != nil {
		return Counts{}, err
	} else if len(faults) > 0 {
		return Counts{}, store.Errorf(ErrDamaged, "%s is damaged (%s); use an earlier backup", name, faults[0])
	}
	return s.Counts(ctx)
}

// Restore makes an archive from a backup, which may be gzipped, and opens it. The folder must not
// hold an archive already. The index and the model are made again. Messages call the backup name.
func Restore(ctx context.Context, name string, backup io.Reader, dir string, options Options) (*Archive, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	f := folder{dir: dir}
	if info, err := os.Stat(f.path(storeFile)); err == nil && info.Size() > 0 {
		return nil, store.Errorf(ErrConflict, "%s holds an archive already, and restoring never overwrites one; name a new folder, or move this one away", dir)
	}
	// SQLite would play a lost store's log over the restored one.
	if _, err := os.Stat(f.path(storeFile + "-wal")); !errors.Is(err, fs.ErrNotExist) {
		return nil, store.Errorf(ErrConflict, "%s holds the remains of an archive, or is no folder; name a new one", dir)
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return nil, explainDisk(fmt.Errorf("cannot make the archive: %w", err))
	}
	path := f.path(restoringFile)
	removeStore(path)
	err := unpackBackup(name, backup, path)
	if err == nil {
		err = adoptBackup(ctx, name, path)
	}
	if err == nil {
		err = renameDurably(path, f.path(storeFile))
	}
	if err != nil {
		removeStore(path)
		_ = os.Remove(dir) // only if it is empty
		return nil, explainDisk(err)
	}
	a, err := Open(ctx, dir, options)
	if err != nil {
		return nil, fmt.Errorf("the store is restored, but its index is not made yet; 'ocrsearch reindex' does that: %w", err)
	}
	return a, nil
}

func removeStore(path string) {
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		_ = os.Remove(path + suffix)
	}
}

func unpackBackup(name string, backup io.Reader, path string) error {
	unpacked, err := input.Gunzip(backup)
	if err != nil {
		return fmt.Errorf("%s: %w", name, input.Explain(err))
	}
	if header, _ := unpacked.Peek(store.HeaderSize); !store.IsHeader(header) {
		return store.Errorf(ErrInvalid, "%s is not a backup; name a file that 'ocrsearch backup' wrote", name)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
	if err != nil {
		return err
	}
	if _, err = io.Copy(file, unpacked); err != nil {
		err = fmt.Errorf("restoring %s: %w", name, input.Explain(err))
	}
	return errors.Join(err, file.Close())
}

func adoptBackup(ctx context.Context, name, path string) error {
	s, err := store.Open(ctx, path, false)
	switch {
	case errors.Is(err, ErrDamaged):
		return store.Errorf(ErrDamaged, "%s is damaged or cut short; copy it again, or use an earlier backup", name)
	case errors.Is(err, ErrNewer):
		_, cause, _ := strings.Cut(err.Error(), restoringFile+": ")
		return store.Errorf(ErrNewer, "%s: %s", name, cause)
	case err != nil:
		return err
	}
	if _, err = verified(ctx, s, name); err == nil {
		err = s.BecomeCopy(ctx)
	}
	return errors.Join(err, s.Close())
}

// renameDurably puts a file in place so that a power cut leaves the old one or the whole new one.
func renameDurably(from, to string) error {
	file, err := os.OpenFile(from, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return explainDisk(err)
	}
	if err := os.Rename(from, to); err != nil {
		return explainDisk(err)
	}
	if dir, err := os.Open(filepath.Dir(to)); err == nil {
		_ = dir.Sync() // not every system can
		_ = dir.Close()
	}
	return nil
}
