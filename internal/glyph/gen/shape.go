package main

import (
	"image"
	"math"
	"os"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A shape is what classic Chinese OCR looks at: the strength of edges in eight directions, pooled
// over a coarse grid, with the ink in each cell as a ninth plane. Printing small stands in for wear.
const (
	side   = 32
	em     = 28
	grid   = 7
	planes = 9
)

type printer struct {
	faces []font.Face
	// pool is the weight of each pixel row or column in each cell.
	pool [grid][side]float32
}

func newPrinter() (*printer, error) {
	p := &printer{}
	for _, path := range []string{
		"/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc",
		"/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
	} {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		collection, err := opentype.ParseCollection(data)
		if err != nil {
			return nil, err
		}
		// The third face of a file follows mainland print, the fourth Taiwan's.
		f, err := collection.Font(2 + len(p.faces)%2)
		if err != nil {
			return nil, err
		}
		face, err := opentype.NewFace(f, &opentype.FaceOptions{Size: em, DPI: 72})
		if err != nil {
			return nil, err
		}
		p.faces = append(p.faces, face)
	}
	for cell := range grid {
		for x := range side {
			distance := (float64(x) + 0.5 - (side-em)/2 - (float64(cell)+0.5)*em/grid) / (0.5 * em / grid)
			p.pool[cell][x] = float32(math.Exp(-distance * distance / 2))
		}
	}
	return p, nil
}

// shape averages over the fonts that have r, and is nil if none does.
func (p *printer) shape(r rune) []float32 {
	var sum []float32
	for _, face := range p.faces {
		bounds, _, ok := face.GlyphBounds(r)
		if !ok {
			continue
		}
		picture := image.NewAlpha(image.Rect(0, 0, side, side))
		centre := bounds.Min.Add(bounds.Max).Div(fixed.I(2))
		(&font.Drawer{Dst: picture, Src: image.Opaque, Face: face, Dot: fixed.P(side/2, side/2).Sub(centre)}).DrawString(string(r))
		if sum == nil {
			sum = make([]float32, planes*grid*grid)
		}
		addScaled(sum, p.edges(picture), 1)
	}
	return normalise(sum)
}

func (p *printer) edges(picture *image.Alpha) []float32 {
	var rows [planes][side][grid]float32
	add := func(plane, x, y int, amount float64) {
		for cell := range grid {
			rows[plane][y][cell] += float32(amount) * p.pool[cell][x]
		}
	}
	at := func(x, y int) float64 { return float64(picture.AlphaAt(x, y).A) }
	for y := range side {
		for x := range side {
			dx := at(x+1, y-1) + 2*at(x+1, y) + at(x+1, y+1) - at(x-1, y-1) - 2*at(x-1, y) - at(x-1, y+1)
			dy := at(x-1, y+1) + 2*at(x, y+1) + at(x+1, y+1) - at(x-1, y-1) - 2*at(x, y-1) - at(x+1, y-1)
			direction, part := math.Modf(math.Atan2(dy, dx)/math.Pi*4 + 8)
			add(int(direction)%8, x, y, math.Hypot(dx, dy)*(1-part))
			add(int(direction+1)%8, x, y, math.Hypot(dx, dy)*part)
			add(8, x, y, 4*at(x, y))
		}
	}
	var shape []float32
	for plane := range planes {
		for cell := range grid * grid {
			var sum float32
			for y := range side {
				sum += rows[plane][y][cell%grid] * p.pool[cell/grid][y]
			}
			shape = append(shape, float32(math.Sqrt(float64(sum))))
		}
	}
	return normalise(shape)
}
