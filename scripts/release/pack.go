package main

// Archives hold no owner, and one date and two modes, so the same source gives the same bytes.

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"strings"
	"time"
)

var packedDate = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func eachFile(files fs.FS, add func(path string, mode fs.FileMode, content []byte) error) error {
	return fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(files, path)
		if err != nil {
			return err
		}
		if strings.TrimSuffix(entry.Name(), ".exe") == "ocrsearch" {
			return add(path, 0o755, content)
		}
		return add(path, 0o644, content)
	})
}

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	err := eachFile(files, func(path string, mode fs.FileMode, content []byte) error {
		err := archive.WriteHeader(&tar.Header{Name: path, Mode: int64(mode), Size: int64(len(content)), ModTime: packedDate})
		if err == nil {
			_, err = archive.Write(content)
		}
		return err
	})
	return errors.Join(err, archive.Close(), compressed.Close())
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	err := eachFile(files, func(path string, mode fs.FileMode, content []byte) error {
		header := &zip.FileHeader{Name: path, Method: zip.Deflate, Modified: packedDate}
		header.SetMode(mode)
		file, err := archive.CreateHeader(header)
		if err == nil {
			_, err = file.Write(content)
		}
		return err
	})
	return errors.Join(err, archive.Close())
}
