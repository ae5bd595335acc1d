package store

// A filter is a Bloom filter over hashes that sets a few bits in one word.
type filter []uint64

// bytesPerState give about one false alarm in 250.
const bytesPerState = 2

func newFilter(states int) filter {
	words := states * bytesPerState / 8
	// A length with many factors of two can be folded often.
	unit := 1
	for unit*32 < words {
		unit *= 2
	}
	return make(filter, (words/unit+1)*unit)
}

// maskOf returns the bits of a hash, which are the same in every filter.
func maskOf(hash uint32) uint64 {
	p := uint64(hash) * 0x9E3779B97F4A7C15 >> 16
	return 1<<(p&63) | 1<<(p>>6&63) | 1<<(p>>12&63) | 1<<(p>>18&63) | 1<<(p>>24&63)
}

func (f filter) word(hash uint32) *uint64 { return &f[uint64(hash)*uint64(len(f))>>32] }

func (f filter) add(hash uint32) { *f.word(hash) |= maskOf(hash) }

func (f filter) mayHold(hash uint32, mask uint64) bool { return *f.word(hash)&mask == mask }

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
