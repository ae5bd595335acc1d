package maymust

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
)

// forward is a system as it is, whose states are numbered as markings. It undoes nothing, and is finite if the system is.
type forward struct {
	system.System
	expander system.Expander
	next     system.Successors
	numbers  map[string]reversing.Marking
	states   []system.State
	key      []byte
}

func newForward(sys system.System) *forward {
	f := &forward{System: sys, expander: sys.NewExpander(), numbers: map[string]reversing.Marking{}}
	f.number(sys.Initial())
	return f
}

func (f *forward) State(at reversing.Marking) system.State { return f.states[at] }

func (f *forward) number(s system.State) reversing.Marking {
	f.key = f.key[:0]
	for _, word := range system.Trim(s, 0) {
		f.key = binary.AppendUvarint(f.key, word)
	}
	at, known := f.numbers[string(f.key)]
	if !known {
		at = reversing.Marking(len(f.states))
		f.numbers[string(f.key)], f.states = at, append(f.states, slices.Clone(s))
	}
	return at
}

func (f *forward) expand(n node, move func(system.Step, bool, ...node)) error {
	f.next.Reset()
	if err := f.expander.Expand(f.states[n.marking], &f.next); err != nil {
		return err
	}
	for i, step := range f.next.Steps {
		move(step, true, node{marking: f.number(f.next.State(i))})
	}
	return nil
}
