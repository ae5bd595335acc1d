// Package store keeps the set of states that a search has seen.
//
// The set is split by hash prefix into partitions that share nothing: each has its
// own table, its own blocks on disk and its own numbering, takes states in batches
// and gives them out in spans. One goroutine at a time writes to a partition, so
// there are no locks, and the order of insertion alone fixes every number.
//
// A partition that has moved states to disk cannot tell at once whether a state is
// new. Such states are unsettled until Settle checks them all in one pass.
package store

import (
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Set holds states, each once. Calls for different partitions may run together,
// and so may reads, but not a read and a write of one partition.
type Set struct {
	parts [Partitions]partition
	width int
	arena *arena
}

// A Shape says what a Set keeps.
type Shape struct {
	// Width is the least number of words in a state.
	Width int
	// Links keeps how each state was first met.
	Links bool
	// Room is about the bytes that Fit will allow, if that is known.
	Room int64
	// FirstNumber is that of the first state in each partition. Tests start high.
	FirstNumber uint64
}

// NewSet returns an empty set that spills to disk.
func NewSet(shape Shape, disk *Disk) *Set {
	s := &Set{width: shape.Width}
	for i := range s.parts {
		s.parts[i] = partition{
			first: shape.FirstNumber, keepsLinks: shape.Links, links: linkLog{disk: disk}, names: linkLog{disk: disk},
			archive: archive{disk: disk, width: shape.Width, end: shape.FirstNumber},
		}
	}
	s.renewTables(shape.Room)
	return s
}

// renewTables starts with empty tables, and leaves the memory of the old ones to the collector.
func (s *Set) renewTables(room int64) {
	s.arena = newArena(room)
	for i := range s.parts {
		s.parts[i].recent = table{rows: newRows(s.width, s.arena)}
	}
}

// Restore adds a state that is known to be new, and returns its partition. Only the next Insert
// there makes it findable, so a search that just reads its states is spared that.
func (s *Set) Restore(key Key, link Link) int {
	p := &s.parts[key.Partition()]
	p.recent.append(key.Words)
	p.links.open = append(p.links.open, link)
	p.packLinks()
	return key.Partition()
}

// Insert adds the states that a batch holds for one partition, in order.
func (s *Set) Insert(partition int, b *Batch) error {
	return s.parts[partition].insert(b.boxes[partition], b.stride, b.tracked)
}

// Settle decides which of the unsettled states of a partition are new.
func (s *Set) Settle(partition int) error {
	err := s.parts[partition].settle()
	s.parts[partition].recent.index()
	return err
}

// Final returns the lasting target for one that Batch.AppendTargets gave before the last settling.
func (s *Set) Final(target Target) Target {
	id := target.ID()
	p := &s.parts[id.Partition()]
	if at := id.Number() - p.finalFrom; at < uint64(len(p.final)) {
		return Target(NewID(id.Partition(), p.final[at]))
	}
	return target
}

// ForgetSettled ends the use of Final until the next settling.
func (s *Set) ForgetSettled() {
	for i := range s.parts {
		s.parts[i].final = nil
	}
}

// End returns the number that follows those of the settled states in a partition.
func (s *Set) End(partition int) uint64 { return s.parts[partition].end() }

// WillScan says that a Reader may still go through the states of a partition from a number on.
func (s *Set) WillScan(partition int, from uint64) { s.parts[partition].archive.scannedFrom = from }

// Len returns the number of settled states.
func (s *Set) Len() (states int64) {
	for i := range s.parts {
		states += int64(s.parts[i].end() - s.parts[i].first)
	}
	return states
}

// Contains reports whether a settled state that was added with Batch.Add or Admit equals state.
func (s *Set) Contains(state system.State) (bool, error) {
	key := KeyOf(system.Trim(state, s.width))
	p := &s.parts[key.Partition()]
	if _, found := p.recent.find(uint32(key.Hash), key.Words); found {
		return true, nil
	}
	return p.archive.contains(key)
}

// Admit adds one state to a set that has never spilled.
func (s *Set) Admit(state system.State, link Link) (id ID, isNew bool) {
	key := KeyOf(system.Trim(state, s.width))
	p := &s.parts[key.Partition()]
	number, isNew := p.recent.add(uint32(key.Hash), key.Words)
	if isNew {
		p.links.open = append(p.links.open, link)
		p.packLinks()
	}
	return NewID(key.Partition(), p.first+uint64(number)), isNew
}
