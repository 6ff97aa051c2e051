package web

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/indexer/format"
)

const maxUploadParts = 20_000

type uploadView struct {
	Limit string
	Job   *job
	Jobs  []job
}

func (s *Server) uploadPage(c *request) error {
	view := uploadView{Limit: humanize.IBytes(uint64(s.options.MaxUpload)), Jobs: s.jobs.list()}
	if id := c.Query("job"); id != "" {
		found, err := s.jobs.find(id)
		if err != nil {
			return err
		}
		view.Job = &found
	}
	return c.render(http.StatusOK, "upload", c.say("desk.upload"), view)
}

func (s *Server) uploadForm(c *request) error { return c.watchJob(s.startImport(c)) }
func (s *Server) uploadAPI(c *request) error  { return c.acceptJob(s.startImport(c)) }
func (s *Server) mineForm(c *request) error   { return c.watchJob(s.startMining(c)) }
func (s *Server) mineAPI(c *request) error    { return c.acceptJob(s.startMining(c)) }

func (c *request) watchJob(j job, err error) error {
	if err != nil {
		return err
	}
	return c.redirect("/staff/upload?job=" + j.ID)
}

func (c *request) acceptJob(j job, err error) error {
	if err != nil {
		return err
	}
	c.Header("Location", c.server.options.Prefix+apiRoot+"/jobs/"+j.ID)
	return c.json(http.StatusAccepted, j)
}

func (s *Server) jobAPI(c *request) error {
	found, err := s.jobs.find(c.id())
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, found)
}

func (s *Server) startMining(c *request) (job, error) {
	return s.jobs.start(job{Kind: "mining", Author: c.staff}, s.options.Logger,
		func(ctx context.Context, progress func(ocrsearch.Progress)) (*ocrsearch.ImportReport, error) {
			mined, err := s.archive.Mine(ctx, ocrsearch.MineOptions{Progress: progress})
			if err != nil {
				return nil, err
			}
			return &ocrsearch.ImportReport{Mined: &mined}, nil
		})
}

// startImport saves the files in a folder of their own and imports just that folder, so that an
// OCR file finds the images sent with it and cannot name any other file of the server's.
func (s *Server) startImport(c *request) (started job, err error) {
	u, err := newUpload()
	if err != nil {
		return job{}, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, u.remove())
		}
	}()
	if err := u.receive(c.parts); err != nil {
		return job{}, err
	}
	options := ocrsearch.ImportOptions{Author: c.staff, Format: u.format}
	return s.jobs.start(job{Kind: "import", Author: c.staff, Files: u.files}, s.options.Logger,
		func(ctx context.Context, progress func(ocrsearch.Progress)) (*ocrsearch.ImportReport, error) {
			options.Progress = progress
			report, err := s.archive.ImportFS(ctx, path.Join("upload", u.batch), u.root.FS(), options)
			return &report, errors.Join(err, u.remove())
		})
}

// upload is the files of one request, and the fields that say how to read them.
type upload struct {
	root   *os.Root
	files  int
	batch  string
	format format.Options
}

func newUpload() (*upload, error) {
	dir, err := os.MkdirTemp("", "ocrsearch-upload-")
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, errors.Join(err, os.Remove(dir))
	}
	return &upload{root: root}, nil
}

func (u *upload) remove() error { return errors.Join(u.root.Close(), os.RemoveAll(u.root.Name())) }

func (u *upload) receive(parts *multipart.Reader) error {
	fields := map[string]*string{"batch": &u.batch, "encoding": &u.format.Encoding, "date_order": &u.format.DateOrder, "language": &u.format.Language}
	for range maxUploadParts + len(fields) + 1 {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return u.check()
		} else if err != nil {
			return bodyError("the upload", err)
		}
		if field := fields[part.FormName()]; field != nil && part.FileName() == "" {
			value, err := io.ReadAll(io.LimitReader(part, 200))
			if *field = strings.TrimSpace(string(value)); err != nil {
				return bodyError("the upload", err)
			}
		} else if part.FileName() != "" {
			if err := u.save(part); err != nil {
				return err
			}
		}
	}
	return invalid("an upload has at most %d files: send a zip file, or fewer at a time", maxUploadParts)
}

func (u *upload) check() error {
	if u.files == 0 {
		return errNoFile()
	}
	if u.batch != "" && !fs.ValidPath(u.batch) {
		return invalid("the batch %q is not a plain name", u.batch)
	}
	if err := u.format.Validate(); err != nil {
		return invalid("%v", err)
	}
	return nil
}

// save keeps the folders in a file's name, which Part.FileName drops and a chosen folder needs.
func (u *upload) save(part *multipart.Part) error {
	_, parameters, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition")) // FileName has parsed it already
	name := strings.ReplaceAll(parameters["filename"], `\`, "/")
	if !filepath.IsLocal(name) {
		name = path.Base(name)
	}
	var file *os.File
	err := u.root.MkdirAll(path.Dir(name), 0o700)
	if err == nil {
		file, err = u.root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	}
	if err != nil {
		return invalid("the file %.200q cannot be kept under that name, or was sent twice: rename it", name)
	}
	u.files++
	_, err = io.Copy(file, part)
	if _, ours := errors.AsType[*fs.PathError](err); err != nil && !ours {
		err = bodyError("the upload", err)
	}
	return errors.Join(err, file.Close())
}
