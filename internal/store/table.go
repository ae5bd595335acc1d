package store

import (
	"unsafe"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A table numbers states in the order they come, and finds them again by open addressing.
//
// A slot holds a number plus one in the bits that the mask covers and the rest of the
// hash above them, so a probe seldom reads a state in vain. A matching hash is always
// confirmed on the whole state.
type table struct {
	rows
	slots  []uint32
	mask   uint32
	growAt uint32
	// indexed counts the states that the slots know. Others have been appended since.
	indexed uint32
	// touched keeps the loads that only warm the cache from being optimised away.
	touched uint32
}

const (
	// Probes start at a multiple of bucket, so that most states are found by looking at one bucket whole.
	bucket     = 8
	firstSlots = 2 * bucket
	// group is the number of records whose cache misses are made to overlap.
	group = 128
)

// probe returns the slot that holds state, or the empty one where it belongs.
func (t *table) probe(hash uint32, state system.State) *uint32 {
	mask := t.mask
	for i := hash &^ (bucket - 1); ; i++ {
		slot := &t.slots[i&mask]
		if *slot == 0 || *slot^hash <= mask && system.Equal(t.state(*slot&mask-1), state) {
			return slot
		}
	}
}

func (t *table) find(hash uint32, state system.State) (number uint32, found bool) {
	if t.indexed == 0 {
		return 0, false
	}
	slot := *t.probe(hash, state)
	return slot&t.mask - 1, slot != 0
}

// add inserts a state unless it is there already, and returns its number.
func (t *table) add(hash uint32, state system.State) (number uint32, isNew bool) {
	if t.count >= t.growAt {
		t.grow()
	}
	slot := t.probe(hash, state)
	if isNew = *slot == 0; isNew {
		t.append(state)
		*slot, t.indexed = hash&^t.mask|t.count, t.count
	}
	return *slot&t.mask - 1, isNew
}

// addAll adds at most group records, gives each its entry of numbers, and appends the links of those that are new.
func (t *table) addAll(records []uint64, step int, numbers, doubtful *[group]uint32, links []Link) []Link {
	for _, i := range t.sift(records, step, numbers, doubtful) {
		record := records[int(i)*step:][:step]
		var isNew bool
		if numbers[i%group], isNew = t.add(uint32(record[0]), record[headerWords:]); isNew {
			links = append(links, Link(record[1]))
		}
	}
	return links
}

// sift lists those of at most group records that may be new, and numbers the others in guesses. Most
// records are not, and it rules them out with no branch that depends on memory, so
// the processor waits for many cache lines at once.
func (t *table) sift(records []uint64, step int, guesses, doubtful *[group]uint32) []uint32 {
	n := len(records) / step
	if t.count == 0 {
		for i := range n {
			doubtful[i] = uint32(i)
		}
		return doubtful[:n]
	}
	slots, mask, last := t.slots, t.mask, t.count-1
	t.touched += touch(slots, records, step)
	for i := range guesses[:n] {
		hash := uint32(records[i*step])
		tag, b := hash&^mask, (*[bucket]uint32)(slots[hash&mask&^(bucket-1):])
		// Only a slot with the same tag is left with a small number.
		least := min(min(b[0]^tag, b[1]^tag), min(b[2]^tag, b[3]^tag), min(b[4]^tag, b[5]^tag), min(b[6]^tag, b[7]^tag))
		guesses[i] = min(least-1, last)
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

// roomIn is the number of states that so many slots take before they double.
func roomIn(slots int) int { return slots / 16 * 11 }

// grow doubles the slots, until there are enough, and fills them again from the states.
func (t *table) grow() {
	size := max(2*len(t.slots), firstSlots)
	for roomIn(size) <= int(t.count) {
		size *= 2
	}
	if len(t.slots) > 0 {
		t.arena.giveBack(unsafe.Slice((*uint64)(unsafe.Pointer(&t.slots[0])), len(t.slots)/2))
	}
	t.slots = unsafe.Slice((*uint32)(unsafe.Pointer(&t.arena.take(size / 2)[0])), size)
	t.mask, t.growAt = uint32(size-1), uint32(roomIn(size))
	t.indexed = 0
	t.fill()
}

// index makes the states findable that were appended without a probe.
func (t *table) index() {
	if t.count > t.growAt {
		t.grow()
	} else if t.indexed < t.count {
		t.fill()
	}
}

func (t *table) fill() {
	slots, mask := t.slots, t.mask
	var hashes [group]uint32
	for t.indexed < t.count {
		some := hashes[:min(group, t.count-t.indexed)]
		var sum uint32
		for i := range some {
			some[i] = uint32(t.hash(t.indexed + uint32(i)))
			sum += slots[some[i]&mask]
		}
		t.touched += sum
		for _, hash := range some {
			at := hash &^ (bucket - 1) & mask
			// Buckets fill from their start, so counting spares a branch for each slot.
			at += usedIn((*[bucket]uint32)(slots[at:]))
			for slots[at&mask] != 0 {
				at++
			}
			t.indexed++
			slots[at&mask] = hash&^mask | t.indexed
		}
	}
}

func usedIn(b *[bucket]uint32) uint32 {
	return min(b[0], 1) + min(b[1], 1) + min(b[2], 1) + min(b[3], 1) + min(b[4], 1) + min(b[5], 1) + min(b[6], 1) + min(b[7], 1)
}

// reset empties the table and keeps its memory.
func (t *table) reset() {
	clear(t.slots)
	t.count, t.indexed = 0, 0
}

// dropFirst forgets so many states, which must be all or whole pages, and numbers the rest from 0.
func (t *table) dropFirst(count uint32) {
	t.rows.dropFirst(count)
	clear(t.slots)
	t.indexed = 0
	t.index()
}

// growth is the memory that the slots take if they are about to double, with so many more states.
// All partitions do that at about the same time.
func (t *table) growth(more uint32) (bytes int64) {
	for slots, count := len(t.slots), int(t.count+more); count > roomIn(slots)*15/16; bytes += 4 * int64(slots) {
		slots = max(2*slots, firstSlots)
	}
	return bytes
}
