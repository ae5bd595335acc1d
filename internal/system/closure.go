package system

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Separated is a System with stubborn sets.
type Separated interface {
	System
	NewClosure() Closure
	// Lift turns a run into one of the system that it was made from, whose tokens symmetry may have renamed.
	Lift(ctx context.Context, run []Step) ([]Step, error)
}

// A Closure builds stubborn sets of transitions, for one goroutine. A transition stands for
// all its steps. The set that Close leaves has this property: if a run from the state has
// a step in the set, then the first such step is enabled now and can be moved to the front.
type Closure interface {
	// Load sets the state, whose steps are next.
	Load(s State, next *Successors)
	// Clear empties the set.
	Clear()
	// Add adds a transition.
	Add(t int)
	// AddChangers adds transitions one of which must occur for q to rise, or else to fall.
	AddChangers(q petri.Quantity, rising bool)
	// AddEnablers adds transitions one of which must occur before t gets a step of a kind that it lacks.
	AddEnablers(t int)
	// AddDisablers adds transitions one of which must occur before t loses the steps it has.
	AddDisablers(t int)
	// Close completes the set and returns how many of its transitions have a step. It
	// gives up once there are limit.
	Close(limit int) int
	Has(t int) bool
}

// A WorkSet is a set of small numbers that remembers which are still to be dealt with.
type WorkSet struct {
	has     []bool
	members []int
	done    int
}

// NewWorkSet returns an empty set of numbers below size.
func NewWorkSet(size int) WorkSet { return WorkSet{has: make([]bool, size)} }

// Has reports whether n is in the set.
func (w *WorkSet) Has(n int) bool { return w.has[n] }

// Add puts numbers in the set.
func (w *WorkSet) Add(numbers ...int) {
	for _, n := range numbers {
		if !w.has[n] {
			w.has[n], w.members = true, append(w.members, n)
		}
	}
}

// Next returns a member that it has not returned before.
func (w *WorkSet) Next() (n int, ok bool) {
	if w.done == len(w.members) {
		return 0, false
	}
	w.done++
	return w.members[w.done-1], true
}

// Clear empties the set.
func (w *WorkSet) Clear() {
	for _, n := range w.members {
		w.has[n] = false
	}
	w.members, w.done = w.members[:0], 0
}

// SetToEnabled makes the set the transitions that have a step.
func (w *WorkSet) SetToEnabled(next *Successors) {
	w.Clear()
	for _, steps := range [][]Step{next.Steps, next.Skipped} {
		for _, step := range steps {
			w.Add(int(step.Transition))
		}
	}
}
