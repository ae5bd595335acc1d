package store

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

// A Batch carries states to their partitions. It belongs to one goroutine while it fills.
type Batch struct {
	// Each box is a row of records: a header, then a state padded to stride words.
	boxes         [Partitions][]uint64
	width, stride int
	filled        uint64
}

// NewBatch returns an empty batch for this set.
func (s *Set) NewBatch() *Batch { return &Batch{width: s.width, stride: s.width} }

func header(hash uint32, parent ID) uint64 { return uint64(hash)<<32 | uint64(parent) }
func headerHash(header uint64) uint32      { return uint32(header >> 32) }
func headerParent(header uint64) ID        { return ID(header) }

// Add copies a state into the batch.
func (b *Batch) Add(state system.State, parent ID) {
	if len(state) > b.width {
		if state = system.Trim(state, b.width); len(state) > b.stride {
			b.widen(len(state))
		}
	}
	hash := hashOf(state)
	partition := partitionOf(hash)
	box := append(b.boxes[partition], header(uint32(hash), parent))
	for _, word := range state { //nolint:staticcheck // For a word or two this beats a call to memmove.
		box = append(box, word)
	}
	for range b.stride - len(state) {
		box = append(box, 0)
	}
	b.boxes[partition] = box
	b.filled |= 1 << partition
}

func (b *Batch) widen(stride int) {
	for i, box := range b.boxes {
		wider := make([]uint64, len(box)/(b.stride+1)*(stride+1))
		copyRows(wider, stride+1, box, b.stride+1)
		b.boxes[i] = wider
	}
	b.stride = stride
}

// copyRows copies the rows of src to the starts of the longer rows of dst.
func copyRows(dst []uint64, dstStride int, src []uint64, srcStride int) {
	for ; len(src) > 0; src, dst = src[srcStride:], dst[dstStride:] {
		copy(dst, src[:srcStride])
	}
}

// Filled has a bit set for each partition that the batch holds states for.
func (b *Batch) Filled() uint64 { return b.filled }

// Reset empties the batch and keeps its buffers.
func (b *Batch) Reset() {
	for ; b.filled != 0; b.filled &= b.filled - 1 {
		box := &b.boxes[bits.TrailingZeros64(b.filled)]
		*box = (*box)[:0]
	}
}
