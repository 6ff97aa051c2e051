package format

// An image belongs to an OCR file that has its name or names it, if the two are in the same place.
// Folders are the same place if they differ only in words such as "images" and "alto", so that
// vol1/alto/0001.xml finds vol1/images/0001.tif but not vol2/0001.tif, which is then a scan.

import (
	"bytes"
	"cmp"
	"path"
	"regexp"
	"slices"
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
		case !f.beside && f.format.class <= manyDocuments && f.format.name != "PDF":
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
	for text, images := range links.of {
		slices.SortFunc(images, betterImage)
		links.of[text] = slices.Compact(images)
	}
	return links
}

// nearest leaves out the images of other folders, where one stands in the OCR file's own.
func nearest(text *file, images []*file) []*file {
	own := slices.DeleteFunc(slices.Clone(images), func(image *file) bool { return path.Dir(image.key) != path.Dir(text.key) })
	if len(own) > 0 && !slices.ContainsFunc(images, isThumbnail) {
		return own
	}
	return images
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

// imageNamesIn looks through a file for whatever ends like the name of an image. That is many
// times quicker than parsing it, and has to be done even for a file that turns out unchanged.
func (s *session) imageNamesIn(f *file) []string {
	var names []string
	j := s.newJob(f)
	// A fault is reported when the file is parsed.
	_ = j.withContent(func() error {
		text, err := j.text()
		if err != nil {
			return err
		}
		for line := range text.Lines() {
			names = appendImageNames(names, line.Bytes)
		}
		return nil
	})
	slices.Sort(names)
	return slices.Compact(names)
}

func appendImageNames(names []string, line []byte) []string {
	const longestName = 400
	for at := 0; ; {
		dot := bytes.IndexByte(line[at:], '.')
		if dot < 0 {
			return names
		}
		at += dot + 1
		end := at
		for end < min(len(line), at+5) && line[end]|0x20 >= 'a' && line[end]|0x20 <= 'z' {
			end++
		}
		if end-at < 3 || !imageExtension(strings.ToLower(string(line[at:end]))) {
			continue
		}
		name := string(line[max(end-longestName, 0):end])
		name = strings.ReplaceAll(name, "&quot;", `"`)
		// A name may have spaces or commas in it, or those may be what stands before it.
		for _, delimiters := range []string{"\"'<>\t", "\"'<>\t,;|", "\"'<>\t,;| "} {
			names = append(names, name[strings.LastIndexAny(name, delimiters)+1:])
		}
	}
}
