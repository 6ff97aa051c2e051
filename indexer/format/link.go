package format

// An image belongs to an OCR file that has its name or names it, if the two are in the same place.
// Folders are the same place if they differ only in words such as "images" and "alto", so that
// vol1/alto/0001.xml finds vol1/images/0001.tif but not vol2/0001.tif, which is then a scan.

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

type imageLinks struct {
	of      map[*file][]*file
	claimed map[*file]bool
}

var chineseFolderWords = regexp.MustCompile(`影像|圖片|图片|圖像|图像|圖檔|掃描|扫描|縮圖|缩略图|文字|文本|全文|辨識|识别|結果|结果|[檔件]$`)

// placeOf is a file's folder, less the words that only say what kind of file it holds.
func placeOf(f *file) string {
	var place strings.Builder
	for folder := range strings.SplitSeq(strings.ToLower(path.Dir(f.key)), "/") {
		for word := range strings.FieldsFuncSeq(chineseFolderWords.ReplaceAllString(folder, " "), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			if !oneOf(strings.TrimSuffix(word, "s"), "image img picture scan tif tiff jpg jpeg png master max default acces thumb thumbnail original "+
				"alto hocr ocr page xml html text txt fulltext abbyy json tsv output result inference file") {
				place.WriteString(word + "/")
			}
		}
	}
	return place.String()
}

func (s *session) linkImages(t *tree) imageLinks {
	links := imageLinks{of: map[*file][]*file{}, claimed: map[*file]bool{}}
	byStem := map[string][]*file{}
	var texts []*file
	for _, f := range t.files {
		switch {
		case f.fault != nil || f.stream:
		case f.format.class == imageFile:
			byStem[stemOf(f.key)] = append(byStem[stemOf(f.key)], f)
		case !f.beside && f.format.class <= manyDocuments:
			texts = append(texts, f)
		}
	}
	if len(byStem) == 0 {
		return links
	}
	byPlace := map[string][]*file{}
	for stem, images := range byStem {
		for _, image := range images {
			byPlace[placeOf(image)+stem] = append(byPlace[placeOf(image)+stem], image)
		}
	}
	var lock sync.Mutex
	link := func(text *file, images []*file) {
		lock.Lock()
		defer lock.Unlock()
		for _, image := range images {
			links.of[text], links.claimed[image] = append(links.of[text], image), true
		}
	}
	for _, text := range texts {
		if text.format.class == oneDocument {
			link(text, nearest(text, byPlace[placeOf(text)+stemOf(text.key)]))
		}
	}
	var free, freeAndWanted bool
	for _, images := range byStem {
		for _, image := range images {
			free, freeAndWanted = free || !links.claimed[image], freeAndWanted || !links.claimed[image] && !image.beside
		}
	}
	s.inParallel(texts, func(text *file) {
		if text.format.namesImages && (freeAndWanted || free && text.format.class == oneDocument) {
			place := placeOf(text)
			for _, name := range s.imageNamesIn(text) {
				link(text, imagesNamed(name, text, byPlace[place+stemOf(name)], byStem[stemOf(name)]))
			}
		}
	})
	links.linkNumbered(t, texts)
	for text, images := range links.of {
		slices.SortFunc(images, betterImage)
		links.of[text] = slices.Compact(images)
	}
	return links
}

// nearest leaves out an image that has a twin of the very same name beside the OCR file. That is
// more likely another page than a master or a thumbnail.
func nearest(text *file, images []*file) []*file {
	return slices.DeleteFunc(slices.Clone(images), func(image *file) bool {
		beside := path.Join(path.Dir(text.key), path.Base(image.key))
		return image.key != beside && !isThumbnail(image) && slices.ContainsFunc(images, func(other *file) bool { return other.key == beside })
	})
}

var pageNumber = regexp.MustCompile(`[-_. ](?:p|page)?[-_]?(\d+)$`)

// numberedStem splits "book_0012" into "book" and 12.
func numberedStem(image *file) (stem string, number int, found bool) {
	stem = stemOf(image.key)
	at := pageNumber.FindStringSubmatchIndex(stem)
	if at == nil {
		return "", 0, false
	}
	number, err := strconv.Atoi(stem[at[2]:])
	return stem[:at[0]], number, err == nil
}

// linkNumbered gives book.xml, if it has no image yet, book_0001.jpg and those that follow.
func (links imageLinks) linkNumbered(t *tree, texts []*file) {
	series := map[string][]*file{}
	for _, f := range t.files {
		if f.fault != nil || f.format.class != imageFile || links.claimed[f] {
			continue
		}
		if stem, _, found := numberedStem(f); found {
			series[placeOf(f)+stem] = append(series[placeOf(f)+stem], f)
		}
	}
	for _, text := range texts {
		if images := series[placeOf(text)+stemOf(text.key)]; len(images) > 1 && len(links.of[text]) == 0 && text.format.class == oneDocument && text.format.name != pdfName {
			links.of[text] = slices.Clone(images)
			for _, image := range images {
				links.claimed[image] = true
			}
		}
	}
}

func isThumbnail(image *file) bool { return strings.Contains(strings.ToLower(image.below), "thumb") }

// imagesNamed also takes an image from another place, if it is in the very folder that is named.
// Only files of the import are ever linked, so no name can reach anything else.
func imagesNamed(name string, text *file, inPlace, anywhere []*file) []*file {
	if len(inPlace) > 0 {
		return inPlace
	}
	folder := path.Dir(strings.ReplaceAll(name, `\`, "/"))
	relative := path.Join(path.Dir(text.key), folder)
	// OCR-D names its images from the folder above.
	fromAbove := path.Join(path.Dir(text.key), "..", folder)
	return slices.DeleteFunc(slices.Clone(anywhere), func(image *file) bool {
		in := path.Dir(image.key)
		return folder == "." || in != relative && in != fromAbove && in != folder
	})
}

// betterImage puts first what a browser shows as it is, and thumbnails last.
func betterImage(a, b *file) int {
	rank := func(image *file) int {
		switch {
		case isThumbnail(image):
			return 2
		case oneOf(extensionOf(image.key), "jpg jpeg png"):
			return 0
		}
		return 1
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.size, a.size), strings.Compare(a.key, b.key))
}
