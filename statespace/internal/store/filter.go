package store

// A filter is a Bloom filter over hashes that sets all the bits of a hash in one word.
type filter []uint64

// newFilter spends 16 bits on a state, for about one false alarm in 250.
func newFilter(states int) filter {
	// A length with many factors of two can be folded often.
	unit := 1
	for unit*64 < states/4 {
		unit *= 2
	}
	return make(filter, (states/4/unit+1)*unit)
}

func (f filter) locate(hash uint32) (word *uint64, pattern uint64) {
	mixed := uint64(hash) * 0x9E3779B97F4A7C15
	pattern = 1<<(mixed>>58) | 1<<(mixed>>52&63) | 1<<(mixed>>46&63) | 1<<(mixed>>40&63) | 1<<(mixed>>34&63) | 1<<(mixed>>28&63)
	return &f[uint64(hash)*uint64(len(f))>>32], pattern
}

func (f filter) add(hash uint32) {
	word, pattern := f.locate(hash)
	*word |= pattern
}

func (f filter) mayHold(hash uint32) bool {
	word, pattern := f.locate(hash)
	return *word&pattern == pattern
}

// folded returns a filter of half the size, or of one word, that passes all that f does.
func (f filter) folded() filter {
	if len(f)%2 != 0 {
		return filter{^uint64(0)}
	}
	half := make(filter, len(f)/2)
	for i := range half {
		half[i] = f[2*i] | f[2*i+1]
	}
	return half
}
