package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"slices"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// maxStoredPixels keeps a broadsheet at 300 dpi whole. Browsers on phones fail on much more.
const maxStoredPixels = 40_000_000

// Store encodes a picture for a browser: black and white as PNG, and anything else as JPEG.
func Store(picture image.Image) (*ocr.Image, error) {
	factor := 1
	for area := picture.Bounds().Dx() * picture.Bounds().Dy(); area > maxStoredPixels*factor*factor; {
		factor++
	}
	picture = shrink(opaque(picture), factor)
	stored := &ocr.Image{MediaType: "image/jpeg", Width: picture.Bounds().Dx(), Height: picture.Bounds().Dy()}
	var data bytes.Buffer
	var err error
	if twoTone := blackAndWhite(picture); twoTone != nil {
		stored.MediaType, err = "image/png", png.Encode(&data, twoTone)
	} else if max(stored.Width, stored.Height) >= 1<<16 {
		stored.MediaType, err = "image/png", png.Encode(&data, picture) // A scroll is too long for JPEG.
	} else {
		err = jpeg.Encode(&data, picture, &jpeg.Options{Quality: 80})
	}
	stored.Data = data.Bytes()
	return stored, err
}

// Grey lays a picture on white paper and takes out its colour.
func Grey(picture image.Image) *image.Gray {
	if grey, already := picture.(*image.Gray); already {
		return grey
	}
	if colour, coded := picture.(*image.YCbCr); coded {
		return &image.Gray{Pix: colour.Y, Stride: colour.YStride, Rect: colour.Rect}
	}
	grey := image.NewGray(picture.Bounds())
	draw.Draw(grey, grey.Rect, opaque(picture), grey.Rect.Min, draw.Src)
	return grey
}

// opaque returns an *image.Gray or an *image.RGBA.
func opaque(picture image.Image) image.Image {
	switch known := picture.(type) {
	case *image.Gray:
		return picture
	case *image.Gray16:
		grey := image.NewGray(picture.Bounds())
		draw.Draw(grey, grey.Rect, picture, grey.Rect.Min, draw.Src)
		return grey
	case *image.RGBA:
		if grey := colourless(known); grey != nil {
			return grey
		} else if known.Opaque() {
			return picture
		}
	case *image.Paletted:
		if grey := greyByPalette(known); grey != nil {
			return grey
		}
	}
	paper := image.NewRGBA(picture.Bounds())
	draw.Draw(paper, paper.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(paper, paper.Rect, picture, paper.Rect.Min, draw.Over)
	return paper
}

// colourless returns nil if the picture has a colour in it, or lets the paper through.
func colourless(picture *image.RGBA) *image.Gray {
	grey := image.NewGray(picture.Rect)
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			pixel := picture.Pix[y*picture.Stride+4*x:][:4]
			if pixel[0] != pixel[1] || pixel[0] != pixel[2] || pixel[3] != 0xff {
				return nil
			}
			grey.Pix[y*grey.Stride+x] = pixel[0]
		}
	}
	return grey
}

// greyByPalette returns nil if the palette has a colour in it.
func greyByPalette(picture *image.Paletted) *image.Gray {
	var levels [256]byte
	for i, entry := range picture.Palette[:min(len(picture.Palette), len(levels))] {
		r, g, b, a := entry.RGBA()
		if r != g || g != b {
			return nil
		}
		levels[i] = byte((r + 0xffff - a) >> 8)
	}
	grey := &image.Gray{Pix: make([]byte, len(picture.Pix)), Stride: picture.Stride, Rect: picture.Rect}
	for i, index := range picture.Pix {
		grey.Pix[i] = levels[index]
	}
	return grey
}

// pixels is the memory of an *image.Gray or an *image.RGBA.
type pixels struct {
	data            []byte
	stride, samples int
}

func pixelsOf(picture image.Image) pixels {
	if grey, is := picture.(*image.Gray); is {
		return pixels{grey.Pix, grey.Stride, 1}
	}
	colour := picture.(*image.RGBA)
	return pixels{colour.Pix, colour.Stride, 4}
}

func (p pixels) at(x, y int) []byte { return p.data[y*p.stride+x*p.samples:][:p.samples] }

func blankLike(picture image.Image, width, height int) draw.Image {
	if _, grey := picture.(*image.Gray); grey {
		return image.NewGray(image.Rect(0, 0, width, height))
	}
	return image.NewRGBA(image.Rect(0, 0, width, height))
}

// shrink averages squares of pixels, which keeps thin strokes and needs no memory but the result's.
func shrink(picture image.Image, factor int) image.Image {
	if factor == 1 {
		return picture
	}
	size := picture.Bounds().Size()
	result := blankLike(picture, max(size.X/factor, 1), max(size.Y/factor, 1))
	from, to := pixelsOf(picture), pixelsOf(result)
	across, down := min(factor, size.X), min(factor, size.Y)
	for y := range result.Bounds().Dy() {
		for x := range result.Bounds().Dx() {
			var sums [4]int
			for dy := range down {
				for dx := range across {
					for sample, value := range from.at(x*factor+dx, y*factor+dy) {
						sums[sample] += int(value)
					}
				}
			}
			for sample := range to.samples {
				to.at(x, y)[sample] = byte(sums[sample] / (across * down))
			}
		}
	}
	return result
}

// upright turns and mirrors a picture as its EXIF orientation asks.
func upright(picture image.Image, orientation int) image.Image {
	if orientation <= 1 {
		return picture
	}
	picture = opaque(picture)
	size := picture.Bounds().Size()
	if orientation >= 5 {
		size.X, size.Y = size.Y, size.X
	}
	result := blankLike(picture, size.X, size.Y)
	from, to := pixelsOf(picture), pixelsOf(result)
	mirrorX, mirrorY := slices.Contains([]int{2, 3, 6, 7}, orientation), slices.Contains([]int{3, 4, 7, 8}, orientation)
	for y := range size.Y {
		for x := range size.X {
			fromX, fromY := x, y
			if mirrorX {
				fromX = size.X - 1 - x
			}
			if mirrorY {
				fromY = size.Y - 1 - y
			}
			if orientation >= 5 {
				fromX, fromY = fromY, fromX
			}
			copy(to.at(x, y), from.at(fromX, fromY))
		}
	}
	return result
}

// blackAndWhite returns a picture of one bit a pixel, or nil if that would lose anything.
func blackAndWhite(picture image.Image) *image.Paletted {
	size, from := picture.Bounds().Size(), pixelsOf(picture)
	result := image.NewPaletted(image.Rectangle{Max: size}, color.Palette{color.Black, color.White})
	for y := range size.Y {
		for x := range size.X {
			pixel := from.at(x, y)
			if value := pixel[0]; value != 0 && value != 0xff || from.samples > 1 && (pixel[1] != value || pixel[2] != value) {
				return nil
			}
			result.Pix[y*result.Stride+x] = pixel[0] & 1
		}
	}
	return result
}
