package store

import "github.com/rpncheck/rpncheck/internal/system"

// A Reader fetches states by ID for one goroutine. It keeps the last block that it
// read from disk, so reading a partition in order is cheap.
type Reader struct {
	set       *Set
	block     block
	partition int
	first     uint32
}

// NewReader returns a reader of this set.
func (s *Set) NewReader() *Reader { return &Reader{set: s} }

// Read returns a state, valid until the next call or write, and the state that added it.
func (r *Reader) Read(id ID) (system.State, ID, error) {
	p, number := &r.set.parts[id.Partition()], id.Number()
	if number >= p.archive.count {
		number -= p.archive.count
		return system.Trim(p.recent.state(number), r.set.width), p.recent.parent(number), nil
	}
	if id.Partition() != r.partition || number < r.first || int(number-r.first) >= r.block.len() {
		first, err := p.archive.readAround(number, &r.block)
		if err != nil {
			return nil, NoParent, err
		}
		r.partition, r.first = id.Partition(), first
	}
	head, state := r.block.row(int(number - r.first))
	return system.Trim(state, r.set.width), headerParent(head), nil
}
