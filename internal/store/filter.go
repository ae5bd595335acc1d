package store

import "github.com/rpncheck/rpncheck/internal/system"

// A filter is a Bloom filter over hashes that sets four bits in one word.
type filter []uint64

// filterBytes for each state give about one false alarm in 200.
const filterBytes = 2

func newFilter(words int) filter {
	// A length with many factors of two can be folded often.
	unit := 1
	for unit*32 < words {
		unit *= 2
	}
	return make(filter, max(words/unit, 1)*unit)
}

func maskOf(hash uint64) uint64 {
	return 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63) | 1<<(hash>>18&63)
}

// word goes by the bits between those of the mask and those of the partition.
func (f filter) word(hash uint64) *uint64 {
	return &f[uint64(uint32(hash>>(32-partitionBits)))*uint64(len(f))>>32]
}

func (f filter) add(hash uint64) { *f.word(hash) |= maskOf(hash) }

func (f filter) mayHold(hash, mask uint64) bool { return mask&^*f.word(hash) == 0 }

// test shifts into each word of passed a bit that says whether the filter may hold that hash.
func (f filter) test(hashes, masks, passed []uint64) {
	masks, passed = masks[:len(hashes)], passed[:len(hashes)]
	for i, hash := range hashes {
		passed[i] = passed[i]<<1 | uint64(system.Truth(f.mayHold(hash, masks[i])))
	}
}

// folded returns a filter of half the size, or of one word, that passes all that f does.
func (f filter) folded() filter {
	each := 2
	if len(f)%2 != 0 {
		each = len(f)
	}
	smaller := make(filter, len(f)/each)
	for i, word := range f {
		smaller[i/each] |= word
	}
	return smaller
}
