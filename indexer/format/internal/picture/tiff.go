package picture

// x/image/tiff reads only a file's first page, and no JPEG. So the chain of pages is followed here,
// and the decoder is shown each one as the first; JPEG strips and tiles are put together here too.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"io"

	"golang.org/x/image/tiff"
)

const (
	tagSubfileType    = 254
	tagWidth          = 256
	tagHeight         = 257
	tagCompression    = 259
	tagPhotometric    = 262
	tagStripOffsets   = 273
	tagOrientation    = 274
	tagRowsPerStrip   = 278
	tagStripSizes     = 279
	tagResolution     = 282
	tagResolutionUnit = 296
	tagTileWidth      = 322
	tagTileHeight     = 323
	tagTileOffsets    = 324
	tagTileSizes      = 325
	tagJPEGTables     = 347

	entrySize = 12
)

func isTIFF(head []byte) bool {
	return bytes.HasPrefix(head, []byte("II*\x00")) || bytes.HasPrefix(head, []byte("MM\x00*"))
}

// directory is the tags of one page.
type directory struct {
	data         *io.SectionReader
	order        binary.ByteOrder
	offset, next uint32
	entries      []byte
}

func readAt(data *io.SectionReader, offset, size uint64) ([]byte, error) {
	if offset+size > uint64(data.Size()) {
		return nil, io.ErrUnexpectedEOF
	}
	part := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(data, int64(offset), int64(size)), part)
	return part, err
}

func firstDirectory(data *io.SectionReader) (*directory, error) {
	header, err := readAt(data, 0, 8)
	if err != nil {
		return nil, err
	}
	before := directory{data: data, order: binary.BigEndian}
	if header[0] == 'I' {
		before.order = binary.LittleEndian
	}
	before.next = before.order.Uint32(header[4:])
	return before.following()
}

func (d *directory) following() (*directory, error) {
	const maxEntries = 1000
	count, err := readAt(d.data, uint64(d.next), 2)
	if err != nil {
		return nil, err
	}
	if d.order.Uint16(count) > maxEntries {
		return nil, errors.New("too many tags")
	}
	size := uint64(d.order.Uint16(count)) * entrySize
	entries, err := readAt(d.data, uint64(d.next)+2, size+4)
	if err != nil {
		return nil, err
	}
	return &directory{d.data, d.order, d.next, d.order.Uint32(entries[size:]), entries[:size]}, nil
}

// raw returns a tag's bytes, and the size of each number in them.
func (d *directory) raw(tag uint16) (data []byte, size int) {
	const maxTagSize = 1 << 20
	for entry := d.entries; len(entry) > 0; entry = entry[entrySize:] {
		if d.order.Uint16(entry) != tag {
			continue
		}
		size, count := 1, uint64(d.order.Uint32(entry[4:]))
		switch d.order.Uint16(entry[2:]) {
		case 3: // short
			size = 2
		case 4: // long
			size = 4
		case 5: // a fraction of two longs
			size, count = 4, 2*count
		}
		if total := count * uint64(size); total <= 4 {
			return entry[8:][:total], size
		} else if list := tag == tagJPEGTables || tag == tagStripOffsets || tag == tagStripSizes || tag >= tagTileOffsets; total <= 8 || list && total <= maxTagSize {
			data, _ = readAt(d.data, uint64(d.order.Uint32(entry[8:])), total) // A tag beyond the end is as good as missing.
		}
		return data, size
	}
	return nil, 1
}

func (d *directory) numbers(tag uint16) []uint64 {
	var numbers []uint64
	for data, size := d.raw(tag); len(data) >= size; data = data[size:] {
		switch size {
		case 2:
			numbers = append(numbers, uint64(d.order.Uint16(data)))
		case 4:
			numbers = append(numbers, uint64(d.order.Uint32(data)))
		default:
			numbers = append(numbers, uint64(data[0]))
		}
	}
	return numbers
}

func (d *directory) number(tag uint16) int {
	if numbers := d.numbers(tag); len(numbers) > 0 {
		return int(min(numbers[0], 1<<30))
	}
	return 0
}

func (d *directory) orientation() int {
	if orientation := d.number(tagOrientation); orientation <= 8 {
		return orientation
	}
	return 0
}

func (d *directory) dpi() float64 {
	const noUnit, centimetres = 1, 3
	fraction, unit := d.numbers(tagResolution), d.number(tagResolutionUnit)
	switch {
	case len(fraction) != 2 || fraction[1] == 0 || unit == noUnit:
		return 0
	case unit == centimetres:
		return 2.54 * float64(fraction[0]) / float64(fraction[1])
	}
	return float64(fraction[0]) / float64(fraction[1])
}

func tiffFrames(data *io.SectionReader, maxFrames int) ([]Frame, error) {
	var frames []Frame
	seen := map[uint32]bool{0: true}
	for d, err := firstDirectory(data); ; d, err = d.following() {
		if err != nil {
			return nil, explain(err)
		}
		if len(seen) > maxFrames {
			return nil, fmt.Errorf("more pages than the limit of %d; split the file", maxFrames)
		}
		seen[d.offset] = true
		last := seen[d.next]
		if thumbnail := d.number(tagSubfileType)&1 != 0; !thumbnail || last && len(frames) == 0 {
			frames = append(frames, Frame{
				Width: d.number(tagWidth), Height: d.number(tagHeight), DPI: d.dpi(),
				kind: "tiff", data: data, orientation: d.orientation(), tags: d,
			})
		}
		if last {
			return frames, nil
		}
	}
}

// ReadAt gives the file as it would be if this page came first.
func (d *directory) ReadAt(p []byte, at int64) (int, error) {
	n, err := d.data.ReadAt(p, at)
	var offset [4]byte
	d.order.PutUint32(offset[:], d.offset)
	for i := max(at, 4); i < min(at+int64(n), 8); i++ {
		p[i-at] = offset[i-4]
	}
	return n, err
}

func (d *directory) decode() (image.Image, error) {
	const compressionGroup3, compressionGroup4, compressionJPEG, blackIsZero = 3, 4, 7, 1
	compression := d.number(tagCompression)
	if compression == compressionJPEG {
		return d.decodeJPEG()
	}
	// The decoder must agree on the size, which is what the limit was checked against.
	first := io.NewSectionReader(d, 0, d.data.Size())
	if config, err := tiff.DecodeConfig(first); err != nil {
		return nil, err
	} else if config.Width != d.number(tagWidth) || config.Height != d.number(tagHeight) {
		return nil, errors.New("two sizes")
	}
	decoded, err := tiff.Decode(first)
	// The decoder takes a fax's "white" runs for white even where the file says that they are black.
	if grey, isGrey := decoded.(*image.Gray); err == nil && isGrey && (compression == compressionGroup3 || compression == compressionGroup4) && d.number(tagPhotometric) == blackIsZero {
		for i := range grey.Pix {
			grey.Pix[i] ^= 0xff
		}
	}
	return decoded, err
}

func (d *directory) decodeJPEG() (image.Image, error) {
	whole := image.Rect(0, 0, d.number(tagWidth), d.number(tagHeight))
	part, offsets, sizes := image.Pt(d.number(tagTileWidth), d.number(tagTileHeight)), d.numbers(tagTileOffsets), d.numbers(tagTileSizes)
	if part.X == 0 {
		part, offsets, sizes = image.Pt(whole.Dx(), d.number(tagRowsPerStrip)), d.numbers(tagStripOffsets), d.numbers(tagStripSizes)
	}
	if part.Y == 0 || part.Y > 1<<16 {
		part.Y = whole.Dy()
	}
	across, down := (whole.Dx()+part.X-1)/part.X, (whole.Dy()+part.Y-1)/part.Y
	if min(len(offsets), len(sizes)) < across*down {
		return nil, errors.New("strips are missing")
	}
	tables, _ := d.raw(tagJPEGTables)
	var result draw.Image
	for i := range across * down {
		data, err := readAt(d.data, offsets[i], sizes[i])
		if err != nil {
			return nil, err
		}
		if len(tables) > 4 && len(data) > 2 {
			// The tables less their end marker, and then the part less its start marker.
			data = append(bytes.Clone(tables[:len(tables)-2]), data[2:]...)
		}
		if config, err := jpeg.DecodeConfig(bytes.NewReader(data)); err != nil {
			return nil, err
		} else if config.Width > part.X+16 || config.Height > part.Y+16 || config.Width*config.Height > maxPixels/max(across*down/4, 1) {
			return nil, errors.New("a strip is larger than its place")
		}
		decoded, err := jpeg.Decode(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		if result == nil {
			result = blankLike(decoded, whole.Dx(), whole.Dy())
		}
		draw.Draw(result, decoded.Bounds().Add(image.Pt(i%across*part.X, i/across*part.Y)), decoded, image.Point{}, draw.Src)
	}
	return result, nil
}
