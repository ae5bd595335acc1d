package store

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"sort"
	"sync"
	"weak"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A run holds its states once, sorted, since neighbours then differ in a few bytes. Its links have, in the order
// of the states' numbers, the position of each and its parent, for the frontier and for traces.
type run struct {
	*archive
	first, count uint32
	stride       int
	// firsts has the first state of each block.
	firsts        []uint64
	filter        filter
	sorted, links extents
	// unpacked has all the states for as long as some reader goes through them.
	mu       sync.Mutex
	unpacked weak.Pointer[[]uint64]
}

// A false alarm of a filter reads a whole block, so blocks are small.
const blockRows, linkRows = 64, 512

// A link is where a state is in its run, and the state that added it.
type link struct {
	position uint32
	parent   ID
}

func (r *run) blocks() int { return (int(r.count) + blockRows - 1) / blockRows }

func (r *run) rowsIn(block int) int { return min(int(r.count)-block*blockRows, blockRows) }

func (r *run) firstOf(block int) system.State { return r.firsts[block*r.stride:][:r.stride] }

func (a *archive) writeRun(t *table) (_ *run, err error) {
	r := &run{archive: a, first: a.count, count: t.count, stride: 1, filter: newFilter(int(t.count))}
	sorter := sorters.Get().(*sorter)
	defer sorters.Put(sorter)
	entries := sorter.entries[:0]
	for number := range t.count {
		r.filter.add(t.hash(number))
		entries, r.stride = append(entries, entry{index: number}), max(r.stride, len(t.state(number)))
	}
	entries, r.firsts = sorter.sort(entries, t.state), make([]uint64, r.blocks()*r.stride)
	before := make(system.State, r.stride)
	r.sorted, err = a.disk.write(r.blocks(), func(data []byte, block int) []byte {
		rows := entries[block*blockRows:][:r.rowsIn(block)]
		for i := 0; i < len(rows) && a.numbered; i++ {
			data = binary.LittleEndian.AppendUint32(data, rows[i].index)
		}
		system.SetRow(before, t.state(rows[0].index))
		copy(r.firstOf(block), before)
		for _, e := range rows[1:] {
			data = appendDifferences(data, before, t.state(e.index))
		}
		return append(data, make([]byte, padding)...)
	})
	if err != nil || !t.keepParents {
		return r, err
	}
	for position, e := range entries {
		sorter.spare[e.index].index = uint32(position)
	}
	r.links, err = a.disk.write((len(entries)+linkRows-1)/linkRows, func(data []byte, block int) []byte {
		var before uint32
		for number := block * linkRows; number < min((block+1)*linkRows, len(entries)); number++ {
			// Parents come partition by partition, in the order of their numbers.
			parent := bits.RotateLeft32(uint32(t.parent(uint32(number))), -partitionBits)
			data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(sorter.spare[number].index)), uint64(parent-before))
			before = parent
		}
		return data
	})
	return r, err
}

// readLinks appends those of a block.
func (r *run) readLinks(links []link, block int) ([]link, error) {
	err := r.disk.read(r.links, block, func(data []byte) error {
		var parent uint32
		for len(data) > 0 {
			position, n := binary.Uvarint(data)
			more, m := binary.Uvarint(data[n:])
			parent, data = parent+uint32(more), data[n+m:]
			links = append(links, link{uint32(position), ID(bits.RotateLeft32(parent, partitionBits))})
		}
		return nil
	})
	return links, err
}

// open sets state to the first of a block, and splits the data into the numbers and the differences.
func (r *run) open(block int, data []byte, state system.State) (numbers, differences []byte) {
	copy(state, r.firstOf(block))
	split := 4 * r.rowsIn(block) * int(system.Truth(r.numbered))
	return data[:split], data[split:]
}

// readState sets state to the one at a position.
func (r *run) readState(position uint32, state system.State) error {
	block := int(position / blockRows)
	return r.disk.read(r.sorted, block, func(data []byte) error {
		_, data = r.open(block, data, state)
		for range position % blockRows {
			data = applyDifferences(data, state)
		}
		return nil
	})
}

// unpack returns all the states by position, which readers share.
func (r *run) unpack() (*[]uint64, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if words := r.unpacked.Value(); words != nil {
		return words, nil
	}
	words, state := make([]uint64, 0, int(r.count)*r.stride), make(system.State, r.stride)
	err := r.disk.readFrom(r.sorted, 0, func(block int, data []byte) (next int) {
		_, data = r.open(block, data, state)
		words = append(words, state...)
		for range r.rowsIn(block) - 1 {
			data = applyDifferences(data, state)
			words = append(words, state...)
		}
		return block + 1
	})
	if err == nil {
		r.unpacked = weak.Make(&words)
	}
	return &words, err
}

// merge looks for some sorted states, sets the numbers of those that are there, and counts them.
func (r *run) merge(wanted []entry, state func(uint32) system.State, numbers []uint32) (found int, err error) {
	against := func(e entry, other system.State) int {
		if e.key != other[0] || e.whole && len(other) == 1 {
			return cmp.Compare(e.key, other[0])
		}
		return compare(state(e.index), other)
	}
	// blockFor returns the last block, from one on, that does not start after the first wanted state.
	blockFor := func(from int) int {
		if len(wanted) == 0 {
			return r.blocks()
		}
		reach := 1
		for from+reach < r.blocks() && against(wanted[0], r.firstOf(from+reach)) >= 0 {
			reach *= 2
		}
		return from + sort.Search(min(reach, r.blocks()-from-1), func(i int) bool { return against(wanted[0], r.firstOf(from+i+1)) < 0 })
	}
	row := make(system.State, r.stride)
	err = r.disk.readFrom(r.sorted, blockFor(0), func(block int, data []byte) (next int) {
		own, data := r.open(block, data, row)
		at, last := 0, r.rowsIn(block)-1
		for ; len(wanted) > 0 && (block+1 == r.blocks() || against(wanted[0], r.firstOf(block+1)) < 0); wanted = wanted[1:] {
			e := wanted[0]
			for ; at < last && e.key > row[0]; at++ {
				data = applyDifferences(data, row)
			}
			order := against(e, row)
			for ; at < last && order > 0; order = against(e, row) {
				data, at = applyDifferences(data, row), at+1
			}
			if order != 0 {
				continue
			}
			if numbers[e.index], found = r.first, found+1; r.numbered {
				numbers[e.index] += binary.LittleEndian.Uint32(own[4*at:])
			}
		}
		return blockFor(block + 1)
	})
	return found, err
}
