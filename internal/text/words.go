package text

import (
	"iter"
	"strings"
)

// Word is a run of letters and digits in folded text, with any joints inside it.
type Word struct {
	// Start and End are byte offsets into the folded text.
	Start, End int
	// Text is the word with its joints taken out.
	Text string
}

// Broken reports whether the word ran over a line end.
func (w Word) Broken() bool { return len(w.Text) != w.End-w.Start }

// IsJoint reports whether r is one of the two joints.
func IsJoint(r rune) bool { return r == SoftJoint || r == OpenJoint }

// Words gives the words of folded text, passing over its CJK characters.
func Words(folded string) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		start := -1
		for at, r := range folded {
			if r != Gap && !IsCJK(r) {
				if start < 0 {
					start = at
				}
			} else if start >= 0 {
				if !yield(Word{start, at, WithoutJoints(folded[start:at])}) {
					return
				}
				start = -1
			}
		}
		if start >= 0 {
			yield(Word{start, len(folded), WithoutJoints(folded[start:])})
		}
	}
}

// WithoutJoints closes up the broken words of folded text.
func WithoutJoints(folded string) string {
	if strings.IndexByte(folded, SoftJoint) < 0 && strings.IndexByte(folded, OpenJoint) < 0 {
		return folded
	}
	return strings.Join(strings.FieldsFunc(folded, IsJoint), "")
}
