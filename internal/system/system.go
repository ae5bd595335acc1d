// Package system is the boundary between the explorer and the rules of a net class.
package system

import (
	"errors"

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

// ErrOutgrown is what Expand returns, having listed the steps, when a successor does not fit the packing of a Widener.
var ErrOutgrown = errors.New("a state outgrew its packing")

// A Widener is a System whose packing is a guess.
type Widener interface {
	// Widen returns the same system in a packing with room for the successors of full,
	// which a search met after so many states.
	Widen(full State, searched int64) (System, error)
}

// A Grower is a System that may have infinitely many markings.
type Grower interface {
	// FindPump returns a part of a run from start that adds tokens and takes none, or nil.
	FindPump(start State, run []Step) *Pump
}

// A Pump is the steps from From up to To of some run. If it is Proved, they can be
// repeated for ever, and Places grow with each round.
type Pump struct {
	From, To int
	Places   []int
	Proved   bool
}

// A Summer is a System that adds up the tokens of several places faster than one by one.
type Summer interface {
	// ProbeSum returns nil if the sum might not fit in an int64.
	ProbeSum(places []int) Probe
}

// A Stepper is a Narrator whose states are large, so that it pays to take one step and not all.
type Stepper interface {
	// List adds the enabled steps to out as skipped ones.
	List(s State, out *Successors)
	// Apply changes s by a step, if that is enabled.
	Apply(s State, step Step) (enabled bool, err error)
}

// A Waiter is a System in which time passes.
type Waiter interface {
	// Wait returns the state so many units later, if they can pass.
	Wait(s State, units uint64) (later State, ok bool)
}

// A Monitored is a System whose states hold the cells of a monitor for its guards.
type Monitored interface {
	ReadCell(s State, cell int) int64
}

// A Relaxer is a System whose runs, without their delays, are all runs of a place/transition net.
type Relaxer interface {
	Relaxed() *petri.Net
}

// A Weigher is a System that counts its tokens quickly.
type Weigher interface {
	// NewScale returns a function, safe for concurrent use, for the most tokens in one
	// place of a state and their sum, which stops at the largest int64.
	NewScale() func(State) (inPlace, inMarking int64)
}

// A Bounder is a System whose states may grow without end as transitions fire again.
type Bounder interface {
	// Bounded cuts the forward steps that already have maxFires occurrences.
	Bounded(maxFires int) System
	// FirstBound is the least bound worth trying.
	FirstBound() int
}

// A Counter is a System whose states may be a marking and a count per transition, which
// a firing raises and an undo needs and lowers.
type Counter interface {
	// Uncounted returns the finite system without the counts, or nil if states are not of that kind.
	Uncounted() System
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

// A Conserver is a System that neither makes nor destroys tokens, so it has finitely many markings.
type Conserver interface {
	TokenCount() int
}

// An Auditor is a System with undos whose laws can be tested state by state.
type Auditor interface {
	// Audited returns a system that has the same runs up to the first breach, and that
	// tells states apart by causal equivalence. It and its bounded forms are Inspectors.
	Audited() System
}

// An Inspector finds the breaches of causal consistency that start in one state.
type Inspector interface {
	// NewInspection returns a function, for one goroutine, that gives an undo that cannot
	// be redone, or else two that do not commute, or else nil.
	NewInspection() func(State) []Step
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
