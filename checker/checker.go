// Package checker decides properties of nets. It says holds or fails only when that is true of the
// whole system, and replays every trace before it returns it.
//
// A plan for each kind of property breaks it down into questions, such as whether a state can be reached.
// A scheduler gives the open questions their methods, cheap ones first, and lets them share searches.
// The plan then turns the answers into a verdict with its reason.
package checker

import (
	"errors"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// Options shape and limit a check. The zero value gives the defaults.
type Options struct {
	statespace.Options
	// NoReduce searches breadth first and follows every step, so traces to states are shortest.
	NoReduce bool
	// Fastest makes a trace to a state of a timed net one that takes least time.
	Fastest bool
	// Traces, unless 0, asks for up to so many Witnesses of each verdict that a run to a state shows.
	Traces int
	// ListAdded makes Compare list the markings that a strategy adds.
	ListAdded bool
	// Fair and FairForward limit the runs that LTL speaks of. With FairForward a run
	// undoes only finitely often, and then stays for ever in a state with no forward step.
	Fair        Fairness
	FairForward bool
	// Decided, unless nil, is given each result of Verify as soon as it is known, with the index of
	// its property. The calls do not overlap, and end before Verify returns.
	Decided func(index int, result Result)
}

// A Fairness says when a transition must fire forwards in the end.
type Fairness = question.Strength

// The kinds of fairness: none, to a transition that stays enabled, and to one that is enabled again and again.
const (
	Unfair       = question.Unfair
	WeaklyFair   = question.Weak
	StronglyFair = question.Strong
)

// A Result answers one property.
type Result struct {
	Property string
	Verdict  props.Verdict
	// Trace witnesses or refutes the property, and has been replayed. It is nil if no run does.
	Trace *Trace
	// Witnesses is nil unless Options.Traces asks for them, and the property is of a kind that has them.
	Witnesses *Witnesses
	// Value is the bound, or the level of liveness, where the property has one.
	Value *int64
	// Culprits are the constraints that conflict, or the activities, transitions or other nodes at fault.
	Culprits []string
	// Violation is the part of an invariant that is false at the end of Trace, or nil.
	Violation *Violation
	// Reason says how the verdict is known, or why there is none.
	Reason string
	// States is the number of states looked at.
	States int64
	// Reductions names the methods that spared building the whole space.
	Reductions []string
}

// A Trace is a run that has been replayed: its Start, its Moves and, if it is a Lasso, the index of its Loop.
type Trace = play.Trace

// open returns what is in some properties or expect lines. It refuses those of another net,
// whose indices would mean something else here.
func open[B opaque.Boxed[T], T any](net *lang.Net, boxes []B) ([]T, error) {
	if !opaque.AreAbout(openNet(net), boxes) {
		return nil, errors.New("a property was not resolved against this net")
	}
	return opaque.Values(boxes), nil
}

func openNet(net *lang.Net) *petri.Net { return opaque.Net(*net).Open() }
