package store

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHugePages spares table probes most of their TLB misses. It is only a hint.
func adviseHugePages(slab []uint64) {
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&slab[0])), 8*len(slab)), unix.MADV_HUGEPAGE)
}
