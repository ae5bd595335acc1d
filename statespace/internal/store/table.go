package store

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

// A table numbers states in the order they come, in memory.
//
// States lie in pages of equally many rows, each page as wide as its widest state.
// A slot of the open-addressing index holds a number plus one in the bits that the
// mask covers and the rest of the hash above them, so a probe seldom reads a state
// in vain. A matching hash is always confirmed on the whole state.
type table struct {
	slots    column
	mask     uint32
	count    uint32
	growAt   uint32
	pageBits uint8
	pages    [][]uint64
	rowWords int64

	keepParents bool
	parents     column
	width       int
	arena       *arena
	// touched keeps the loads of prefetch from being optimised away.
	touched uint64
}

const firstSlots = 16

func newTable(width int, keepParents bool, a *arena) table {
	pageBits := min(max(11-bits.Len(uint(width)), 2), 8)
	return table{width: width, keepParents: keepParents, arena: a, pageBits: uint8(pageBits)}
}

// state returns a state, perhaps with zero words after it.
func (t *table) state(number uint32) system.State {
	page := t.pages[number>>(t.pageBits&31)]
	stride := len(page) >> (t.pageBits & 31)
	start := int(number&(1<<(t.pageBits&31)-1)) * stride
	return page[start : start+stride]
}

func (t *table) parent(number uint32) ID {
	if !t.keepParents {
		return NoParent
	}
	return ID(*t.parents.at(number))
}

func (t *table) hash(number uint32) uint32 {
	return uint32(hashOf(system.Trim(t.state(number), t.width)))
}

// probe returns the slot that holds state, or the empty one where it belongs.
func (t *table) probe(hash uint32, state system.State) *uint32 {
	mask := t.mask
	for i := hash; ; i++ {
		slot := t.slots.at(i & mask)
		if *slot == 0 || (*slot^hash)&^mask == 0 && system.Equal(t.state(*slot&mask-1), state) {
			return slot
		}
	}
}

func (t *table) contains(hash uint32, state system.State) bool {
	return t.count > 0 && *t.probe(hash, state) != 0
}

// add inserts a state unless it is there already.
func (t *table) add(hash uint32, state system.State, parent ID) {
	if t.count >= t.growAt {
		t.grow()
	}
	if slot := t.probe(hash, state); *slot == 0 {
		t.append(state, parent)
		*slot = hash&^t.mask | t.count
	}
}

// prefetch reads what probes for these records will read. No load here waits for
// another record's, so the processor overlaps their cache misses.
func (t *table) prefetch(records []uint64, step int) {
	if t.count < columnPage {
		return
	}
	mask, slots := t.mask, t.slots
	var touched uint64
	for at := 0; at < len(records); at += step {
		touched += uint64(*slots.at(headerHash(records[at]) & mask))
	}
	for at := 0; at < len(records); at += step {
		hash := headerHash(records[at])
		slot := *slots.at(hash & mask)
		number := slot&mask - 1
		if (slot^hash)&^mask != 0 {
			number = 0
		}
		touched += t.state(min(number, t.count-1))[0]
	}
	t.touched += touched
}

func (t *table) append(state system.State, parent ID) {
	state = system.Trim(state, t.width)
	index := int(t.count >> t.pageBits)
	if index == len(t.pages) {
		t.pages = append(t.pages, t.arena.words(max(len(state), t.lastStride())<<t.pageBits))
	}
	if stride := len(t.pages[index]) >> t.pageBits; stride < len(state) {
		wider := max(len(state), stride+stride/4)
		page := t.arena.words(wider << t.pageBits)
		copyRows(page, wider, t.pages[index], stride)
		t.pages[index] = page
	}
	row := t.state(t.count)
	for i := range row {
		row[i] = 0
		if i < len(state) {
			row[i] = state[i]
		}
	}
	if t.keepParents {
		t.parents.reserve(t.count+1, t.arena)
		*t.parents.at(t.count) = uint32(parent)
	}
	t.rowWords += int64(len(row))
	t.count++
}

func (t *table) lastStride() int {
	if len(t.pages) == 0 {
		return t.width
	}
	return len(t.pages[len(t.pages)-1]) >> t.pageBits
}

// grow doubles the index in place and fills it again from the states.
func (t *table) grow() {
	size := uint32(firstSlots)
	if t.mask != 0 {
		t.slots.clear(t.mask + 1)
		size = 2 * (t.mask + 1)
	}
	t.slots.reserve(size, t.arena)
	t.mask, t.growAt = size-1, size/8*5
	var hashes [64]uint32
	for first := uint32(0); first < t.count; first += uint32(len(hashes)) {
		group := hashes[:min(uint32(len(hashes)), t.count-first)]
		for i := range group {
			group[i] = t.hash(first + uint32(i))
		}
		for _, hash := range group {
			t.touched += uint64(*t.slots.at(hash & t.mask))
		}
		for i, hash := range group {
			at := hash
			for *t.slots.at(at & t.mask) != 0 {
				at++
			}
			*t.slots.at(at & t.mask) = hash&^t.mask | (first + uint32(i) + 1)
		}
	}
}

// reset empties the table and keeps its pages.
func (t *table) reset() {
	if t.mask != 0 {
		t.slots.clear(t.mask + 1)
	}
	t.mask, t.growAt, t.count, t.rowWords = 0, 0, 0, 0
}

// bytes is the memory in use. It counts the next doubling of the index as soon as
// that is near, because all partitions double at about the same time.
func (t *table) bytes() int64 {
	slots := int64(t.mask)
	if t.count > t.growAt-t.growAt/16 {
		slots *= 2
	}
	bytes := 4*slots + 8*t.rowWords
	if t.keepParents {
		bytes += 4 * int64(t.count)
	}
	return bytes
}
