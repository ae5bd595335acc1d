package store

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A Batch carries states to their partitions. It belongs to one goroutine while it fills.
type Batch struct {
	// Each box is a row of records: a header, then a state padded to stride words.
	boxes         [Partitions][]uint64
	width, stride int
	filled        uint64
	// route has the partition of each state, if the batch is tracked.
	route   []uint8
	tracked bool
}

// NewBatch returns an empty batch for this set.
func (s *Set) NewBatch() *Batch { return &Batch{width: s.width, stride: s.width} }

func header(hash uint32, parent ID) uint64 { return uint64(hash)<<32 | uint64(parent) }
func headerHash(header uint64) uint32      { return uint32(header >> 32) }
func headerParent(header uint64) ID        { return ID(header) }

// Add copies a state into the batch.
func (b *Batch) Add(state system.State, parent ID) { b.addRows(state, len(state), parent) }

// AddAll copies the successors of a state into the batch.
func (b *Batch) AddAll(next *system.Successors, parent ID) {
	words, stride := next.Rows()
	b.addRows(words, stride, parent)
}

func (b *Batch) addRows(words []uint64, stride int, parent ID) {
	if stride > b.stride {
		b.widen(stride)
	}
	filled := b.filled
	if b.stride == 1 {
		for _, word := range words {
			hash := hashOfWord(word)
			partition := partitionOf(hash)
			b.boxes[partition] = append(b.boxes[partition], header(uint32(hash), parent), word)
			filled |= 1 << partition
			b.track(partition)
		}
		words = nil
	}
	for ; len(words) > 0; words = words[stride:] {
		state := system.Trim(words[:stride], b.width)
		hash := hashOf(state)
		partition := partitionOf(hash)
		box := b.boxes[partition]
		start, end := len(box), len(box)+1+b.stride
		if end > cap(box) {
			b.boxes[partition] = slices.Grow(box, 1+b.stride)
		}
		b.boxes[partition] = b.boxes[partition][:end]
		record := b.boxes[partition][start:]
		record[0] = header(uint32(hash), parent)
		system.SetRow(record[1:], state)
		filled |= 1 << partition
		b.track(partition)
	}
	b.filled = filled
}

// Track makes the batch remember its order, for AppendIDs.
func (b *Batch) Track() { b.tracked = true }

func (b *Batch) track(partition int) {
	if b.tracked {
		b.route = append(b.route, uint8(partition))
	}
}

// AppendIDs appends the IDs of the states, which have been inserted, in the order they
// were added. Those of states held back are provisional; see Set.Final.
func (b *Batch) AppendIDs(ids []ID) []ID {
	var next [Partitions]int
	ids = slices.Grow(ids, len(b.route))
	for _, partition := range b.route {
		partition %= Partitions
		ids = append(ids, NewID(int(partition), uint32(b.boxes[partition][next[partition]])))
		next[partition] += b.stride + 1
	}
	return ids
}

func (b *Batch) widen(stride int) {
	for i, box := range b.boxes {
		wider := make([]uint64, len(box)/(b.stride+1)*(stride+1))
		system.CopyRows(wider, stride+1, box, b.stride+1)
		b.boxes[i] = wider
	}
	b.stride = stride
}

// Filled has a bit set for each partition that the batch holds states for.
func (b *Batch) Filled() uint64 { return b.filled }

// Reset empties the batch and keeps its buffers.
func (b *Batch) Reset() {
	b.route = b.route[:0]
	for ; b.filled != 0; b.filled &= b.filled - 1 {
		box := &b.boxes[bits.TrailingZeros64(b.filled)]
		// Clearing takes the lines back from the worker that read them all at once,
		// which is much faster than one by one as they are filled.
		clear(*box)
		*box = (*box)[:0]
	}
}
