package store

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// An entry stands for a state while states are sorted. Afterwards its key is the first word.
type entry struct {
	key   uint64
	index uint32
	// whole says that the state has no other word.
	whole bool
}

// A sorter has the buffers for sorting states by their words, the first word first.
type sorter struct {
	entries, spare []entry
	// These serve the search for states on disk.
	hashes, masks, passed, numbers []uint64
}

// A sorter is as large as a partition, so with one for each of many workers they would take more than the tables.
const mostSorters = 8

func wordOf(state system.State, i int) uint64 {
	if i < len(state) {
		return state[i]
	}
	return 0
}

// compare is the order of a sorter.
func compare(a, b system.State) int {
	for i := range max(len(a), len(b)) {
		if x, y := wordOf(a, i), wordOf(b, i); x != y {
			return cmp.Compare(x, y)
		}
	}
	return 0
}

// few entries are sorted by comparing them.
const few = 64

// sort keeps the entries as its buffer.
func (s *sorter) sort(entries []entry, state func(uint32) system.State) []entry {
	s.entries, s.spare = entries, slices.Grow(s.spare[:0], len(entries))[:len(entries)]
	s.sortFrom(0, entries, state)
	return entries
}

// sortFrom takes entries whose states differ, but not before a word. It leaves that word as their keys.
func (s *sorter) sortFrom(word int, entries []entry, state func(uint32) system.State) {
	for i := range entries {
		words := state(entries[i].index)
		entries[i].key, entries[i].whole = wordOf(words, word), len(words) == 1
	}
	if len(entries) < few {
		slices.SortFunc(entries, func(a, b entry) int {
			if a.key != b.key {
				return cmp.Compare(a.key, b.key)
			}
			return compare(state(a.index), state(b.index))
		})
		return
	}
	s.sortByKey(entries)
	for start, end := 0, 0; start < len(entries); start = end {
		key := entries[start].key
		for end < len(entries) && entries[end].key == key {
			end++
		}
		if end-start > 1 {
			s.sortFrom(word+1, entries[start:end], state)
			for i := start; i < end; i++ {
				entries[i].key = key
			}
		}
	}
}

// sortByKey is a radix sort, on the bits in which the keys differ.
func (s *sorter) sortByKey(entries []entry) {
	const digitBits = 8
	var differ uint64
	for _, e := range entries {
		differ |= e.key ^ entries[0].key
	}
	from, to := entries, s.spare[:len(entries)]
	for differ != 0 {
		shift := bits.TrailingZeros64(differ)
		differ &^= (1<<digitBits - 1) << shift
		var starts [1 << digitBits]int
		for _, e := range from {
			starts[uint8(e.key>>shift)]++
		}
		for digit, sum := 0, 0; digit < len(starts); digit++ {
			starts[digit], sum = sum, sum+starts[digit]
		}
		for _, e := range from {
			digit := uint8(e.key >> shift)
			to[starts[digit]] = e
			starts[digit]++
		}
		from, to = to, from
	}
	copy(entries, from)
}
