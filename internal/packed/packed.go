// Package packed stores mined tables as a few flat arrays, which load at the speed of a copy.
package packed

import (
	"encoding/binary"
	"errors"
)

// ErrDamaged is returned for bytes that no Append function wrote.
var ErrDamaged = errors.New("the table is damaged or cut short")

// AppendString appends s after its length.
func AppendString(data []byte, s string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(s))), s...)
}

// AppendNumbers appends the numbers after their count.
func AppendNumbers(data []byte, numbers ...uint32) []byte {
	data = binary.AppendUvarint(data, uint64(len(numbers)))
	for _, number := range numbers {
		data = binary.LittleEndian.AppendUint32(data, number)
	}
	return data
}

// Reader reads values in the order they were appended. After a fault it gives empty values, so
// that the caller need only check Close.
type Reader struct {
	data    []byte
	damaged bool
}

// NewReader reads from data. Nothing that it returns refers to data.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

func (r *Reader) take(itemSize int) []byte {
	count, n := binary.Uvarint(r.data)
	if r.damaged || n <= 0 || count > uint64((len(r.data)-n)/itemSize) {
		r.damaged = true
		return nil
	}
	end := n + int(count)*itemSize
	taken := r.data[n:end]
	r.data = r.data[end:]
	return taken
}

// Text reads what AppendString wrote.
func (r *Reader) Text() string { return string(r.take(1)) }

// Numbers reads what AppendNumbers wrote.
func (r *Reader) Numbers() []uint32 {
	data := r.take(4)
	numbers := make([]uint32, len(data)/4)
	for i := range numbers {
		numbers[i] = binary.LittleEndian.Uint32(data[4*i:])
	}
	return numbers
}

// Column reads numbers of which there must be exactly rows.
func (r *Reader) Column(rows int) []uint32 {
	numbers := r.Numbers()
	if len(numbers) != rows {
		r.damaged = true
		return make([]uint32, rows)
	}
	return numbers
}

// Require records a fault unless ok.
func (r *Reader) Require(ok bool) { r.damaged = r.damaged || !ok }

// Close reports whether everything was read, and read well.
func (r *Reader) Close() error {
	if r.damaged || len(r.data) > 0 {
		return ErrDamaged
	}
	return nil
}
