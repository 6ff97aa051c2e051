package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"os"
	"slices"
	"testing"
)

func open(t *testing.T, data []byte) []Frame {
	t.Helper()
	frames, err := Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), 10)
	if err != nil {
		t.Fatal(err)
	}
	return frames
}

// darkCorner says which corner of a picture is dark, from the top left as 0 to the bottom right as 3.
func darkCorner(picture image.Image) int {
	grey := Grey(picture)
	far := grey.Rect.Max.Sub(image.Pt(3, 3))
	return slices.IndexFunc([]image.Point{{2, 2}, {far.X, 2}, {2, far.Y}, far}, func(p image.Point) bool { return grey.GrayAt(p.X, p.Y).Y < 100 })
}

// Both files were saved by libtiff at 300 dpi. Each has two pages of 64 × 48 pixels, the first
// dark at the top left and the second at the bottom right.
func TestTIFFsAsScannersSaveThem(t *testing.T) {
	for name, mediaType := range map[string]string{"group4.tif": "image/png", "jpeg.tif": "image/jpeg"} {
		data, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		var corners []int
		for _, frame := range open(t, data) {
			stored, err := frame.Stored(nil)
			if err != nil || stored.MediaType != mediaType || stored.Width != 64 || stored.Height != 48 || frame.DPI != 300 {
				t.Fatalf("%s: got %+v at %v dpi, %v", name, stored, frame.DPI, err)
			}
			shown, _, err := image.Decode(bytes.NewReader(stored.Data))
			if err != nil {
				t.Fatal(err)
			}
			corners = append(corners, darkCorner(shown))
		}
		if !slices.Equal(corners, []int{0, 3}) {
			t.Errorf("%s: the dark corners are %v", name, corners)
		}
	}
}

func TestAPhotographIsTurnedUpright(t *testing.T) {
	photograph := image.NewGray(image.Rect(0, 0, 32, 16))
	for i := range photograph.Pix {
		if i%32 >= 8 || i/32 >= 8 {
			photograph.Pix[i] = 0xff
		}
	}
	var plain bytes.Buffer
	if err := jpeg.Encode(&plain, photograph, nil); err != nil {
		t.Fatal(err)
	}
	for orientation, corner := range map[byte]int{1: 0, 2: 1, 3: 3, 4: 2, 5: 0, 6: 1, 7: 3, 8: 2} {
		exif := "\xff\xd8\xff\xe1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00\x00\x00\x00\x00"
		frame := open(t, append([]byte(exif), plain.Bytes()[2:]...))[0]
		upright, err := frame.Decode()
		if err != nil || darkCorner(upright) != corner || upright.Bounds().Dx() != frame.Width || (frame.Width == 16) != (orientation >= 5) {
			t.Errorf("orientation %d: corner %d, width %d, %v", orientation, darkCorner(upright), frame.Width, err)
		}
	}
}

func TestShrinkingAveragesAndGlassIsWhite(t *testing.T) {
	stripes := &image.Gray{Pix: []byte{0, 200, 10, 10, 99, 0, 200, 10, 10, 99}, Stride: 5, Rect: image.Rect(0, 0, 5, 2)}
	if got := shrink(stripes, 2).(*image.Gray).Pix; !slices.Equal(got, []byte{100, 10}) {
		t.Errorf("shrunk to %v", got)
	}
	one := image.Rect(0, 0, 1, 1)
	for _, glass := range []image.Image{image.NewNRGBA(one), image.NewPaletted(one, color.Palette{color.Transparent})} {
		if got := Grey(glass).Pix[0]; got != 0xff {
			t.Errorf("a clear pixel of a %T has the level %d", glass, got)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, name := range []string{"group4.tif", "jpeg.tif"} {
		data, err := os.ReadFile("testdata/" + name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		frames, _ := Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), 10)
		for _, frame := range frames {
			if frame.Width*frame.Height > 1e5 {
				continue
			}
			if stored, err := frame.Stored(nil); err == nil && (stored.Width != frame.Width || stored.Height != frame.Height) {
				t.Errorf("a frame of %d × %d is stored as %d × %d", frame.Width, frame.Height, stored.Width, stored.Height)
			}
		}
	})
}
