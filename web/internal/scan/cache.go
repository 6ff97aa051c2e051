package scan

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // the two formats that an archive stores
	_ "image/png"
	"slices"
	"sync"
)

const (
	// MaxPixels admits a broadsheet at 400 dpi twice over.
	MaxPixels = 150_000_000
	// cachedPixels and cachedScans bound what is kept; the newest scan stays whatever its size.
	cachedPixels, cachedScans = 48_000_000, 64
)

// ErrTooLarge is a scan of more than MaxPixels.
var ErrTooLarge = errors.New("the scan is too large to cut strips from")

// Cache keeps the scans decoded last, as a list of places asks for many strips of one page.
// It decodes two at a time, which bounds its memory under load.
type Cache struct {
	decoding chan struct{}
	mu       sync.Mutex
	recent   []decoded // newest last
}

type decoded struct {
	digest [sha256.Size]byte
	image  image.Image
}

// NewCache makes an empty cache.
func NewCache() *Cache { return &Cache{decoding: make(chan struct{}, 2)} }

// Decode reads a PNG or JPEG.
func (c *Cache) Decode(ctx context.Context, data []byte) (image.Image, error) {
	digest := sha256.Sum256(data)
	if found := c.find(digest); found != nil {
		return found, nil
	}
	select {
	case c.decoding <- struct{}{}:
		defer func() { <-c.decoding }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if found := c.find(digest); found != nil {
		return found, nil
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("reading a scan: %w", err)
	}
	if int64(config.Width)*int64(config.Height) > MaxPixels {
		return nil, ErrTooLarge
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("reading a scan: %w", err)
	}
	c.keep(decoded{digest, picture})
	return picture, nil
}

func (c *Cache) find(digest [sha256.Size]byte) image.Image {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i, entry := range c.recent {
		if entry.digest == digest {
			c.recent = append(slices.Delete(c.recent, i, i+1), entry)
			return entry.image
		}
	}
	return nil
}

func (c *Cache) keep(entry decoded) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.recent = append(c.recent, entry)
	pixels := 0
	for i, kept := range slices.Backward(c.recent) {
		pixels += kept.image.Bounds().Dx() * kept.image.Bounds().Dy()
		if newer := len(c.recent) - 1 - i; newer > 0 && (pixels > cachedPixels || newer >= cachedScans) {
			c.recent = slices.Delete(c.recent, 0, i+1)
			return
		}
	}
}
