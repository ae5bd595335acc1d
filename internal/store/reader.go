package store

import (
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Reader fetches states and links by ID for one goroutine, from a set that keeps links.
type Reader struct {
	set *Set
	// words are the states of run.
	run   *run
	words *[]uint64
	// links has the block of each partition that was last unpacked.
	links [Partitions]*linkBlock
}

type linkBlock struct {
	index int
	// end follows the states that were settled at the time. The links of others may have changed since.
	end   uint64
	links [linkRows]Link
}

// NewReader returns a reader.
func (s *Set) NewReader() *Reader { return &Reader{set: s} }

// State returns a state, valid until the next call or write. It is made for going through states in order:
// one that is on disk must be among those named to Set.WillScan.
func (r *Reader) State(id ID) (state system.State, err error) {
	p, number := &r.set.parts[id.Partition()], id.Number()
	if number >= p.archive.end {
		if r.run != nil {
			r.run, r.words = nil, nil
		}
		return system.Trim(p.recent.state(uint32(number-p.archive.end)), r.set.width), nil
	}
	if r.run == nil || r.run.archive != &p.archive || number-r.run.first >= r.run.count {
		r.run = p.archive.runOf(number)
		if r.words, err = r.run.unpack(); err != nil {
			r.run, r.words = nil, nil
			return nil, err
		}
	}
	return system.Trim((*r.words)[int(number-r.run.first)*r.run.stride:][:r.run.stride], r.set.width), nil
}

// Link returns how a state was first met.
func (r *Reader) Link(id ID) (Link, error) {
	p := &r.set.parts[id.Partition()]
	index, row := int((id.Number()-p.first)/linkRows), (id.Number()-p.first)%linkRows
	block := r.links[id.Partition()]
	switch {
	case block != nil && block.index == index && id.Number() < block.end:
		return block.links[row], nil
	case index == p.links.blocks():
		return p.links.open[row], nil
	case block == nil:
		block = new(linkBlock)
	}
	r.links[id.Partition()], block.index, block.end = nil, index, p.end()
	if err := p.links.unpack(index, &block.links); err != nil {
		return NoLink, err
	}
	r.links[id.Partition()] = block
	return block.links[row], nil
}

// Fetch returns any states, valid until the next write. It goes once through each run that holds some, and
// gives up with the error of stopped, which it asks before each.
func (s *Set) Fetch(ids []ID, stopped func() error) ([]system.State, error) {
	states, wanted := make([]system.State, len(ids)), map[*run]map[uint64]system.State{}
	for i, id := range ids {
		p := &s.parts[id.Partition()]
		if id.Number() >= p.archive.end {
			states[i] = system.Trim(p.recent.state(uint32(id.Number()-p.archive.end)), s.width)
			continue
		}
		r := p.archive.runOf(id.Number())
		if wanted[r] == nil {
			wanted[r] = map[uint64]system.State{}
		}
		wanted[r][id.Number()] = nil
	}
	for r, numbers := range wanted {
		if err := stopped(); err != nil {
			return nil, err
		}
		if err := r.fetch(numbers); err != nil {
			return nil, err
		}
	}
	for i, id := range ids {
		if states[i] == nil {
			states[i] = wanted[s.parts[id.Partition()].archive.runOf(id.Number())][id.Number()]
		}
	}
	return states, nil
}
