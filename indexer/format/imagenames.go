package format

import (
	"bytes"
	"slices"
	"strings"
)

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
		for line, err := range text.Lines() {
			if err == nil {
				names = appendImageNames(names, line.Bytes)
			}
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
