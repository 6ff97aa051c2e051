package format

import (
	"errors"
	"fmt"
	"io"
	"path"
	"runtime"
	"slices"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/sync/errgroup"
)

// readerVersion is part of every fingerprint. Raise it when a reader gives something new, so
// that importing again reads the files again.
const readerVersion = 1

// surroundings is what a zip or tar file takes from the trees around it.
type surroundings struct {
	sheets []*sheet
	depth  int
	// room is how many bytes may still be unpacked from the outermost one.
	room *int64
}

// plan starts a job for each file of a tree, in order, and last for its metadata sheets, which
// can only then say whether all their rows were used.
func (s *session) plan(t *tree, around surroundings) error {
	s.inParallel(t.files, s.classify)
	sheets := s.loadSheets(t)
	around.sheets = append(slices.Clone(sheets), around.sheets...)
	images := s.linkImages(t)
	groups := namesakes(t, images)
	for _, f := range t.files {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		j := s.newJob(f)
		var err error
		switch {
		case f.beside || f.fault == nil && f.format.class == metadataSheet:
		case f.fault != nil:
			j.start(func() { j.report(t.faultOf(f)) })
		case images.claimed[f]:
			j.start(func() { j.send(Event{Kind: Finished, Format: "page image"}) })
		case f.format.class == packedFiles:
			err = j.planPacked(around)
		case groups[f] == nil:
			err = s.planSources([]*file{f}, images, around.sheets)
		case groups[f][0] == f:
			err = s.planSources(groups[f], images, around.sheets)
		}
		if err != nil {
			return err
		}
	}
	for _, loaded := range sheets {
		if j := s.newJob(loaded.file); !loaded.file.beside {
			j.startLast(func() { loaded.report(j) })
		}
	}
	return nil
}

// faultOf takes a stray for a fault when it is all that was asked for.
func (t *tree) faultOf(f *file) error {
	var stray strayError
	if f.named && errors.As(f.fault, &stray) && stray != errEmpty && !slices.ContainsFunc(t.files, func(other *file) bool { return other != f && !other.beside }) {
		return fmt.Errorf("holds no document that can be read: %s", stray)
	}
	return f.fault
}

func (s *session) inParallel(files []*file, work func(*file)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range files {
		group.Go(func() error {
			work(f)
			return nil
		})
	}
	_ = group.Wait()
}

func (s *session) classify(f *file) {
	switch {
	case f.fault != nil:
		return
	case !f.named && strayName(f.below):
		f.fault = strayError("not part of a collection, by its name")
		return
	case f.beside && imageExtension(extensionOf(f.path)) && extensionOf(f.path) != "jp2":
		// The folder may hold thousands that have nothing to do with the file that was named.
		f.format = &fileFormat{class: imageFile}
		return
	}
	f.fault = guarded(func() error {
		c, err := openContent(s.ctx, f)
		if err != nil {
			return err
		}
		// A small file is known by its content alone, and a large one by its time as well.
		head, err := c.Peek(headSize)
		if err == io.EOF {
			f.stamp = ""
		}
		f.stamp += fmt.Sprint(" ", xxhash.Sum64(head))
		if f.format, err = detect(c, s.options); f.stream && err == nil {
			f.opened = c
		} else {
			c.close()
		}
		return err
	})
}

func (j *job) planPacked(around surroundings) error {
	f := j.file
	c, fault := openContent(j.ctx, f)
	if fault != nil {
		j.start(func() { j.report(fault) })
		return nil
	}
	var members []*file
	if around.depth++; around.depth > maxPackedDepth {
		fault = errPackedTooDeep
	} else {
		fault = guarded(func() (err error) {
			members, err = f.format.list(c, j.options.Encoding)
			return err
		})
	}
	if around.room == nil {
		around.room = new(unpackLimit(max(f.size, c.packed.count)))
	}
	for _, member := range members {
		*around.room -= member.size
	}
	if *around.room < 0 {
		members, fault = nil, errUnpackedSize
	}
	for _, member := range members {
		f.weight -= member.weight
	}
	err := j.plan(&tree{files: members}, around)
	j.startLast(func() {
		c.close()
		if fault != nil {
			j.report(fault)
		}
		j.send(Event{Kind: Finished, Format: f.format.name})
	})
	return err
}

// planSources starts the jobs of files that may be copies of one another. They are all read again
// if any has changed, since each is compared with the others.
func (s *session) planSources(files []*file, images imageLinks, sheets []*sheet) error {
	jobs := make([]*job, len(files))
	unchanged, texts := true, textsRead{}
	for i, f := range files {
		j := s.newJob(f)
		if j.images, j.sheets = images.of[f], sheetsFor(f, sheets); f.format.class != manyDocuments {
			j.row = j.sheets.rowForFile(f, j.images)
		}
		if len(files) > 1 {
			j.namesakes = texts
		}
		name, before, err := s.names.name(s.ctx, f, j.row.preferredID(f))
		if err != nil {
			return err
		}
		if j.source.Name = name; !f.stream && !f.transient {
			j.source.Key, j.source.Fingerprint = f.key, j.fingerprint(len(files))
		}
		jobs[i], unchanged = j, unchanged && before != "" && before == j.source.Fingerprint
	}
	for _, j := range jobs {
		if unchanged {
			j.sheets.markUnchecked(j.file)
			j.start(func() { j.send(Event{Kind: Unchanged}) })
		} else {
			j.start(j.parse)
		}
	}
	return nil
}

// fingerprint leaves out where the files are, so that it stays the same when their folder moves.
func (j *job) fingerprint(namesakes int) string {
	digest, o := xxhash.New(), j.options
	_, _ = fmt.Fprintln(digest, readerVersion, j.file.stamp, namesakes, o.Encoding, o.Columns.byRole(), o.DateOrder, o.Language, o.Scattered, o.SkipImages)
	for _, image := range j.images {
		_, _ = fmt.Fprintln(digest, path.Base(image.key), image.stamp)
	}
	if j.row != nil {
		_, _ = fmt.Fprintln(digest, j.row.Title, j.row.Date, j.row.Meta)
	}
	if j.file.format.mayHoldMany() {
		for _, s := range j.sheets {
			_, _ = fmt.Fprintln(digest, s.file.stamp)
		}
	}
	return fmt.Sprintf("%016x", digest.Sum64())
}
