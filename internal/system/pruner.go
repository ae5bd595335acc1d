package system

import "math"

// A Pruner is an Expander that spares a breadth-first search the successors which that meets anyway.
//
// Steps that commute lead to one state in either order, so most edges end in a state that is already known.
// A Pruner follows one order only, as sleep sets do (Godefroid). If a search expands every state of a level
// after any one step that leads there from the level before, it still finds the whole next level.
type Pruner interface {
	// ExpandAfter is Expand, but it may pass steps to Successors.Prune. After NoArrival it passes none.
	ExpandAfter(s State, last Arrival, out *Successors) error
}

// An Arrival is what a search remembers of the step by which it first met a state.
type Arrival uint16

const (
	// NoArrival asks for every successor.
	NoArrival Arrival = 0
	// OtherArrival is a delay, or a step of a transition whose number is too large.
	OtherArrival Arrival = math.MaxUint16
)

// ArrivalBy returns the arrival by a step, which is the same for firing and undoing.
func ArrivalBy(step Step) Arrival {
	if step.Kind == Delay {
		return OtherArrival
	}
	return Arrival(min(step.Transition+1, int32(OtherArrival)))
}

// Transition returns the transition of the step, if that is known.
func (a Arrival) Transition() (transition int, known bool) {
	return int(a) - 1, a != NoArrival && a != OtherArrival
}
