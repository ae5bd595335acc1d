package store

import (
	"unsafe"

	"github.com/rpncheck/rpncheck/internal/system"
)

// roomIn is the number of states that so many slots take before they double.
func roomIn(slots int) int { return slots / 16 * 11 }

// reserve makes room in the slots for so many more states.
func (t *table) reserve(more uint32) {
	for t.count+more > t.growAt {
		t.double()
	}
}

// double splits each bucket in two by a bit of the tags, which spares most states from being read and hashed again.
func (t *table) double() {
	old, bit := t.slots, uint32(len(t.slots))
	size := max(2*len(old), firstSlots)
	t.slots = unsafe.Slice((*uint32)(unsafe.Pointer(&t.arena.take(size / 2)[0])), size)
	t.mask, t.growAt = uint32(size-1), uint32(roomIn(size))
	if t.inOrder = t.indexed; len(old) == 0 {
		return
	}
	moved := 0
	for at := 0; at < len(old); at += bucket {
		// The third takes the slots that are displaced or empty.
		var others [bucket]uint32
		var used [4]uint32
		sides := [4]*[bucket]uint32{(*[bucket]uint32)(t.slots[at:]), (*[bucket]uint32)(t.slots[at+len(old):]), &others}
		for _, slot := range (*[bucket]uint32)(old[at:]) {
			side := max(system.Truth(slot&bit != 0), 2*system.Truth(int32(slot) <= 0)) & 3
			sides[side][used[side]%bucket] = slot &^ bit
			used[side] += uint32(system.Truth(slot != 0))
		}
		// The old slots so far have room for the numbers of those.
		for _, slot := range others[:used[2]] {
			old[moved], moved = slot&(bit-1)-1, moved+1
		}
	}
	for numbers := old[:moved]; len(numbers) > 0; numbers = numbers[min(group, len(numbers)):] {
		t.place(numbers[:min(group, len(numbers))])
	}
	t.arena.giveBack(unsafe.Slice((*uint64)(unsafe.Pointer(&old[0])), len(old)/2))
}

// index makes the states findable that were appended without a probe.
func (t *table) index() {
	if t.indexed == t.count {
		return
	}
	t.reserve(0)
	var numbers [group]uint32
	for t.indexed < t.count {
		some := numbers[:min(group, t.count-t.indexed)]
		for i := range some {
			some[i], t.indexed = t.indexed, t.indexed+1
		}
		t.place(some)
	}
}

func (t *table) clearSlots() {
	clear(t.slots)
	t.indexed, t.inOrder = 0, 0
}

// unindex takes away the slots of the last states, which have these hashes. Only undoing the latest insertions
// leaves no gap in a bucket, so it may have to take all.
func (t *table) unindex(hashes []uint64) {
	from := t.count - uint32(len(hashes))
	if from < t.inOrder || from < t.count/2 {
		t.clearSlots()
	}
	for ; t.indexed > from; t.indexed-- {
		at := uint32(hashes[t.indexed-1-from]) &^ (bucket - 1)
		for t.slots[at&t.mask]&t.mask != t.indexed {
			at++
		}
		t.slots[at&t.mask] = 0
	}
}

// place gives slots to at most group states that have none.
func (t *table) place(numbers []uint32) {
	var hashes [group]uint64
	t.touched += uint32(t.touch(numbers))
	for i, number := range numbers {
		hashes[i] = t.hash(number)
	}
	t.touched += touch(t.slots, hashes[:len(numbers)], 1)
	for i, number := range numbers {
		hash := uint32(hashes[i])
		b, tag := t.bucketOf(hash), t.tagOf(hash)
		for b[bucket-1] != 0 {
			hash += bucket
			b, tag = t.bucketOf(hash), tag|displaced
		}
		b[usedIn(b)] = tag | (number + 1)
	}
}

// growth is the memory that the slots take if they are about to double. All partitions do that at about the same time.
func (t *table) growth() (bytes int64) {
	for slots := len(t.slots); int(t.count) > roomIn(slots)*15/16; bytes += 4 * int64(slots) {
		slots = max(2*slots, firstSlots)
	}
	return bytes
}
