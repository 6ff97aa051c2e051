package model

import (
	"os"
	"syscall"
	"unsafe"
)

// preferHugePages asks the kernel to back fresh memory with large pages. The counts are read at
// random, so with small ones most lookups would also miss the processor's table of addresses.
func preferHugePages(data []byte) {
	page := uintptr(os.Getpagesize())
	if skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(data))) & (page - 1)); skip < len(data) {
		// It is only advice: a kernel that refuses it is slower, no more.
		_ = syscall.Madvise(data[skip:], syscall.MADV_HUGEPAGE)
	}
}
