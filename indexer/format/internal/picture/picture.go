// Package picture opens scans, within limits, and turns them into images that a browser can show.
package picture

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/gif" // Each of these registers its decoder.
	_ "image/jpeg"
	_ "image/png"
	"io"
	"strings"

	_ "golang.org/x/image/bmp"
	_ "golang.org/x/image/webp"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// maxPixels is above A1 at 600 dpi.
const maxPixels = 300_000_000

// Is reports whether a file that starts with head is an image.
func Is(head []byte) bool {
	has := func(at int, magic string) bool { return len(head) >= at && bytes.HasPrefix(head[at:], []byte(magic)) }
	return isTIFF(head) || has(0, "\x89PNG\r\n") || has(0, "\xff\xd8\xff") || has(0, "GIF87a") || has(0, "GIF89a") ||
		has(0, "BM") && has(6, "\x00\x00\x00\x00") || has(0, "RIFF") && has(8, "WEBP")
}

// Frame is one page of an image file.
type Frame struct {
	// Width and Height are those of the upright picture.
	Width, Height int
	// DPI is 0 if the file does not say.
	DPI float64

	kind string
	data *io.SectionReader
	// orientation is EXIF's, from 1 to 8, or 0.
	orientation int
	cmyk        bool
	tags        *directory
}

// Open reads the headers of an image file, and no pixels.
func Open(data *io.SectionReader, maxFrames int) (frames []Frame, err error) {
	head := make([]byte, min(data.Size(), 128<<10))
	if _, err := io.ReadFull(rewound(data), head); err != nil {
		return nil, explain(err)
	}
	if isTIFF(head) {
		frames, err = tiffFrames(data, maxFrames)
	} else {
		frames, err = singleFrame(data, head)
	}
	for i := range frames {
		f := &frames[i]
		if f.Width <= 0 || f.Height <= 0 {
			return nil, explain(errors.New("no size"))
		}
		if float64(f.Width)*float64(f.Height) > maxPixels {
			return nil, fmt.Errorf("%d × %d pixels is more than the limit of %d million; scale it down", f.Width, f.Height, maxPixels/1_000_000)
		}
		if f.orientation >= 5 {
			f.Width, f.Height = f.Height, f.Width
		}
	}
	return frames, err
}

func rewound(data *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(data, 0, data.Size())
}

func singleFrame(data *io.SectionReader, head []byte) ([]Frame, error) {
	config, kind, err := image.DecodeConfig(rewound(data))
	if err != nil {
		return nil, explain(err)
	}
	frame := Frame{Width: config.Width, Height: config.Height, kind: kind, data: data, cmyk: kind == "jpeg" && config.ColorModel == color.CMYKModel}
	frame.DPI, frame.orientation = describe(kind, head)
	return []Frame{frame}, nil
}

// describe finds the resolution in PNG's pHYs or in JFIF, and the orientation in EXIF.
func describe(kind string, head []byte) (dpi float64, orientation int) {
	const inchesPerMetre = 39.3701
	if _, chunk, found := bytes.Cut(head, []byte("pHYs")); kind == "png" && found && len(chunk) > 8 && chunk[8] == 1 {
		return float64(bigEndian(chunk[:4])) / inchesPerMetre, 0
	}
	if kind != "jpeg" {
		return 0, 0
	}
	if _, segment, found := bytes.Cut(head[:min(len(head), 32)], []byte("JFIF\x00")); found && len(segment) > 4 {
		dpi = float64(bigEndian(segment[3:5])) * map[byte]float64{1: 1, 2: 2.54}[segment[2]]
	}
	if _, exif, found := bytes.Cut(head, []byte("Exif\x00\x00")); found && isTIFF(exif) {
		data := io.NewSectionReader(bytes.NewReader(exif), 0, int64(len(exif)))
		if tags, err := firstDirectory(data); err == nil {
			orientation = tags.orientation()
		}
	}
	return dpi, orientation
}

func bigEndian(data []byte) (value uint64) {
	for _, b := range data {
		value = value<<8 | uint64(b)
	}
	return value
}

// Decode returns the upright picture.
func (f Frame) Decode() (decoded image.Image, err error) {
	if f.tags != nil {
		decoded, err = f.tags.decode()
	} else {
		decoded, _, err = image.Decode(bufio.NewReader(rewound(f.data)))
	}
	if err != nil {
		return nil, explain(err)
	}
	return upright(decoded, f.orientation), nil
}

// Plain is false of a frame that looks different to a reader that obeys no EXIF or Adobe marker.
func (f Frame) Plain() bool { return f.orientation <= 1 && !f.cmyk }

// AsScanned undoes the turn that EXIF asks for, which not every OCR engine obeys.
func (f Frame) AsScanned() Frame {
	if f.orientation >= 5 {
		f.Width, f.Height, f.orientation, f.kind = f.Height, f.Width, 0, "turned"
	}
	return f
}

// Stored is the frame as an archive keeps it: the file itself, if a browser can show that.
// decoded is nil, or what Decode has already given.
func (f Frame) Stored(decoded image.Image) (*ocr.Image, error) {
	const maxKeptBytes = 16 << 20
	if ending := map[string]string{"png": "IEND", "jpeg": "\xff\xd9"}[f.kind]; ending != "" &&
		f.orientation <= 1 && f.Width*f.Height <= maxStoredPixels && f.data.Size() <= maxKeptBytes {
		data, err := io.ReadAll(rewound(f.data))
		if err != nil {
			return nil, explain(err)
		}
		// A file with more after its end is decoded, to tell it from one that is cut short.
		if bytes.Contains(data[max(len(data)-64, 0):], []byte(ending)) {
			return &ocr.Image{MediaType: "image/" + f.kind, Width: f.Width, Height: f.Height, Data: data}, nil
		}
	}
	if decoded == nil {
		var err error
		if decoded, err = f.Decode(); err != nil {
			return nil, err
		}
	}
	return Store(decoded)
}

func explain(err error) error {
	switch message := err.Error(); {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF), strings.Contains(message, "short Huffman"), strings.Contains(message, "not enough pixel"):
		return input.ErrTruncated
	case strings.Contains(message, "unsupported"):
		return fmt.Errorf("the image cannot be read (%w); save it as PNG, JPEG, or TIFF with LZW or Group 4", err)
	}
	return fmt.Errorf("the image is damaged (%w); copy or scan it again", err)
}
