package search

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/store"
)

// A span is a run of states in one partition.
type span struct {
	partition int
	from, to  uint64
}

// A frontier is the states of one level that are still to be expanded.
type frontier struct {
	spans []span
	next  int
	size  int64
	// seen has, for each partition, the number that follows those of this level and the earlier ones.
	seen [store.Partitions]uint64
}

// advance takes the new states of the given partitions. It looks at no others, so a
// level of one state costs next to nothing.
func (f *frontier) advance(states *store.Set, partitions uint64) {
	f.spans, f.next, f.size = f.spans[:0], 0, 0
	for ; partitions != 0; partitions &= partitions - 1 {
		p := bits.TrailingZeros64(partitions)
		if count := states.End(p); count > f.seen[p] {
			states.WillScan(p, f.seen[p])
			f.spans = append(f.spans, span{p, f.seen[p], count})
			f.size += int64(count - f.seen[p])
			f.seen[p] = count
		}
	}
}

// truncate keeps the first n states.
func (f *frontier) truncate(n int64) {
	f.spans = f.take(nil, n)
	f.next, f.size = 0, n
}

// take moves up to n states to dst.
func (f *frontier) take(dst []span, n int64) []span {
	for n = min(n, f.size); n > 0; {
		rest := &f.spans[f.next]
		count := uint64(min(n, int64(rest.to-rest.from)))
		dst = append(dst, span{rest.partition, rest.from, rest.from + count})
		if rest.from += count; rest.from == rest.to {
			f.next++
		}
		n -= int64(count)
		f.size -= int64(count)
	}
	return dst
}
