package model

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
)

// A model file is the magic line, sections that each begin with their length, and a CRC-32 of it all.
const magic = "ocrsearch model 1\n"

// ErrDamaged is returned for a file that is cut short, changed, or of another version. Mining makes a new one.
var ErrDamaged = errors.New("not a model of this version, or damaged")

// Write writes the model in the form that Parse reads.
func (m *Model) Write(w io.Writer) error {
	if m == nil {
		m = Empty()
	}
	sections, err := m.sections()
	if err != nil {
		return err
	}
	sum := crc32.NewIEEE()
	buffered := bufio.NewWriter(io.MultiWriter(w, sum))
	// A bufio.Writer keeps its first error for Flush.
	_, _ = buffered.WriteString(magic)
	for _, section := range sections {
		_, _ = buffered.Write(binary.LittleEndian.AppendUint64(nil, uint64(len(section))))
		_, _ = buffered.Write(section)
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, sum.Sum32())
}

// Parse reads a model, which goes on using data's memory.
func Parse(data []byte) (*Model, error) {
	end := len(data) - crc32.Size
	if end < len(magic) || !bytes.HasPrefix(data, []byte(magic)) || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, ErrDamaged
	}
	var sections [][]byte
	for rest := data[len(magic):end]; len(rest) > 0; {
		if len(rest) < 8 || binary.LittleEndian.Uint64(rest) > uint64(len(rest)-8) {
			return nil, ErrDamaged
		}
		size := 8 + int(binary.LittleEndian.Uint64(rest))
		sections, rest = append(sections, rest[8:size:size]), rest[size:]
	}
	m, err := fromSections(sections)
	if err != nil {
		return nil, errors.Join(ErrDamaged, err)
	}
	return m, nil
}

// Save replaces the file in one step: a crash leaves the old model or the new one.
func (m *Model) Save(path string) error {
	file, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	if err = errors.Join(m.Write(file), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
		return fmt.Errorf("saving the model in %s: %w", filepath.Dir(path), err)
	}
	return nil
}

// Load reads a saved model.
func Load(path string) (*Model, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	m, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	data := make([]byte, info.Size())
	preferHugePages(data)
	_, err = io.ReadFull(file, data)
	return data, err
}
