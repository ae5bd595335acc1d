package reversing

import (
	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

func (s slot) destination(kind system.StepKind) localPlace {
	if kind == system.Undo {
		return s.from
	}
	return s.to
}

// tradeBonds starts e.next as the state with the rule's bonds made and broken.
// Undoing flips the same bits.
func (e *expander) tradeBonds(r *rule) {
	e.begin()
	for _, bit := range r.made {
		bitfield.Flip(e.next, bit)
		e.wrote(bit / 64)
	}
	for _, bit := range r.broken {
		bitfield.Flip(e.next, bit)
		e.wrote(bit / 64)
	}
}

// move puts in e.next the marking after the rule's tokens have gone along its arcs
// with their molecules. It reports false if a molecule would go to two places.
func (e *expander) move(r *rule, kind system.StepKind) bool {
	e.tradeBonds(r)
	if kind == system.Fire && r.oneOut || kind == system.Undo && r.oneIn {
		// Every piece of a broken molecule holds a named token, so the old molecules serve.
		for _, s := range r.slots {
			if to := s.destination(kind); to != e.localPlaces[s.token] {
				for token := e.molecule[s.token]; token != none; token = e.nextMember[token] {
					e.put(token, to)
				}
			}
		}
		return true
	}
	e.reached.clear()
	for _, s := range r.slots {
		to := s.destination(kind)
		if !e.reached.has(s.token) {
			e.place(e.flood(s.token), to)
		} else if localPlace(e.tokens[s.token].field.Get(e.next)) != to {
			return false
		}
	}
	return true
}

// flood marks and returns the molecule of a token under the bonds of e.next.
func (e *expander) flood(token int32) []int32 { return e.floodIn(e.next, token) }

func (e *expander) floodIn(s system.State, token int32) []int32 {
	e.reached.add(token)
	e.members = append(e.members[:0], token)
	for i := 0; i < len(e.members); i++ {
		for _, l := range e.tokens[e.members[i]].links {
			if bitfield.Has(s, l.bit) && !e.reached.has(l.other) {
				e.reached.add(l.other)
				e.members = append(e.members, l.other)
			}
		}
	}
	return e.members
}

func (e *expander) place(tokens []int32, to localPlace) {
	for _, token := range tokens {
		e.put(token, to)
	}
}

func (e *expander) put(token int32, to localPlace) {
	field := &e.tokens[token].field
	field.Set(e.next, uint64(to))
	e.wrote(field.Word)
}

// marks is a set of small numbers that is emptied in constant time.
type marks struct {
	stamps []uint64
	now    uint64
}

func newMarks(size int) marks     { return marks{make([]uint64, size), 1} }
func (m *marks) clear()           { m.now++ }
func (m *marks) add(i int32)      { m.stamps[i] = m.now }
func (m *marks) has(i int32) bool { return m.stamps[i] == m.now }
