package format

// A metadata sheet has rows that name a file or an id, and no text. It describes the documents in
// its own folder and below; if there are none (it stands in metadata/, say), those of the nearest
// folder above that has some. So two volumes may each have a sheet and a page 0001.

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/ocrsearch/ocrsearch/ocr"
)

type sheet struct {
	file *file
	// scope is the start of the key of every file that it describes.
	scope string
	rows  []*sheetRow
	// The rows are kept under their joinKey. byBase has those whose path is the vendor's and not
	// ours; it has nil for a name that several such rows share.
	byID, byFile, byBase map[string]*sheetRow
	faults               []Event
	// alone is set when the import has nothing but sheets.
	alone bool
	// unchecked is set when a file that rows may belong to was not read.
	unchecked atomic.Bool
}

type sheetRow struct {
	record
	line int
	used atomic.Bool
}

func (s *session) loadSheets(t *tree) []*sheet {
	var sheets []*sheet
	for _, f := range t.files {
		if f.fault == nil && f.format.class == metadataSheet {
			sheets = append(sheets, s.loadSheet(f))
		}
	}
	if len(sheets) == 0 {
		return nil
	}
	withDocuments := map[string]bool{}
	for _, f := range t.files {
		if f.fault == nil && f.format.class != metadataSheet && !f.beside {
			for folder := folderOf(f.key); !withDocuments[folder]; folder = folderOf(folder) {
				withDocuments[folder] = true
			}
		}
	}
	for _, loaded := range sheets {
		loaded.alone = len(withDocuments) == 0
		for loaded.scope = folderOf(loaded.file.key); loaded.scope != "" && !withDocuments[loaded.scope]; {
			loaded.scope = folderOf(loaded.scope)
		}
	}
	slices.SortStableFunc(sheets, func(a, b *sheet) int { return cmp.Compare(len(b.scope), len(a.scope)) })
	return sheets
}

// folderOf ends with a slash, or is empty above the topmost folder.
func folderOf(key string) string {
	return key[:strings.LastIndex(strings.TrimSuffix(key, "/"), "/")+1]
}

func (s *session) loadSheet(f *file) *sheet {
	loaded := &sheet{file: f, byID: map[string]*sheetRow{}, byFile: map[string]*sheetRow{}, byBase: map[string]*sheetRow{}}
	j := s.newJob(f)
	take := func(line int, r record, err error) {
		if err != nil && !errors.Is(err, errNoText) {
			loaded.faults = append(loaded.faults, j.fault(Problem, line, err))
			return
		}
		if r.dateFault != nil {
			loaded.faults = append(loaded.faults, j.fault(Warning, line, r.dateFault))
		}
		row := &sheetRow{record: r, line: line}
		index, key := loaded.byFile, joinKey(r.file)
		if key == "" {
			index, key = loaded.byID, joinKey(r.ID)
		} else if id := joinKey(r.ID); id != "" && loaded.byID[id] == nil {
			loaded.byID[id] = row
		}
		if folder, base := path.Split(key); folder != "" && isForeignPath(r.file) {
			if _, shared := loaded.byBase[base]; shared {
				loaded.byBase[base] = nil
			} else {
				loaded.byBase[base] = row
			}
		}
		if earlier := index[key]; earlier == nil {
			index[key], loaded.rows = row, append(loaded.rows, row)
		} else if key != "" && (earlier.Title != r.Title || earlier.Date != r.Date) {
			loaded.faults = append(loaded.faults, j.fault(Warning, line, fmt.Errorf("%q already has a row, on line %d, which is the one used; remove one of them", key, earlier.line)))
		}
	}
	if err := j.withContent(func() error { return f.format.scan(j, take) }); err != nil {
		loaded.faults = append(loaded.faults, j.fault(Problem, 0, err))
	}
	return loaded
}

// joinKey makes a file's name in a sheet the same as its name on disk. A spreadsheet drops the
// zeros of 0017, so a number has none.
func joinKey(name string) string {
	name = strings.ToLower(asID(strings.ReplaceAll(name, `\`, "/")))
	folder, base := path.Split(withoutExtensions(strings.TrimLeft(name, "./")))
	if allDigits(base) {
		base = cmp.Or(strings.TrimLeft(base, "0"), "0")
	}
	return folder + base
}

func isForeignPath(name string) bool {
	return strings.HasPrefix(name, "/") || strings.HasPrefix(name, `\`) || strings.Contains(name, ":")
}

// sheetList has the nearest sheet first.
type sheetList []*sheet

func sheetsFor(f *file, all []*sheet) sheetList {
	return slices.DeleteFunc(slices.Clone(all), func(s *sheet) bool { return !f.stream && !strings.HasPrefix(f.key, s.scope) })
}

// rowForFile tries the longest end of the file's path first, and then its images' paths. Where
// several sheets have a row, the result has them all.
func (sheets sheetList) rowForFile(f *file, images []*file) *sheetRow {
	if len(sheets) == 0 {
		return nil
	}
	names := []string{f.below, f.key}
	for _, image := range images {
		names = append(names, image.key)
	}
	var ends []string
	for i, name := range names {
		for key, more := joinKey(name), true; more; _, key, more = strings.Cut(key, "/") {
			if i > 0 || strings.Contains(key, "/") {
				ends = append(ends, key)
			}
		}
	}
	return sheets.find(ends, ends)
}

func (sheets sheetList) find(files, ids []string) *sheetRow {
	var merged *sheetRow
	for _, s := range sheets {
		row := s.find(files, ids)
		if row == nil {
			continue
		}
		if row.used.Store(true); merged == nil {
			merged = &sheetRow{}
		}
		if row.file != "" {
			merged.ID = cmp.Or(merged.ID, row.ID)
		}
		row.describe(&merged.Document)
	}
	return merged
}

func (s *sheet) find(files, ids []string) *sheetRow {
	for _, key := range files {
		if row := s.byFile[key]; row != nil && key != "" {
			return row
		}
	}
	for _, key := range files {
		if row := s.byBase[key]; row != nil {
			return row
		}
	}
	for _, key := range ids {
		// A row that names another file is not this one's, whatever its number.
		if row := s.byID[key]; row != nil && key != "" && (row.file == "" || !allDigits(key) || len(files) == 0) {
			return row
		}
	}
	return nil
}

// describe fills in what a document lacks.
func (r *sheetRow) describe(document *ocr.Document) {
	document.Title, document.Date = cmp.Or(document.Title, r.Title), cmp.Or(document.Date, r.Date)
	for key, value := range r.Meta {
		if document.Meta[key] == "" && value != r.file {
			setMeta(document, key, value)
		}
	}
}

// preferredID is the id that a sheet gives a file. It is firm, and replaces any document that has
// it, unless it is only a row's number or the file's name over again.
func (r *sheetRow) preferredID(f *file) preference {
	if r == nil {
		return preference{}
	}
	return preference{id: r.ID, firm: !allDigits(r.ID) && joinKey(r.ID) != joinKey(path.Base(f.key))}
}

func (sheets sheetList) markUnchecked(f *file) {
	for _, s := range sheets {
		if f.format.mayHoldMany() {
			s.unchecked.Store(true)
		}
	}
}

var errNoRowUsed = errors.New("no column of text was recognised, and no row names a file or id of this import; " +
	"name the text with --text-column, or index the sheet together with the files that it describes")

func (s *sheet) report(j *job) {
	for _, fault := range s.faults {
		j.send(fault)
	}
	unused := slices.DeleteFunc(slices.Clone(s.rows), func(row *sheetRow) bool { return row.used.Load() })
	switch {
	case len(unused) == 0 || s.unchecked.Load():
	case len(unused) == len(s.rows) && (s.file.named || s.alone):
		j.problem(0, errNoRowUsed)
	case len(unused) == len(s.rows):
		j.warn(0, errNoRowUsed)
	default:
		j.warn(unused[0].line, fmt.Errorf("%d of the %d rows name no file or id of this import, the first %q; check the spelling",
			len(unused), len(s.rows), cmp.Or(unused[0].file, unused[0].ID)))
	}
	j.send(Event{Kind: Finished, Format: s.file.format.name})
}
