package store

import (
	"github.com/rpncheck/rpncheck/internal/system"
)

// A table numbers states in the order they come, and finds them again by open addressing.
//
// A slot holds a number plus one in the bits that the mask covers and more of the
// hash above them, so a probe seldom reads a state in vain. A matching hash is always
// confirmed on the whole state.
type table struct {
	rows
	slots  []uint32
	mask   uint32
	growAt uint32
	// indexed counts the states that the slots know. Others have been appended since.
	indexed uint32
	// The states from inOrder on got their slots in the order of their numbers, and after all others.
	inOrder uint32
	// touched keeps the loads that only warm the cache from being optimised away.
	touched uint32
}

const (
	// Probes start at a multiple of bucket, so that most states are found by looking at one bucket whole.
	// A bucket fills from its start.
	bucket     = 8
	firstSlots = 2 * bucket
	// displaced marks a slot that lies past the bucket of its hash.
	displaced = 1 << 31
	// group is the number of records whose cache misses are made to overlap.
	group = 128
)

func (t *table) bucketOf(hash uint32) *[bucket]uint32 {
	return (*[bucket]uint32)(t.slots[hash&t.mask&^(bucket-1):])
}

func (t *table) tagOf(hash uint32) uint32 { return hash &^ (t.mask | displaced) }

// probe returns the slot that holds state, or the empty one where it belongs, and the tag that it has there.
func (t *table) probe(hash uint32, state system.State) (slot *uint32, tag uint32) {
	tag = t.tagOf(hash)
	for ; ; hash, tag = hash+bucket, tag|displaced {
		b := t.bucketOf(hash)
		for i := range b {
			if slot = &b[i]; *slot == 0 || *slot^tag <= t.mask && system.Equal(t.state(*slot&t.mask-1), state) {
				return slot, tag
			}
		}
	}
}

func (t *table) find(hash uint32, state system.State) (number uint32, found bool) {
	if t.indexed == 0 {
		return 0, false
	}
	slot, _ := t.probe(hash, state)
	return *slot&t.mask - 1, *slot != 0
}

// add inserts a state unless it is there already, and returns its number.
func (t *table) add(hash uint32, state system.State) (number uint32, isNew bool) {
	t.reserve(1)
	slot, tag := t.probe(hash, state)
	if isNew = *slot == 0; isNew {
		t.append(state)
		*slot, t.indexed = tag|t.count, t.count
	}
	return *slot&t.mask - 1, isNew
}

// leastIn is small only if a slot has the tag, or is empty while the tag is zero. No branch depends on the slots.
func leastIn(b *[bucket]uint32, tag uint32) uint32 {
	return min(min(b[0]^tag, b[1]^tag), min(b[2]^tag, b[3]^tag), min(b[4]^tag, b[5]^tag), min(b[6]^tag, b[7]^tag))
}

// usedIn counts the used slots of a bucket that is not full.
func usedIn(b *[bucket]uint32) uint32 {
	used := uint32(system.Truth(b[3] != 0)) * 4
	used += uint32(system.Truth(b[(used+1)%bucket] != 0)) * 2
	return (used + uint32(system.Truth(b[used%bucket] != 0))) % bucket
}

// addAll adds at most group records, gives each its entry of numbers, and appends the links of those that are new.
func (t *table) addAll(records []uint64, step int, numbers, doubtful *[group]uint32, links []Link) []Link {
	t.reserve(uint32(len(records) / step))
	for _, i := range t.sift(records, step, numbers, doubtful) {
		record := records[int(i)*step:][:step]
		hash, state := uint32(record[0]), record[headerWords:]
		b, tag := t.bucketOf(hash), t.tagOf(hash)
		slot := &b[usedIn(b)]
		if b[bucket-1] != 0 || leastIn(b, tag) <= t.mask {
			if slot, tag = t.probe(hash, state); *slot != 0 {
				numbers[i%group] = *slot&t.mask - 1
				continue
			}
		}
		numbers[i%group] = t.count
		t.append(state)
		*slot, links = tag|t.count, append(links, Link(record[1]))
	}
	t.indexed = t.count
	return links
}

// sift lists those of at most group records that may be new, and numbers the others in guesses. It rules
// those out with no branch that depends on memory, so the processor waits for many cache lines at once.
func (t *table) sift(records []uint64, step int, guesses, doubtful *[group]uint32) []uint32 {
	n := len(records) / step
	if t.count == 0 {
		for i := range n {
			doubtful[i] = uint32(i)
		}
		return doubtful[:n]
	}
	last := t.count - 1
	t.touched += touch(t.slots, records, step)
	for i := range guesses[:n] {
		hash := uint32(records[i*step])
		guesses[i] = min(leastIn(t.bucketOf(hash), t.tagOf(hash))-1, last)
	}
	kept := 0
	if step == headerWords+1 && !t.ragged {
		for i, guess := range guesses[:n] {
			differ := t.pages[guess>>maxPageBits][guess%(1<<maxPageBits)] ^ records[(headerWords+1)*i+headerWords]
			doubtful[uint(kept)%group] = uint32(i)
			kept += int((differ | -differ) >> 63)
		}
		return doubtful[:kept]
	}
	t.touched += uint32(t.touch(guesses[:n]))
	for i, guess := range guesses[:n] {
		at := i * step
		differ := system.Difference(t.state(guess), records[at+headerWords:at+step])
		doubtful[uint(kept)%group] = uint32(i)
		kept += int((differ | -differ) >> 63)
	}
	return doubtful[:kept]
}

// touch loads the buckets of the records. The shorter the loop, the more of its loads are under way at once.
//
//go:noinline
func touch(slots []uint32, records []uint64, step int) (sum uint32) {
	mask := uint32(len(slots) - 1)
	for at := 0; at < len(records); at += step {
		sum += slots[uint32(records[at])&mask]
	}
	return sum
}

// dropFirst forgets so many states, which must be all or whole pages, and numbers the rest from 0.
func (t *table) dropFirst(count uint32) {
	t.rows.dropFirst(count)
	t.clearSlots()
}
