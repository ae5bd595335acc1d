package store

// A filter is a Bloom filter over hashes that sets one bit in each word of one cache line.
type filter []line

type line [8]uint64

// bytesPerState give about one false alarm in a thousand.
const bytesPerState = 2

func newFilter(states int) filter {
	lines := states * bytesPerState / 64
	// A length with many factors of two can be folded often.
	unit := 1
	for unit*32 < lines {
		unit *= 2
	}
	return make(filter, (lines/unit+1)*unit)
}

func (f filter) locate(hash uint32) (l *line, positions uint64) {
	return &f[uint64(hash)*uint64(len(f))>>32], uint64(hash) * 0x9E3779B97F4A7C15 >> 16
}

func (f filter) add(hash uint32) {
	l, positions := f.locate(hash)
	for i := range l {
		l[i] |= 1 << (positions >> (6 * i) & 63)
	}
}

func (f filter) mayHold(hash uint32) bool {
	l, p := f.locate(hash)
	return l[0]>>(p&63)&(l[1]>>(p>>6&63))&(l[2]>>(p>>12&63))&(l[3]>>(p>>18&63))&
		(l[4]>>(p>>24&63))&(l[5]>>(p>>30&63))&(l[6]>>(p>>36&63))&(l[7]>>(p>>42&63))&1 != 0
}

// folded returns a filter of half the size, or of one line, that passes all that f does.
func (f filter) folded() filter {
	each := 2
	if len(f)%2 != 0 {
		each = len(f)
	}
	smaller := make(filter, len(f)/each)
	for i, l := range f {
		for j, word := range l {
			smaller[i/each][j] |= word
		}
	}
	return smaller
}
