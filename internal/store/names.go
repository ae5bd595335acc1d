package store

import (
	"github.com/rpncheck/rpncheck/internal/system"
)

// A state that another number of ranks has stored gets another ID when it is restored, but the links of its
// successors still have the old one, its name. Names are unique within a level.

// Name gives one to the state last restored to a partition. Either all restored states have names, or none.
func (s *Set) Name(partition int, name ID) {
	names := &s.parts[partition].names
	names.open = append(names.open, NewLink(name, system.NoArrival))
	names.pack()
}

// Named looks for a name among the states of a partition from one number up to another, and returns NoParent if it is not there.
func (s *Set) Named(name ID, partition int, from, to uint64) (ID, error) {
	p := &s.parts[partition]
	var block [linkRows]Link
	for number := from; number < to; {
		index, row := int((number-p.first)/linkRows), (number-p.first)%linkRows
		names := p.names.open
		if index < p.names.blocks() {
			if err := p.names.unpack(index, &block); err != nil {
				return NoParent, err
			}
			names = block[:]
		}
		for ; row < linkRows && number < to; row, number = row+1, number+1 {
			if names[row].Parent() == name {
				return NewID(partition, number), nil
			}
		}
	}
	return NoParent, nil
}
