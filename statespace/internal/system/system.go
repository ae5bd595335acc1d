// Package system is the boundary between the explorer and the rules of a net class.
package system

import "github.com/rpncheck/rpncheck/lang"

// A System is a net under one set of rules. It is safe for concurrent use.
type System interface {
	Initial() State
	NewExpander() Expander
	// Probe returns a function that measures q, or nil if states do not record it.
	Probe(q lang.Quantity) Probe
}

// An Expander finds the steps of states for one goroutine.
type Expander interface {
	// Expand adds every step enabled in s to out, always in the same order.
	// Once its buffers have grown it does not allocate.
	Expand(s State, out *Successors) error
}

// A Probe measures one quantity in a state. It is safe for concurrent use.
type Probe func(State) int64

// A Bounder is a System whose states may grow without end as transitions fire again.
type Bounder interface {
	// Bounded cuts the forward steps that already have maxFires occurrences.
	Bounded(maxFires int) System
}

// A Folder is a System that may have a finite quotient.
type Folder interface {
	// Fold returns a finite system that follows forward steps only, yet reaches the
	// same markings by runs as short, and says why. With undos set, its states also
	// list the undos enabled in the states they stand for. It returns nil if there is none.
	Fold(undos bool) (folded System, why string)
}

// A Retreater is a System that may know, without a search, that no run ends in a deadlock.
type Retreater interface {
	// AlwaysRetreats reports whether every state but the initial one has an undo.
	AlwaysRetreats() bool
}

// A Marker is a System whose states hold more than a marking.
type Marker interface {
	// AppendMarking appends the marking of s to dst, in a form that all the systems
	// of one net share.
	AppendMarking(dst, s State) State
	// MarkingIsState reports whether no two states have the same marking.
	MarkingIsState() bool
}

// A Narrator is a System that can show its states to people.
type Narrator interface {
	System
	Describe(s State) Marking
	// WhyNot says why a step is not enabled in s.
	WhyNot(s State, step Step) string
}
