package store

import (
	"sync"
	"unsafe"
)

// An arena hands out zeroed, pointer-free pages from large slabs. Pages are never
// returned: their owners reuse them, so a search makes no garbage.
type arena struct {
	mu       sync.Mutex
	free     []uint64
	slabSize int
}

// Sizes in words. Slabs start small so that small models start fast.
const (
	firstSlab   = 1 << 15
	largestSlab = 1 << 21
	hugeSlab    = 1 << 19
	largestPage = 1 << 13
	cacheLine   = 8
)

func (a *arena) words(n int) []uint64 {
	if n > largestPage {
		return make([]uint64, n)
	}
	// Whole cache lines keep two workers from writing to the same one.
	rounded := (n + cacheLine - 1) / cacheLine * cacheLine
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.free) < rounded {
		a.slabSize = min(max(2*a.slabSize, firstSlab), largestSlab)
		a.free = make([]uint64, a.slabSize)
		if a.slabSize >= hugeSlab {
			adviseHugePages(a.free)
		}
	}
	page := a.free[:n:n]
	a.free = a.free[rounded:]
	return page
}

// A column is a growing array of 32-bit numbers, in pages.
type column []*[columnPage]uint32

const columnPage = 1 << 12

func (c column) at(i uint32) *uint32 { return &c[i/columnPage][i%columnPage] }

// reserve makes room for n numbers.
func (c *column) reserve(n uint32, a *arena) {
	for uint32(len(*c))*columnPage < n {
		*c = append(*c, (*[columnPage]uint32)(unsafe.Pointer(&a.words(columnPage / 2)[0])))
	}
}

// clear zeroes the first n numbers.
func (c column) clear(n uint32) {
	for i := 0; n > 0; i++ {
		step := min(n, columnPage)
		clear(c[i][:step])
		n -= step
	}
}
