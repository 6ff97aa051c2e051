package format

// A zip or tar file is read as a folder. Nothing is ever written under a member's name, so no
// path can leave the archive; a member whose name tries to is refused all the same.

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

var (
	errTooManyMembers = fmt.Errorf("holds more files than the limit of %d; unpack it and index the result", maxMembers)
	errPackedTooDeep  = fmt.Errorf("zip and tar files are nested deeper than the limit of %d; unpack it and index the result", maxPackedDepth)
	errLeavesArchive  = errors.New("the name leads out of its archive, so the file is not read; pack it again with relative names")
	errEncryptedZip   = errors.New("encrypted; unpack it with its password and index the result")
)

func openZip(c *content) (*zip.Reader, error) {
	data, err := c.randomAccess(1 << 62)
	if err != nil {
		return nil, err
	}
	files, err := zip.NewReader(data, data.Size())
	if errors.Is(err, zip.ErrFormat) {
		return nil, errors.New("the zip file is cut short or damaged; copy or download it again")
	} else if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, err
	}
	if len(files.File) > maxMembers {
		return nil, errTooManyMembers
	}
	// The zip reader fails on a member that is larger than it says, so the sizes can be trusted.
	room := uint64(unpackLimit(data.Size()))
	for _, f := range files.File {
		if f.UncompressedSize64 > room {
			return nil, errUnpackedSize
		}
		room -= f.UncompressedSize64
	}
	return files, nil
}

func listZip(c *content, encoding string) ([]*file, error) {
	files, err := openZip(c)
	if err != nil {
		return nil, err
	}
	var members []*file
	for _, f := range files.File {
		if f.FileInfo().IsDir() {
			continue
		}
		member := &file{below: f.Name, size: int64(f.UncompressedSize64), stamp: fmt.Sprint(f.UncompressedSize64, f.CRC32), open: f.Open}
		switch {
		case f.Flags&1 != 0:
			member.fault = errEncryptedZip
		case !f.Mode().IsRegular():
			member.fault = strayError("a link or a device")
		case f.Method != zip.Store && f.Method != zip.Deflate:
			member.fault = fmt.Errorf("packed by method %d, which cannot be read; unpack it and index the result", f.Method)
		}
		members = append(members, member)
	}
	return placeMembers(c.file, members, encoding), nil
}

// listTar returns the members before a fault together with the fault.
func listTar(c *content, encoding string) ([]*file, error) {
	var data *io.SectionReader
	var unpackFault error
	if bytes.HasPrefix(c.head(), []byte("BZh")) {
		data, unpackFault = c.spooled(&guardedReader{source: bzip2.NewReader(c), check: c.checkUnpacked})
	} else {
		data, unpackFault = c.randomAccess(1 << 62)
	}
	if data == nil || errors.Is(unpackFault, errUnpackedSize) {
		return nil, unpackFault
	}
	var members []*file
	for reader := tar.NewReader(data); len(members) < maxMembers; {
		h, err := reader.Next()
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return placeMembers(c.file, members, encoding), tarFault(err, unpackFault)
		}
		offset, _ := data.Seek(0, io.SeekCurrent) // A SectionReader always knows where it is.
		member := &file{below: h.Name, size: h.Size, stamp: fmt.Sprint(h.Size, h.ModTime.UnixNano())}
		member.open = func() (io.ReadCloser, error) { return section{io.NewSectionReader(data, offset, h.Size)}, nil }
		switch {
		case h.Typeflag == tar.TypeDir || h.Typeflag == tar.TypeXGlobalHeader:
			continue
		case h.Typeflag != tar.TypeReg:
			member.size, member.fault = 0, strayError("a link or a device")
		case h.Size > data.Size()-offset:
			member.size, member.fault = 0, fmt.Errorf("this and any files after it are lost: %w", input.ErrTruncated)
			return placeMembers(c.file, append(members, member), encoding), nil
		case h.ModTime.Unix() <= 0:
			member.fault = stampByContent(member)
		}
		members = append(members, member)
	}
	return nil, errTooManyMembers
}

func tarFault(err, unpackFault error) error {
	switch {
	case unpackFault != nil || err == io.EOF:
		return unpackFault
	case errors.Is(err, tar.ErrHeader):
		return errors.New("the tar file is damaged; copy or download it again")
	}
	return err
}

type section struct{ *io.SectionReader }

func (section) Close() error { return nil }

// placeMembers turns the members' names into paths below their container, and shares out its weight.
func placeMembers(container *file, members []*file, encoding string) []*file {
	decodeNames(members, encoding)
	var total int64
	latest := map[string]*file{}
	for _, member := range members {
		name := strings.ReplaceAll(member.below, `\`, "/")
		member.path = container.path + "/" + name
		if name = path.Clean(name); name == ".." || strings.HasPrefix(name, "../") || path.IsAbs(name) {
			member.fault = errLeavesArchive
		}
		member.key, member.above, member.transient = container.key+"/"+name, container.above, container.stream || container.transient
		// vol1.zip usually holds the folder vol1, and vol1/vol1/0001 would be a poor id.
		if folder := withoutExtensions(container.below); strings.HasPrefix(name, path.Base(folder)+"/") {
			member.below = path.Join(path.Dir(folder), name)
		} else {
			member.below = path.Join(folder, name)
		}
		if earlier := latest[member.key]; earlier != nil {
			earlier.fault = strayError("replaced by a later file of the same name")
		}
		latest[member.key] = member
		total += member.size
	}
	for _, member := range members {
		member.weight = int64(float64(container.weight) * float64(member.size) / float64(max(total, 1)))
	}
	slices.SortStableFunc(members, func(a, b *file) int { return strings.Compare(a.key, b.key) })
	return members
}

// decodeNames reads the names that Windows wrote in its own code page, all together so that there
// is enough to tell the encoding by. If that is in doubt, their bytes are spelt out in hexadecimal.
func decodeNames(members []*file, encoding string) {
	var legacy []*file
	var names []string
	for _, member := range members {
		if !utf8.ValidString(member.below) {
			legacy, names = append(legacy, member), append(names, member.below)
		}
	}
	var decoded []string
	if file, err := input.NewFile("", strings.NewReader(strings.Join(names, "\n")), encoding); err == nil {
		text, _ := file.Text(maxTextSize) // A fault leaves no text.
		decoded = strings.Split(text, "\n")
	}
	for i, member := range legacy {
		if len(decoded) == len(legacy) && decoded[i] != "" {
			member.below = decoded[i]
		} else {
			member.below = spellOutInvalid(member.below)
		}
	}
}

func spellOutInvalid(name string) string {
	var spelt strings.Builder
	for at, r := range name {
		if r == utf8.RuneError {
			fmt.Fprintf(&spelt, "%02X", name[at])
		} else {
			spelt.WriteRune(r)
		}
	}
	return spelt.String()
}
