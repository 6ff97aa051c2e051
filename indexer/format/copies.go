package format

// Vendors deliver a page as ALTO, as text and as PDF at once, and a patron should find it once.
// Files of one name in one place are read richest first, and one whose letters and digits are just
// those of an earlier one is passed over. One that differs at all is a document of its own.

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// namesakes gives each file that may be one document the list of itself and its possible copies.
func namesakes(t *tree, images imageLinks) map[*file][]*file {
	byName := map[string][]*file{}
	for _, f := range t.files {
		if f.fault == nil && !f.beside && !f.stream && (f.format.class == oneDocument || f.format.class == imageFile && !images.claimed[f]) {
			name := placeOf(f) + stemOf(f.key)
			byName[name] = append(byName[name], f)
		}
	}
	rank := func(f *file) int {
		switch {
		case f.format.namesImages && len(images.of[f]) > 0:
			return 0
		case f.format.name == pdfName:
			return 1 // It brings its own images.
		case f.format.name == plainText:
			return 3
		}
		return 2
	}
	groups := map[*file][]*file{}
	for _, group := range byName {
		slices.SortStableFunc(group, func(a, b *file) int { return cmp.Compare(rank(a), rank(b)) })
		for _, f := range group {
			groups[f] = group
		}
	}
	return groups
}

// textsRead has the name of the file that first gave each text, by the text's hash.
type textsRead map[uint64]string

// isCopy waits for the earlier namesakes, and reports the file if one of them had its text.
func (j *job) isCopy(written string) bool {
	if j.namesakes == nil {
		return false
	}
	select {
	case <-j.reached:
	case <-j.ctx.Done():
		return true
	}
	letters := strings.ReplaceAll(text.WithoutJoints(text.Fold(written)), string(text.Gap), "")
	earlier, found := j.namesakes[xxhash.Sum64String(letters)]
	if found = found && letters != ""; found {
		j.report(strayError(fmt.Sprintf("has the same text as %s, which is read instead", earlier)))
	} else {
		j.namesakes[xxhash.Sum64String(letters)] = path.Base(j.file.key)
	}
	return found
}
