package store

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// rows is a growing list of states in memory. Its pages hold equally many, and each is as wide as its widest state.
type rows struct {
	pages    [][]uint64
	pageBits uint8
	count    uint32
	width    int
	// ragged says that some page is wider than width.
	ragged bool
	arena  *arena
}

// maxPageBits sizes the pages of the narrowest states.
const maxPageBits = 8

func newRows(width int, a *arena) rows {
	return rows{width: width, arena: a, pageBits: uint8(min(max(11-bits.Len(uint(width)), 2), maxPageBits))}
}

// state returns a state, perhaps with zero words after it.
func (r *rows) state(number uint32) system.State {
	shift := r.pageBits & 31
	page := r.pages[number>>shift]
	stride := len(page) >> shift
	start := int(number&(1<<shift-1)) * stride
	return page[start : start+stride]
}

// touch loads the first word of some states.
//
//go:noinline
func (r *rows) touch(numbers []uint32) (sum uint64) {
	shift, pages := r.pageBits&31, r.pages
	for _, number := range numbers {
		page := pages[number>>shift]
		sum += page[int(number&(1<<shift-1))*(len(page)>>shift)]
	}
	return sum
}

func (r *rows) hash(number uint32) uint64 { return hashOf(system.Trim(r.state(number), r.width)) }

func (r *rows) append(state system.State) {
	if row := r.count % (1 << maxPageBits); len(state) == 1 && row > 0 && !r.ragged {
		r.pages[r.count>>maxPageBits][row] = state[0]
		r.count++
		return
	}
	state = system.Trim(state, r.width)
	if index := int(r.count >> r.pageBits); index == len(r.pages) || len(r.pages[index])>>r.pageBits < len(state) {
		r.makeRoom(index, len(state))
	}
	system.SetRow(r.state(r.count), state)
	r.count++
}

func (r *rows) makeRoom(index, stride int) {
	r.ragged = r.ragged || stride > r.width
	if index == len(r.pages) {
		// The last few states show how wide the next will be.
		for number := r.count - min(r.count, 4); number < r.count; number++ {
			stride = max(stride, len(system.Trim(r.state(number), r.width)))
		}
		r.pages = append(r.pages, r.arena.take(stride<<r.pageBits))
		return
	}
	old := r.pages[index]
	oldStride := len(old) >> r.pageBits
	stride = max(stride, oldStride+oldStride/4)
	r.pages[index] = r.arena.take(stride << r.pageBits)
	system.CopyRows(r.pages[index], stride, old, oldStride)
	r.arena.giveBackPage(old)
}

// wholePages rounds a number of states down to those of whole pages.
func (r *rows) wholePages(count uint32) uint32 { return count >> r.pageBits << r.pageBits }

func (r *rows) dropFirst(count uint32) {
	pages := int(count >> r.pageBits)
	for _, page := range r.pages[:pages] {
		r.arena.giveBackPage(page)
	}
	r.pages, r.count = slices.Delete(r.pages, 0, pages), r.count-count
}

// keepFrom drops some of the states from a number on. keep counts from that number.
func (r *rows) keepFrom(from uint32, keep func(i int) bool) {
	end := r.count
	r.count = from
	for number := from; number < end; number++ {
		if keep(int(number - from)) {
			r.append(r.state(number))
		}
	}
	used := int((r.count + 1<<r.pageBits - 1) >> r.pageBits)
	for _, page := range r.pages[used:] {
		r.arena.giveBackPage(page)
	}
	r.pages = slices.Delete(r.pages, used, len(r.pages))
}
