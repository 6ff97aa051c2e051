package text

import (
	"sort"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Folded is folded text that remembers where each of its characters came from.
type Folded struct {
	Text      string
	stretches stretches
}

// stretch maps the folded bytes [start, end) to the original bytes [from, to). It is one character,
// or several in a row that each have the same width in both texts; width is 0 for the first kind.
type stretch struct{ start, end, from, to, width int32 }

type stretches []stretch

// add notes that the folded bytes [start, end) came from [from, to).
func (all stretches) add(start, end, from, to int) stretches {
	s := stretch{int32(start), int32(end), int32(from), int32(to), 0}
	if end-start == to-from {
		s.width = s.end - s.start
		if n := len(all); n > 0 && all[n-1].width == s.width && all[n-1].to == s.from {
			all[n-1].end, all[n-1].to = s.end, s.to
			return all
		}
	}
	return append(all, s)
}

// origin gives the original bytes of the character that has a folded byte.
func (all stretches) origin(at int) (from, to int) {
	s := all[sort.Search(len(all), func(i int) bool { return int(all[i].end) > at })]
	if s.width == 0 {
		return int(s.from), int(s.to)
	}
	from = int(s.from + (int32(at)-s.start)/s.width*s.width)
	return from, from + int(s.width)
}

// Original gives the original bytes behind the folded bytes [start, end).
func (f Folded) Original(start, end int) (span ocr.Span) {
	if end = min(end, len(f.Text)); start < end {
		span.Start, _ = f.stretches.origin(start)
		_, span.End = f.stretches.origin(end - 1)
	}
	return span
}

// Locate gives the folded bytes that came from an original span. They are equal if none did.
func (f Folded) Locate(span ocr.Span) (start, end int) {
	all, start := f.stretches, len(f.Text)
	if i := sort.Search(len(all), func(i int) bool { return int(all[i].to) > span.Start }); i < len(all) {
		if start = int(all[i].start); all[i].width > 0 {
			width := int(all[i].width)
			start += max(0, span.Start-int(all[i].from)) / width * width
		}
	}
	if i := sort.Search(len(all), func(i int) bool { return int(all[i].from) >= span.End }); i > 0 {
		s := all[i-1]
		if end = int(s.end); s.width > 0 {
			width := int(s.width)
			end -= max(0, int(s.to)-span.End) / width * width
		}
	}
	return start, max(start, end)
}
