package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// file is a file on disk, in a zip or tar file or an fs.FS, or a stream.
type file struct {
	// path is what messages call it, and key is where it is, with forward slashes.
	path, key string
	// below is its path from the folder that was named, and above is the path of that folder.
	below, above string
	size         int64
	// weight is its share of the progress.
	weight int64
	// stamp changes when the content does.
	stamp string
	open  func() (io.ReadCloser, error)

	// named is true of a file that was asked for by itself, and beside of one that was not asked
	// for at all but may be the image or metadata sheet of one that was.
	named, beside bool
	// stream is true of what can be read only once and has no history; opened is then kept from
	// telling its format until it is parsed.
	stream bool
	opened *content
	// nameless is true of standard input and other pipes, whose names say nothing.
	nameless bool
	// transient is true of what was unpacked from a stream, which has no history either.
	transient bool

	format *fileFormat
	// fault is why the file cannot be read; a strayError if that is no failing.
	fault error
}

// tree is the files that may refer to one another: those of one call, or of one zip or tar file.
type tree struct{ files []*file }

// strayError says why a file is not read, when nothing is wrong with it.
type strayError string

func (e strayError) Error() string { return string(e) }

func listPaths(ctx context.Context, paths []string, stdin io.Reader) (*tree, error) {
	lister := diskLister{ctx: ctx, seen: map[string]bool{}}
	var folders []string
	for _, name := range paths {
		if name == "-" {
			if stdin == nil {
				stdin = os.Stdin
			}
			lister.add(streamFile("", stdin))
			continue
		}
		info, err := os.Stat(name)
		if err != nil {
			return nil, &input.Error{File: name, Err: input.Explain(err)}
		}
		key, err := diskKey(name, info)
		if err != nil {
			return nil, &input.Error{File: name, Err: input.Explain(err)}
		}
		if info.IsDir() {
			lister.walk(name, key, "")
			continue
		}
		named := diskFile(name, key, path.Base(key), info)
		named.named = true
		lister.add(named)
		if !named.stream {
			folders = append(folders, filepath.Dir(name))
		}
	}
	slices.Sort(folders)
	for _, folder := range slices.Compact(folders) {
		lister.addNeighbours(folder)
	}
	return &tree{files: lister.files}, ctx.Err()
}

// diskKey resolves links to folders, so that a file has one key however it is reached.
func diskKey(name string, info fs.FileInfo) (string, error) {
	absolute, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	folder, base := absolute, ""
	if !info.IsDir() {
		folder, base = filepath.Split(absolute)
	}
	folder, err = filepath.EvalSymlinks(folder)
	return filepath.ToSlash(filepath.Join(folder, base)), err
}

type diskLister struct {
	ctx   context.Context
	files []*file
	seen  map[string]bool
}

func (l *diskLister) add(f *file) {
	if !l.seen[f.key] {
		l.seen[f.key] = true
		l.files = append(l.files, f)
	}
}

func (l *diskLister) walk(folder, key, below string) {
	resolved, err := filepath.EvalSymlinks(filepath.FromSlash(key))
	if l.ctx.Err() != nil || err == nil && l.seen[resolved+"/"] {
		return
	}
	l.seen[resolved+"/"] = true
	entries, err := os.ReadDir(folder)
	if isArchiveFolder(entries) {
		l.add(&file{path: folder, key: key, fault: strayError("the folder of an archive")})
		return
	}
	if err != nil {
		l.add(&file{path: folder, key: key, fault: input.Explain(err)})
	}
	for _, entry := range entries {
		name, entryKey, entryBelow := filepath.Join(folder, entry.Name()), path.Join(key, entry.Name()), path.Join(below, entry.Name())
		info, err := os.Stat(name)
		switch {
		case err != nil:
			l.add(&file{path: name, key: entryKey, below: entryBelow, fault: input.Explain(err)})
		case info.IsDir() && !hiddenName(entry.Name()):
			l.walk(name, entryKey, entryBelow)
		case !info.Mode().IsRegular():
			l.add(&file{path: name, key: entryKey, fault: strayError("a hidden folder, a device or a pipe")})
		default:
			l.add(diskFile(name, entryKey, entryBelow, info))
		}
	}
}

// isArchiveFolder knows --data, when it lies inside the folder that is imported.
func isArchiveFolder(entries []fs.DirEntry) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name })
	}
	return has("archive.db") && has("locks")
}

// addNeighbours lets a file that was named by itself find its image and its metadata sheet. What
// is in a sheet becomes public, so one that nobody named must be called "metadata".
func (l *diskLister) addNeighbours(folder string) {
	entries, _ := os.ReadDir(folder) // A folder that cannot be listed offers nothing.
	for _, entry := range entries {
		if extension := extensionOf(entry.Name()); !imageExtension(extension) && (!sheetExtension(extension) || stemOf(entry.Name()) != "metadata") {
			continue
		}
		name := filepath.Join(folder, entry.Name())
		info, err := os.Stat(name)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		if key, err := diskKey(name, info); err == nil {
			neighbour := diskFile(name, key, entry.Name(), info)
			neighbour.beside, neighbour.weight = true, 0
			l.add(neighbour)
		}
	}
}

func diskFile(name, key, below string, info fs.FileInfo) *file {
	pipe := !info.Mode().IsRegular() || name == "/dev/stdin"
	return &file{
		path: name, key: key, below: below, above: strings.TrimSuffix(key, below), size: info.Size(), weight: info.Size(),
		stamp:  fmt.Sprint(info.Size(), info.ModTime().UnixNano()),
		stream: pipe, nameless: pipe,
		open: func() (io.ReadCloser, error) { return os.Open(name) },
	}
}

// streamFile with no name is standard input.
func streamFile(name string, r io.Reader) *file {
	stream := &file{path: name, named: true, stream: true, open: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
	if name == "" {
		stream.path, stream.nameless = "standard input", true
		return stream
	}
	stream.below = strings.TrimPrefix(path.Clean("/"+strings.ReplaceAll(name, `\`, "/")), "/")
	stream.key = stream.below
	return stream
}

func listFS(ctx context.Context, label string, files fs.FS) (*tree, error) {
	var listed tree
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return errors.Join(err, ctx.Err())
		}
		found := &file{
			path: path.Join(label, name), key: path.Join(label, name), below: name, above: label,
			open: func() (io.ReadCloser, error) { return files.Open(name) },
		}
		found.fault = stampByContent(found)
		listed.files = append(listed.files, found)
		return nil
	})
	return &listed, err
}

// stampByContent is for file systems that may keep no times, as an embedded one does not.
func stampByContent(f *file) error {
	r, err := f.open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	digest := xxhash.New()
	f.size, err = io.Copy(digest, r)
	f.weight, f.stamp = f.size, fmt.Sprint(f.size, digest.Sum64())
	return err
}
