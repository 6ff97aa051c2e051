package pdf

import (
	"math"
	"slices"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

func (f *File) readObjects(page *Page, place placement) error {
	count, err := f.worker.FPDFPage_CountObjects(&requests.FPDFPage_CountObjects{Page: page.page})
	if err != nil {
		return err
	}
	page.Blank = count.Count == 0
	drawn := 0
	for i := range count.Count {
		found, err := f.worker.FPDFPage_GetObject(&requests.FPDFPage_GetObject{Page: page.page, Index: i})
		if err != nil {
			return err
		}
		kind, err := f.worker.FPDFPageObj_GetType(&requests.FPDFPageObj_GetType{PageObject: found.PageObject})
		if err != nil {
			return err
		}
		if kind.Type == enums.FPDF_PAGEOBJ_IMAGE {
			f.readImage(page, place, found.PageObject, drawn == 0)
		}
		if kind.Type != enums.FPDF_PAGEOBJ_TEXT || drawn > 1 || !f.invisible(found.PageObject) {
			drawn++
		}
		f.widenLoneCharacters(found.PageObject, kind.Type, 0)
	}
	if drawn != 1 {
		page.JPEG = nil
	}
	return nil
}

// widenLoneCharacters keeps PDFium from dropping text. It passes over a text object that has no
// width, and a single character has none if its font is not in the file, as is usual in a
// Chinese OCR layer. An outline gives it a width, and still draws nothing.
func (f *File) widenLoneCharacters(object references.FPDF_PAGEOBJECT, kind enums.FPDF_PAGEOBJ, depth int) {
	const maxFormDepth, noWidth = 8, 0.01
	switch {
	case kind == enums.FPDF_PAGEOBJ_TEXT:
		bounds, err := f.worker.FPDFPageObj_GetBounds(&requests.FPDFPageObj_GetBounds{PageObject: object})
		if err != nil || bounds.Right-bounds.Left > noWidth {
			return
		}
		// If one of these fails, the object is only as it was.
		_, _ = f.worker.FPDFTextObj_SetTextRenderMode(&requests.FPDFTextObj_SetTextRenderMode{PageObject: object, TextRenderMode: enums.FPDF_TEXTRENDERMODE_STROKE})
		_, _ = f.worker.FPDFPageObj_SetStrokeWidth(&requests.FPDFPageObj_SetStrokeWidth{PageObject: object, StrokeWidth: 10 * noWidth})
		_, _ = f.worker.FPDFPageObj_Transform(&requests.FPDFPageObj_Transform{PageObject: object, Transform: structs.FPDF_FS_MATRIX{A: 1, D: 1}})
	case kind == enums.FPDF_PAGEOBJ_FORM && depth < maxFormDepth:
		count, err := f.worker.FPDFFormObj_CountObjects(&requests.FPDFFormObj_CountObjects{PageObject: object})
		for i := 0; err == nil && i < count.Count; i++ {
			inner, err := f.worker.FPDFFormObj_GetObject(&requests.FPDFFormObj_GetObject{PageObject: object, Index: uint64(i)})
			if err != nil {
				return
			}
			if kind, err := f.worker.FPDFPageObj_GetType(&requests.FPDFPageObj_GetType{PageObject: inner.PageObject}); err == nil {
				f.widenLoneCharacters(inner.PageObject, kind.Type, depth+1)
			}
		}
	}
}

func (f *File) invisible(text references.FPDF_PAGEOBJECT) bool {
	mode, err := f.worker.FPDFTextObj_GetTextRenderMode(&requests.FPDFTextObj_GetTextRenderMode{PageObject: text})
	return err == nil && mode.TextRenderMode == enums.FPDF_TEXTRENDERMODE_INVISIBLE
}

// readImage only saves work, so an image that gives an error is left to be drawn with the page.
func (f *File) readImage(page *Page, place placement, object references.FPDF_PAGEOBJECT, first bool) {
	size, err := f.worker.FPDFImageObj_GetImagePixelSize(&requests.FPDFImageObj_GetImagePixelSize{ImageObject: object})
	if err != nil {
		return
	}
	placed, err := f.worker.FPDFPageObj_GetMatrix(&requests.FPDFPageObj_GetMatrix{PageObject: object})
	if err != nil {
		return
	}
	// An image fills the unit square, from its top left corner at (0, 1).
	m := placed.Matrix
	left, top := place.point(m.C+m.E, m.D+m.F)
	right, bottom := place.point(m.A+m.E, m.B+m.F)
	if area := math.Abs((right - left) * (bottom - top)); area > page.Width*page.Height/4 {
		page.ScanDPI = max(page.ScanDPI, 72*math.Sqrt(float64(size.Width)*float64(size.Height)/area))
	}
	_, topRight := place.point(m.A+m.C+m.E, m.B+m.D+m.F)
	if !first || max(math.Abs(left), math.Abs(top), math.Abs(topRight), math.Abs(right-page.Width), math.Abs(bottom-page.Height)) > 1 {
		return
	}
	filter, err := f.worker.FPDFImageObj_GetImageFilter(&requests.FPDFImageObj_GetImageFilter{ImageObject: object})
	if err != nil || filter.ImageFilter != "DCTDecode" {
		return
	}
	if raw, err := f.worker.FPDFImageObj_GetImageDataRaw(&requests.FPDFImageObj_GetImageDataRaw{ImageObject: object}); err == nil {
		page.JPEG = slices.Clone(raw.Data)
	}
}
