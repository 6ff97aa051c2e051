package format

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/picture"
)

// readScan reads an image that has no OCR file.
func readScan(j *job) error {
	data, err := j.content.randomAccess(maxFileSize)
	if err != nil {
		return err
	}
	frames, err := picture.Open(data, maxPages)
	if err != nil {
		return err
	}
	if _, err := j.tesseract(); err != nil {
		return err
	}
	pages := j.newPageQueue()
	for _, frame := range frames {
		pages.add(func() (draftPage, error) { return j.scanFrame(frame) })
	}
	return pages.send()
}

func (j *job) scanFrame(frame picture.Frame) (draftPage, error) {
	if j.options.DryRun {
		return draftPage{width: float64(frame.Width), height: float64(frame.Height)}, nil
	}
	decoded, err := frame.Decode()
	if err != nil {
		return draftPage{}, err
	}
	page, err := j.recognise(decoded, frame.DPI)
	if err == nil && j.keepsImages() {
		page.image, err = frame.Stored(decoded)
	}
	return page, err
}

func (j *job) keepsImages() bool { return !j.options.SkipImages && !j.options.DryRun }

// pageQueue works on the pages of one file on as many cores as are free, and puts them in order.
type pageQueue struct {
	job     *job
	working sync.WaitGroup
	results []*pageResult
	broken  atomic.Bool
	// imageBytes is the size of the images so far.
	imageBytes atomic.Int64
}

type pageResult struct {
	page draftPage
	err  error
}

func (j *job) newPageQueue() *pageQueue { return &pageQueue{job: j} }

func (q *pageQueue) failed() bool { return q.broken.Load() || q.job.ctx.Err() != nil }

// add waits for a free core.
func (q *pageQueue) add(work func() (draftPage, error)) {
	if q.failed() {
		return
	}
	result := &pageResult{}
	q.results = append(q.results, result)
	q.job.cores <- struct{}{}
	q.working.Go(func() {
		defer func() { <-q.job.cores }()
		result.err = guarded(func() (err error) {
			result.page, err = work()
			return err
		})
		if image := result.page.image; image != nil && q.imageBytes.Add(int64(len(image.Data))) > maxImageBytes {
			result.err = errImagesTooLarge
		}
		if result.err != nil {
			q.broken.Store(true)
		}
	})
	// The first pages go one at a time, until one is read well enough to show the file's language.
	const leadingPages, fairlySure = 5, 0.6
	if len(q.results) <= leadingPages && q.job.usual.language == "" {
		if q.working.Wait(); result.page.sureness >= fairlySure {
			q.job.usual = result.page.recognition
		}
	}
}

var errImagesTooLarge = fmt.Errorf("the page images come to more than the limit of %d MiB; split the file, or give --no-images", maxImageBytes>>20)

// send sends the document once every page is done.
func (q *pageQueue) send() error {
	q.working.Wait()
	var pages assembler
	for index, result := range q.results {
		if result.err != nil {
			return fmt.Errorf("page %d: %w", index+1, result.err)
		}
		if err := pages.addPage(result.page); err != nil {
			return err
		}
		result.page = draftPage{}
	}
	j, document := q.job, pages.finish()
	switch {
	case j.ctx.Err() != nil:
		return j.ctx.Err()
	case len(j.unread) > 0 && strings.TrimSpace(document.Text) == "":
		return j.unreadCause
	case len(j.unread) > 0:
		j.warn(0, j.unreadFault())
	}
	j.wholeFile(document, nil)
	return nil
}
