package store

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A Reader fetches states by ID for one goroutine, from a set that keeps parents.
type Reader struct {
	set *Set
	// scans says that it mostly reads one state after another, so it unpacks a whole run at once.
	scans bool
	// links are those of run from the number first on, and words its states.
	run   *run
	links []link
	first uint32
	words *[]uint64
	state system.State
}

// NewReader returns a reader for states here and there, such as those of a trace.
func (s *Set) NewReader() *Reader { return &Reader{set: s} }

// NewScanner returns a reader for which going through a partition in order is cheap.
func (s *Set) NewScanner() *Reader { return &Reader{set: s, scans: true} }

// Read returns a state, valid until the next call or write, and the state that added it.
func (r *Reader) Read(id ID) (system.State, ID, error) {
	p, number := &r.set.parts[id.Partition()], id.Number()
	if number >= p.archive.count {
		if number -= p.archive.count; r.run != nil {
			r.run, r.words = nil, nil
		}
		return system.Trim(p.recent.state(number), r.set.width), p.recent.parent(number), nil
	}
	if r.run == nil || r.run.archive != &p.archive || number-r.first >= uint32(len(r.links)) {
		if err := r.moveTo(p.archive.runOf(number), number); err != nil {
			r.run, r.words = nil, nil
			return nil, NoParent, err
		}
	}
	l, stride := r.links[number-r.first], r.run.stride
	if r.scans {
		return system.Trim((*r.words)[int(l.position)*stride:][:stride], r.set.width), l.parent, nil
	}
	r.state = slices.Grow(r.state[:0], stride)[:stride]
	err := r.run.readState(l.position, r.state)
	return system.Trim(r.state, r.set.width), l.parent, err
}

func (r *Reader) moveTo(to *run, number uint32) (err error) {
	if r.scans && r.run != to {
		if r.words, err = to.unpack(); err != nil {
			return err
		}
	}
	block := (number - to.first) / linkRows
	r.run, r.first = to, to.first+block*linkRows
	r.links, err = to.readLinks(r.links[:0], int(block))
	return err
}
