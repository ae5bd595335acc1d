package store

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"
	"sync"
	"weak"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A run holds states sorted, since neighbours then differ in a few bytes. A block has the numbers of
// its states, less the first of the run and in as few bits as they need, and then their differences.
type run struct {
	*archive
	first, count uint64
	stride       int
	// firsts has the first state of each block.
	firsts []uint64
	filter filter
	data   extents

	// unpacked has all the states for as long as some reader goes through them.
	mu       sync.Mutex
	unpacked weak.Pointer[[]uint64]
}

// A false alarm of a filter reads a whole block, so blocks are small.
const blockRows = 64

func (r *run) end() uint64 { return r.first + r.count }

func (r *run) blocks() int { return int((r.count + blockRows - 1) / blockRows) }

func (r *run) rowsIn(block int) int { return int(min(r.count-uint64(block)*blockRows, blockRows)) }

func (r *run) firstOf(block int) system.State { return r.firsts[block*r.stride:][:r.stride] }

func (r *run) numberBits() int { return bits.Len64(r.count - 1) }

// write takes the states from next, in order, with their numbers.
func (r *run) write(next func() (system.State, uint64)) (err error) {
	r.firsts = make([]uint64, r.blocks()*r.stride)
	before, width := make(system.State, r.stride), r.numberBits()
	var hashes [blockRows]uint64
	r.data, err = r.disk.write(r.blocks(), func(data []byte, block int) []byte {
		start, rows := len(data), r.rowsIn(block)
		var numbers [blockRows*idBits/8 + 8]byte
		data = append(data, numbers[:(rows*width+7)/8]...)
		var pending uint64
		for i := range rows {
			state, number := next()
			at := i * width
			pending |= (number - r.first) << (at % 8)
			binary.LittleEndian.PutUint64(numbers[at/8:], pending)
			pending >>= (at%8 + width) &^ 7
			if hashes[i] = hashOf(system.Trim(state, r.width)); i == 0 {
				system.SetRow(before, state)
				copy(r.firstOf(block), before)
			} else {
				data = appendDifferences(data, before, state)
			}
		}
		for _, hash := range hashes[:rows] {
			r.filter.add(hash)
		}
		copy(data[start:], numbers[:(rows*width+7)/8])
		return append(data, make([]byte, padding)...)
	})
	return err
}

// numberIn returns the number of a row of a block.
func (r *run) numberIn(data []byte, row int) uint64 {
	width := r.numberBits()
	at := row * width
	return r.first + binary.LittleEndian.Uint64(data[at/8:])>>(at%8)&(1<<width-1)
}

// open sets state to the first of a block, and returns the differences.
func (r *run) open(block int, data []byte, state system.State) []byte {
	copy(state, r.firstOf(block))
	return data[(r.rowsIn(block)*r.numberBits()+7)/8:]
}

// eachRow sets state to each of a block in turn, and passes its number to visit.
func (r *run) eachRow(block int, data []byte, state system.State, visit func(number uint64)) {
	differences := r.open(block, data, state)
	for row := range r.rowsIn(block) {
		if row > 0 {
			differences = applyDifferences(differences, state)
		}
		visit(r.numberIn(data, row))
	}
}

// unpack returns all the states in the order of their numbers, which readers share.
func (r *run) unpack() (*[]uint64, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if words := r.unpacked.Value(); words != nil {
		return words, nil
	}
	words, state := make([]uint64, int(r.count)*r.stride), make(system.State, r.stride)
	place := func(number uint64) { system.SetRow(words[int(number-r.first)*r.stride:][:r.stride], state) }
	err := r.disk.readFrom(r.data, 0, func(block int, data []byte) (next int) {
		r.eachRow(block, data, state, place)
		return block + 1
	})
	if err == nil {
		r.unpacked = weak.Make(&words)
	}
	return &words, err
}

// fetch fills in the states with some numbers. It reads the numbers of every block.
func (r *run) fetch(wanted map[uint64]system.State) error {
	const hintBits = 1 << 16
	hints := make([]uint64, hintBits/64)
	for number := range wanted {
		hints[number%hintBits/64] |= 1 << (number % 64)
	}
	state := make(system.State, r.stride)
	keep := func(number uint64) {
		if _, isWanted := wanted[number]; isWanted {
			wanted[number] = slices.Clone(system.Trim(state, r.width))
		}
	}
	return r.disk.readFrom(r.data, 0, func(block int, data []byte) (next int) {
		for row := range r.rowsIn(block) {
			if number := r.numberIn(data, row); hints[number%hintBits/64]>>(number%64)&1 == 0 {
				continue
			} else if _, isWanted := wanted[number]; isWanted {
				r.eachRow(block, data, state, keep)
				break
			}
		}
		return block + 1
	})
}

// find looks for some sorted states, and sets the numbers of those that are there.
func (r *run) find(wanted []entry, state func(uint32) system.State, numbers []uint64) error {
	if len(wanted) == 0 {
		return nil
	}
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
	return r.disk.readFrom(r.data, blockFor(0), func(block int, data []byte) (next int) {
		differences := r.open(block, data, row)
		at, last := 0, r.rowsIn(block)-1
		for ; len(wanted) > 0 && (block+1 == r.blocks() || against(wanted[0], r.firstOf(block+1)) < 0); wanted = wanted[1:] {
			e := wanted[0]
			for ; at < last && e.key > row[0]; at++ {
				differences = applyDifferences(differences, row)
			}
			order := against(e, row)
			for ; at < last && order > 0; order = against(e, row) {
				differences, at = applyDifferences(differences, row), at+1
			}
			if order == 0 {
				numbers[e.index] = r.numberIn(data, at)
			}
		}
		return blockFor(block + 1)
	})
}
