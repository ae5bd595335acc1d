// Package system is the boundary between the rules of a net class and everything that searches.
//
// A System gives an initial state, the successors of a state, and probes that measure a state. That is
// enough for every check. What only some classes can do is in optional interfaces, each for one
// purpose, such as Bounder, Vectorial and Reversible. The idea of one next-state
// interface with reductions as wrappers around it is that of LTSmin's PINS (Kant and others).
package system

import (
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A System is a net under one set of rules. It is safe for concurrent use.
type System interface {
	Initial() State
	NewExpander() Expander
	// Probe returns a function that measures q, or nil if states do not record it.
	Probe(q petri.Quantity) Probe
}

// An Expander finds the steps of states for one goroutine.
type Expander interface {
	// Expand adds every step enabled in s to out, always in the same order.
	// Once its buffers have grown it does not allocate.
	Expand(s State, out *Successors) error
}

// A Probe measures one quantity in a state. It is safe for concurrent use.
type Probe func(State) int64

// Truth is how a Probe gives a fact.
func Truth(fact bool) int64 {
	if fact {
		return 1
	}
	return 0
}

// A Narrator is a System that can show its states to people. It serves one goroutine.
type Narrator interface {
	System
	Describe(s State) Marking
	// WhyNot says why a step is not enabled in s.
	WhyNot(s State, step Step) string
}

// A Stepper is a Narrator that can take one step without finding all, or a delay of any length.
type Stepper interface {
	// List adds the enabled steps to out.
	List(s State, out *Successors) error
	// Apply returns the state after a step, if that is enabled. It may reuse s, and the caller must not write to the result.
	Apply(s State, step Step) (after State, enabled bool, err error)
}

// A Locator is a Narrator that can tell of a few named tokens without describing all.
type Locator interface {
	// Affected lists the tokens of the molecules that a step names. It changes no others.
	Affected(s State, step Step) []int
	// DescribeOnly is Describe for some whole molecules.
	DescribeOnly(s State, tokens []int) Marking
	PlaceOf(s State, token int) int
}
