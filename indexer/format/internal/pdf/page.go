package pdf

import (
	"errors"
	"image"
	"math"
	"slices"
	"unicode"
	"unicode/utf16"

	"github.com/klippa-app/go-pdfium/requests"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Page is a page as it is shown: cropped, turned, and measured in points from its top left corner.
type Page struct {
	Width, Height float64
	// Characters are in the order of the file, with the spaces and line ends that PDFium infers.
	Characters []Character
	// Blank is true of a page with nothing on it at all.
	Blank bool
	// ScanDPI is the resolution of the sharpest image that covers much of the page, or 0.
	ScanDPI float64
	// JPEG is set if the page shows that one image, upright and whole, and nothing else.
	JPEG []byte

	page requests.Page
}

// Character is a character with its box. White space has none.
type Character struct {
	Rune rune
	Box  ocr.Box
}

// Page reads a page, counted from 0.
func (f *File) Page(index int) (*Page, error) {
	page := &Page{page: requests.Page{ByIndex: &requests.PageByIndex{Document: f.document, Index: index}}}
	return page, f.step(func() error {
		size, err := f.worker.GetPageSize(&requests.GetPageSize{Page: page.page})
		if err != nil {
			return err
		}
		page.Width, page.Height = hundredths(size.Width), hundredths(size.Height)
		if page.Width < 1 || page.Height < 1 || page.Width+page.Height > 1e6 {
			return errors.New("a page has no sensible size")
		}
		place, err := f.placement(page)
		if err != nil {
			return err
		}
		return errors.Join(f.readObjects(page, place), f.readCharacters(page, place))
	})
}

func hundredths(value float64) float64 {
	if math.Abs(value) < 1e9 {
		return math.Round(value*100) / 100
	}
	return 0
}

// placement maps the file's coordinates to those of the page as shown.
type placement struct{ origin, alongX, alongY [2]float64 }

func (f *File) placement(page *Page) (placement, error) {
	// PDFium answers in whole pixels, so it is asked about a page a hundred times as large.
	const fine, far = 100, 1000
	var points [3][2]float64
	for i, from := range [3][2]float64{{0, 0}, {far, 0}, {0, far}} {
		to, err := f.worker.FPDF_PageToDevice(&requests.FPDF_PageToDevice{
			Page: page.page, SizeX: int(math.Round(page.Width * fine)), SizeY: int(math.Round(page.Height * fine)), PageX: from[0], PageY: from[1],
		})
		if err != nil {
			return placement{}, err
		}
		points[i] = [2]float64{float64(int32(to.DeviceX)) / fine, float64(int32(to.DeviceY)) / fine}
	}
	along := func(to [2]float64) [2]float64 {
		return [2]float64{(to[0] - points[0][0]) / far, (to[1] - points[0][1]) / far}
	}
	return placement{points[0], along(points[1]), along(points[2])}, nil
}

func (p placement) point(x, y float32) (float64, float64) {
	coordinate := func(axis int) float64 {
		return hundredths(p.origin[axis] + float64(x)*p.alongX[axis] + float64(y)*p.alongY[axis])
	}
	return coordinate(0), coordinate(1)
}

func (p placement) box(left, top, right, bottom float32) ocr.Box {
	x0, y0 := p.point(left, top)
	x1, y1 := p.point(right, bottom)
	return ocr.Box{min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)}
}

func (f *File) readCharacters(page *Page, place placement) error {
	const maxCharacters = 1_000_000
	loaded, err := f.worker.FPDFText_LoadPage(&requests.FPDFText_LoadPage{Page: page.page})
	if err != nil {
		return err
	}
	text := loaded.TextPage
	defer func() { _, _ = f.worker.FPDFText_ClosePage(&requests.FPDFText_ClosePage{TextPage: text}) }()
	count, err := f.worker.FPDFText_CountChars(&requests.FPDFText_CountChars{TextPage: text})
	if err != nil {
		return err
	}
	if count.Count > maxCharacters {
		return errors.New("a page has more than a million characters")
	}
	for i := range count.Count {
		code, err := f.worker.FPDFText_GetUnicode(&requests.FPDFText_GetUnicode{TextPage: text, Index: i})
		if err != nil {
			return err
		}
		character := Character{Rune: rune(code.Unicode)}
		if !unicode.IsSpace(character.Rune) {
			loose, err := f.worker.FPDFText_GetLooseCharBox(&requests.FPDFText_GetLooseCharBox{TextPage: text, Index: i})
			if err != nil {
				return err
			}
			character.Box = place.box(loose.Rect.Left, loose.Rect.Top, loose.Rect.Right, loose.Rect.Bottom)
		}
		page.add(character)
	}
	return nil
}

func (p *Page) add(c Character) {
	// PDFium puts one of these for a hyphen at a line end, and leaves the line end out.
	const brokenWord, brokenWordOld = 2, 0xFFFE
	last := len(p.Characters) - 1
	switch {
	case c.Rune == brokenWord || c.Rune == brokenWordOld:
		p.Characters = append(p.Characters, Character{'-', c.Box}, Character{Rune: '\n'})
	case last >= 0 && utf16.IsSurrogate(p.Characters[last].Rune) && utf16.IsSurrogate(c.Rune):
		first := &p.Characters[last]
		first.Rune = utf16.DecodeRune(first.Rune, c.Rune)
		first.Box = ocr.Box{min(first.Box[0], c.Box[0]), min(first.Box[1], c.Box[1]), max(first.Box[2], c.Box[2]), max(first.Box[3], c.Box[3])}
	case unicode.IsSpace(c.Rune) || !unicode.IsControl(c.Rune):
		p.Characters = append(p.Characters, c)
	}
}

// Draw draws a page at a resolution, or less if that would make more than maxPixels.
func (f *File) Draw(page *Page, dpi float64, maxPixels int) (picture *image.RGBA, err error) {
	scale := min(dpi/72, math.Sqrt(float64(maxPixels)/(page.Width*page.Height)))
	err = f.step(func() error {
		drawn, err := f.worker.RenderPageInPixels(&requests.RenderPageInPixels{
			Page: page.page, Width: max(int(math.Round(page.Width*scale)), 1), Height: max(int(math.Round(page.Height*scale)), 1),
		})
		if err != nil {
			return err
		}
		defer drawn.Cleanup()
		shared, isColour := drawn.Result.RenderedImage.(*image.RGBA)
		if !isColour {
			return errors.New("a page was not drawn")
		}
		picture = &image.RGBA{Pix: slices.Clone(shared.Pix), Stride: shared.Stride, Rect: shared.Rect}
		return nil
	})
	return picture, err
}
