package scan

import (
	"image"
	"image/color"

	"golang.org/x/image/draw"

	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// thickness is how high a line of print is drawn: twice its size on the page, for dense screens.
	thickness = 50
	// A column gets less of its context than a row, to keep a list of hits short.
	rowContext, columnContext = 6, 1
	// columnHeight is what a long column shrinks toward.
	columnHeight = 260
	maxPieces    = 3
	maxLength    = 2400
	gap          = 10
	stroke       = 3
)

// Strip is the plan of a picture that shows a span on its scan. A span that runs over a line end
// has one piece for each line, side by side in reading order.
type Strip struct {
	// Page indexes the document's pages.
	Page     int
	Size     image.Point
	Vertical bool
	pieces   []piece
}

type piece struct {
	from    image.Rectangle // on the scan
	to, box image.Rectangle // on the strip
}

// Plan lays out the strip of a span, and reports whether the span has a scan and a place on it.
func Plan(document *ocr.Document, span ocr.Span) (Strip, bool) {
	var places []Place
	for _, place := range Locate(document, span) {
		if document.Pages[place.Page].Image != nil && len(places) < maxPieces && (places == nil || place.Page == places[0].Page) {
			places = append(places, place)
		}
	}
	if places == nil {
		return Strip{}, false
	}
	strip := Strip{Page: places[0].Page, Vertical: places[0].Vertical}
	bounds := image.Rectangle{Max: Size(document.Pages[strip.Page])}
	for i := range places {
		place := places[i]
		if strip.Vertical {
			place = places[len(places)-1-i] // columns run from the right
		}
		strip.add(place, bounds, len(places))
	}
	return strip, true
}

func (s *Strip) add(place Place, bounds image.Rectangle, pieces int) {
	em := max(1, place.Box.Dy())
	reach := image.Pt(em*rowContext/pieces, em/4)
	if place.Vertical {
		em = max(1, place.Box.Dx())
		reach = image.Pt(em/4, em*columnContext)
	}
	from := image.Rectangle{Min: place.Box.Min.Sub(reach), Max: place.Box.Max.Add(reach)}
	from = from.Intersect(place.Line.Inset(-em / 4)).Intersect(bounds).Union(place.Box)
	scale := min(thickness/float64(em), maxLength/float64(max(from.Dx(), from.Dy())))
	if place.Vertical {
		scale = max(min(scale, columnHeight/float64(from.Dy())), scale*2/3)
	}
	origin := image.Point{}
	if s.Size.X > 0 {
		origin.X = s.Size.X + gap
	}
	move := func(p image.Point) image.Point {
		p = p.Sub(from.Min)
		return origin.Add(image.Pt(int(float64(p.X)*scale+0.5), int(float64(p.Y)*scale+0.5)))
	}
	to := image.Rectangle{Min: origin, Max: move(from.Max)}
	to = to.Union(image.Rectangle{Min: origin, Max: origin.Add(image.Pt(1, 1))})
	box := image.Rectangle{Min: move(place.Box.Min), Max: move(place.Box.Max)}.Inset(-2 * stroke).Intersect(to)
	s.pieces = append(s.pieces, piece{from, to, box})
	s.Size = image.Pt(to.Max.X, max(s.Size.Y, to.Max.Y))
}

// Draw cuts the strip from the scan of its page, with a box around the span if boxed.
func (s Strip) Draw(page image.Image, boxed bool) image.Image {
	picture := image.NewRGBA(image.Rectangle{Max: s.Size})
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	vermilion := image.NewUniform(color.RGBA{0xc2, 0x3b, 0x22, 0xff})
	for _, p := range s.pieces {
		draw.BiLinear.Scale(picture, p.to, page, p.from.Add(page.Bounds().Min), draw.Over, nil)
		if !boxed {
			continue
		}
		b := p.box
		for _, edge := range []image.Rectangle{
			image.Rect(b.Min.X, b.Min.Y, b.Max.X, b.Min.Y+stroke),
			image.Rect(b.Min.X, b.Max.Y-stroke, b.Max.X, b.Max.Y),
			image.Rect(b.Min.X, b.Min.Y, b.Min.X+stroke, b.Max.Y),
			image.Rect(b.Max.X-stroke, b.Min.Y, b.Max.X, b.Max.Y),
		} {
			draw.Draw(picture, edge, vermilion, image.Point{}, draw.Src)
		}
	}
	return picture
}
