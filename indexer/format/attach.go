package format

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/picture"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// attachImages gives each page the image that it names. If the document is the whole file, a
// page that names none takes the image of the file's own name: its one page, or the page of the
// same number in a TIFF.
func (j *job) attachImages(document *ocr.Document, hints []pageHint, wholeFile bool) {
	if len(j.images) == 0 || !j.keepsImages() {
		return
	}
	if j.imagesByStem == nil {
		j.imagesByStem = map[string][]*file{}
		for _, image := range j.images {
			j.imagesByStem[stemOf(image.key)] = append(j.imagesByStem[stemOf(image.key)], image)
		}
	}
	pages := document.Pages
	if len(pages) == 0 {
		pages = []ocr.Page{{Span: ocr.Span{End: len(document.Text)}}}
	}
	hints = padded(hints, max(len(pages), len(hints)))
	// uses has the pages that each image stands for, in order.
	uses := map[*file][]int{}
	var images []*file
	var series []*file
	if wholeFile {
		series = j.numberedImages()
	}
	for index := range pages {
		image := j.imageNamed(hints[index].imageName)
		if image == nil && wholeFile {
			image = j.imageNamed(j.file.key)
		}
		if image == nil && wholeFile && len(series) == len(pages) {
			image = series[index]
		}
		if image != nil && pages[index].Image == nil {
			if uses[image] = append(uses[image], index); len(uses[image]) == 1 {
				images = append(images, image)
			}
		}
	}
	if len(images) == 0 && wholeFile && len(series) > 1 {
		j.warn(0, fmt.Errorf("kept without images: it has %d pages, but there are %d images such as %s; add or remove some", len(pages), len(series), series[0].path))
	}
	size := 0
	for _, image := range images {
		if err := j.loadImage(image, uses[image], pages, hints, &size); err != nil {
			j.warn(0, fmt.Errorf("kept without its image %s: %w", image.path, err))
		}
	}
	if size > 0 {
		document.Pages = pages
	}
}

// numberedImages returns the best image of each number that follows the file's own name, in order.
func (j *job) numberedImages() []*file {
	byNumber := map[int]*file{}
	for _, image := range j.images {
		if stem, number, found := numberedStem(image); found && stem == stemOf(j.file.key) && byNumber[number] == nil {
			byNumber[number] = image
		}
	}
	var series []*file
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		series = append(series, byNumber[number])
	}
	return series
}

func (j *job) imageNamed(name string) *file {
	images := j.imagesByStem[stemOf(name)]
	if name == "" || len(images) == 0 {
		return nil
	}
	// Two folders may each have an image of that name.
	folder := "/" + path.Base(path.Dir(strings.ReplaceAll(name, `\`, "/")))
	for _, image := range images {
		if strings.HasSuffix(path.Dir(image.key), folder) {
			return image
		}
	}
	return images[0]
}

func (j *job) loadImage(image *file, indexes []int, pages []ocr.Page, hints []pageHint, size *int) error {
	j.cores <- struct{}{}
	defer func() { <-j.cores }()
	reader := j.newJob(image)
	return reader.withContent(func() error {
		data, err := reader.content.randomAccess(maxFileSize)
		if err != nil {
			return err
		}
		frames, err := picture.Open(data, maxPages)
		if err != nil {
			return err
		}
		for i, index := range indexes[:min(len(indexes), len(frames))] {
			page := &pages[index]
			frame := facing(frames[i], *page)
			stored, err := frame.Stored(nil)
			if err != nil || j.ctx.Err() != nil {
				return cmp.Or(err, j.ctx.Err())
			}
			if *size += len(stored.Data); *size > maxImageBytes {
				return errImagesTooLarge
			}
			page.Image = stored
			measure(page, frame, hints[index].unitsPerInch)
		}
		return nil
	})
}

// facing turns a photograph the way that the engine saw it, going by the shape of the page.
func facing(frame picture.Frame, page ocr.Page) picture.Frame {
	if page.Width > 0 && page.Height > 0 && (page.Width > page.Height) != (frame.Width > frame.Height) {
		return frame.AsScanned()
	}
	return frame
}

// measure gives a page the size that places its boxes on the image, where the file states none,
// or states it in pixels while its boxes are in another unit.
func measure(page *ocr.Page, frame picture.Frame, unitsPerInch float64) {
	var extent ocr.Box
	for _, line := range page.Lines {
		extent = union(extent, line.Box)
	}
	overflows := extent[right] > 1.1*page.Width && extent[bottom] > 1.1*page.Height
	if page.Width > 0 && page.Height > 0 && (unitsPerInch == 0 || !overflows) {
		return
	}
	const usualDPI = 300
	scale := 1.0
	if unitsPerInch > 0 && frame.DPI >= 100 {
		scale = unitsPerInch / frame.DPI
	} else if unitsPerInch > 0 {
		scale = unitsPerInch / usualDPI
	}
	page.Width, page.Height = math.Round(scale*float64(frame.Width)), math.Round(scale*float64(frame.Height))
}
