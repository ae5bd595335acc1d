package store

import (
	"cmp"
	"sync"
)

// An arena hands out zeroed, pointer-free memory from large slabs. What its users
// outgrow comes back and is cut into pages, so a search makes no garbage.
type arena struct {
	mu       sync.Mutex
	slab     []uint64
	slabSize int
	// mostSlab limits slabs where memory is short, since the unused end of one counts against the limit.
	mostSlab int
	// pages has the spare pages by their size, and spare the other pieces.
	pages map[int][][]uint64
	spare [][]uint64
	// used is the words that were handed out at least once, and idle those of them that are spare now.
	used, idle int
}

// Sizes in words. Slabs start small so that small models start fast.
const (
	firstSlab   = 1 << 15
	largestSlab = 1 << 20
	hugeSlab    = 1 << 19
	largestPage = 1 << 13
	cacheLine   = 8
)

// newArena returns one for about so many bytes, or for any number if that is 0.
func newArena(room int64) *arena {
	return &arena{pages: map[int][][]uint64{}, mostSlab: int(min(max(cmp.Or(room/8/16, largestSlab), 4*largestPage), largestSlab))}
}

func (a *arena) take(n int) []uint64 {
	// Whole cache lines keep two workers from writing to the same one.
	rounded := (n + cacheLine - 1) / cacheLine * cacheLine
	a.mu.Lock()
	defer a.mu.Unlock()
	if n > a.mostSlab/4 {
		a.used += n
		return newSlab(n)
	}
	if pages := a.pages[n]; len(pages) > 0 {
		a.pages[n], a.idle = pages[:len(pages)-1], a.idle-n
		return pages[len(pages)-1]
	}
	for len(a.spare) > 0 && n <= largestPage {
		if last := &a.spare[len(a.spare)-1]; len(*last) >= rounded {
			a.idle -= rounded
			return cut(last, n, rounded)
		}
		a.idle -= len(a.spare[len(a.spare)-1])
		a.spare = a.spare[:len(a.spare)-1]
	}
	if len(a.slab) < rounded {
		a.spare, a.used, a.idle = append(a.spare, a.slab), a.used+len(a.slab), a.idle+len(a.slab)
		a.slabSize = min(max(2*a.slabSize, firstSlab, 4*rounded), a.mostSlab)
		a.slab = newSlab(a.slabSize)
	}
	a.used += rounded
	return cut(&a.slab, n, rounded)
}

// giveBack takes memory to be cut into pages.
func (a *arena) giveBack(words []uint64) {
	clear(words)
	a.mu.Lock()
	defer a.mu.Unlock()
	a.spare, a.idle = append(a.spare, words), a.idle+len(words)
}

// giveBackPage takes memory of a size that will be asked for again.
func (a *arena) giveBackPage(page []uint64) {
	clear(page)
	a.mu.Lock()
	defer a.mu.Unlock()
	a.pages[len(page)], a.idle = append(a.pages[len(page)], page), a.idle+len(page)
}

func cut(from *[]uint64, n, rounded int) []uint64 {
	piece := (*from)[:n:n]
	*from = (*from)[rounded:]
	return piece
}

func newSlab(n int) []uint64 {
	slab := make([]uint64, n)
	if n >= hugeSlab {
		adviseHugePages(slab)
	}
	return slab
}
