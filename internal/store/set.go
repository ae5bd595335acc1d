// Package store keeps the set of states that a search has seen.
//
// The set is split by hash prefix into partitions that share nothing: each has its
// own table, its own blocks on disk and its own numbering, takes states in batches
// and gives them out in spans. One goroutine at a time writes to a partition, so
// there are no locks, and the order of insertion alone fixes every number.
//
// A partition that has moved states to disk cannot tell at once whether a state is
// new. It holds such states back until Settle checks them all in one merge.
package store

import (
	"errors"
	"math"

	"github.com/rpncheck/rpncheck/internal/system"
)

const (
	partitionBits = 6
	// Partitions is the number of partitions; a set of them fits one word.
	Partitions = 1 << partitionBits
	// maxPerPartition leaves one number free for NoParent.
	maxPerPartition = 1<<(32-partitionBits) - 1
)

// ErrFull says that every ID is in use.
var ErrFull = errors.New("the store is limited to about 4.2 billion states")

// An ID names a state by its partition and its number there.
type ID uint32

// NoParent is the parent of the initial state.
const NoParent ID = math.MaxUint32

// NewID returns the ID of the state with this number in this partition.
func NewID(partition int, number uint32) ID { return ID(number<<partitionBits) | ID(partition) }

// Partition returns the partition that holds the state.
func (id ID) Partition() int { return int(id & (Partitions - 1)) }

// Number returns the state's position in its partition.
func (id ID) Number() uint32 { return uint32(id >> partitionBits) }

// A Set holds states, each once. Calls for different partitions may run together,
// and so may reads, but not a read and a write of one partition.
type Set struct {
	parts       [Partitions]partition
	width       int
	keepParents bool
	arena       *arena
}

// NewSet returns an empty set for states of at least width words. It spills to disk,
// and records who added each state if parents is set.
func NewSet(width int, parents bool, disk *Disk) *Set {
	s := &Set{width: width, keepParents: parents}
	for i := range s.parts {
		s.parts[i].archive = archive{disk: disk, width: width}
	}
	s.renewTables()
	return s
}

// KeepNumbers lets Final give the IDs of states that are on disk, which takes more room there. Call it before any are.
func (s *Set) KeepNumbers() {
	for i := range s.parts {
		s.parts[i].archive.numbered = true
	}
}

// renewTables starts with empty tables, and leaves the memory of the old ones to the collector.
func (s *Set) renewTables() {
	s.arena = &arena{}
	for i := range s.parts {
		s.parts[i].recent = table{rows: newRows(s.width, s.keepParents, s.arena)}
		s.parts[i].pending = table{rows: newRows(s.width, s.keepParents, s.arena)}
	}
}

// Restore adds a state that is known to be new, and returns its partition. Only the next Insert
// there makes it findable, so a search that just reads its states is spared that.
func (s *Set) Restore(state system.State, parent ID) int {
	partition := partitionOf(hashOf(state))
	recent := &s.parts[partition].recent
	recent.append(state, parent)
	recent.growAt = 0
	return partition
}

// Insert adds the states that a batch holds for one partition, in order.
func (s *Set) Insert(partition int, b *Batch) error {
	return s.parts[partition].insert(b.boxes[partition], b.stride, b.tracked)
}

// Settle decides which of the states held back in a partition are new.
func (s *Set) Settle(partition int) error { return s.parts[partition].settle() }

// Final returns the lasting ID for one that Batch.AppendIDs gave before the last settling.
func (s *Set) Final(id ID) ID {
	p := &s.parts[id.Partition()]
	if at := id.Number() - p.settledFrom; int(at) < len(p.settled) && id.Number() >= p.settledFrom {
		return NewID(id.Partition(), p.settled[at])
	}
	return id
}

// ForgetSettled ends the use of Final until the next settling.
func (s *Set) ForgetSettled() {
	for i := range s.parts {
		s.parts[i].settled = nil
	}
}

// Count returns the number of settled states in a partition.
func (s *Set) Count(partition int) uint32 { return s.parts[partition].count() }

// Len returns the number of settled states.
func (s *Set) Len() (states int64) {
	for i := range s.parts {
		states += int64(s.parts[i].count())
	}
	return states
}

// Contains reports whether a settled state equals state.
func (s *Set) Contains(state system.State) (bool, error) {
	state = system.Trim(state, s.width)
	hash := hashOf(state)
	p := &s.parts[partitionOf(hash)]
	if _, found := p.recent.find(uint32(hash), state); found {
		return true, nil
	}
	return p.archive.contains(uint32(hash), state)
}

// Admit adds one state to a set that has never spilled.
func (s *Set) Admit(state system.State, parent ID) (id ID, isNew bool) {
	state = system.Trim(state, s.width)
	hash := hashOf(state)
	recent := &s.parts[partitionOf(hash)].recent
	before := recent.count
	number := recent.add(uint32(hash), state, parent)
	return NewID(partitionOf(hash), number), number == before
}
