package store

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/system"
)

// rows is a growing list of states in memory. Its pages hold equally many, and each
// is as wide as its widest state. After the states of a page come their parents, two to a word.
type rows struct {
	pages    [][]uint64
	pageBits uint8
	count    uint32
	// words is the room that the states take.
	words int64
	width int
	// ragged says that some page is wider than width.
	ragged      bool
	keepParents bool
	arena       *arena
}

// maxPageBits sizes the pages of the narrowest states.
const maxPageBits = 8

func newRows(width int, keepParents bool, a *arena) rows {
	pageBits := min(max(11-bits.Len(uint(width)), 2), maxPageBits)
	return rows{width: width, keepParents: keepParents, arena: a, pageBits: uint8(pageBits)}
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

func (r *rows) hash(number uint32) uint32 {
	return uint32(hashOf(system.Trim(r.state(number), r.width)))
}

func (r *rows) parentWord(number uint32) *uint64 {
	page := r.pages[number>>r.pageBits]
	return &page[len(page)-1-int(number&(1<<r.pageBits-1))/2]
}

func (r *rows) parent(number uint32) ID {
	if !r.keepParents {
		return NoParent
	}
	return ID(*r.parentWord(number) >> (number % 2 * 32))
}

func (r *rows) append(state system.State, parent ID) {
	state = system.Trim(state, r.width)
	if index := int(r.count >> r.pageBits); index == len(r.pages) || len(r.pages[index])>>r.pageBits < len(state) {
		r.makeRoom(index, len(state))
	}
	row := r.state(r.count)
	system.SetRow(row, state)
	if r.keepParents {
		word, shift := r.parentWord(r.count), r.count%2*32
		*word = *word&(1<<shift-1) | uint64(parent)<<shift
	}
	r.words += int64(len(row))
	r.count++
}

func (r *rows) makeRoom(index, stride int) {
	r.ragged = r.ragged || stride > r.width
	parents := 0
	if r.keepParents {
		parents = 1 << r.pageBits / 2
	}
	if index == len(r.pages) {
		if index > 0 {
			stride = max(stride, len(r.pages[index-1])>>r.pageBits)
		}
		r.pages = append(r.pages, r.arena.take(stride<<r.pageBits+parents))
		return
	}
	old := r.pages[index]
	oldStride := len(old) >> r.pageBits
	stride = max(stride, oldStride+oldStride/4)
	page := r.arena.take(stride<<r.pageBits + parents)
	system.CopyRows(page, stride, old[:len(old)-parents], oldStride)
	copy(page[len(page)-parents:], old[len(old)-parents:])
	r.pages[index] = page
	r.arena.giveBack(old)
}

func (r *rows) bytes() int64 {
	if r.keepParents {
		return 8*r.words + 4*int64(r.count)
	}
	return 8 * r.words
}
