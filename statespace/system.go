// Package statespace builds the state spaces of nets. Explore counts one, a Player
// steps through one, and Search is the parallel breadth-first search beneath every check.
package statespace

import (
	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

type (
	// A System is a net under one set of rules.
	System = system.System
	// An Expander finds the steps of states for one goroutine.
	Expander = system.Expander
	// A State is packed in a way that only its System knows.
	State = system.State
	// A Step is one thing that can happen in a state.
	Step = system.Step
	// Successors are the steps of one state.
	Successors = system.Successors
	// A Probe measures one quantity in a state.
	Probe = system.Probe
)

// The kinds of step, and the wildcard of Successors.Has.
const (
	Fire          = system.Fire
	Undo          = system.Undo
	AnyTransition = system.AnyTransition
)

// Fold returns a finite system that follows forward steps only, yet reaches the
// markings of sys by runs as short, and says why. With undos set, its states also list
// the undos enabled in those they stand for. It returns nil if sys has no such quotient.
func Fold(sys System, undos bool) (folded System, why string) {
	if folder, ok := sys.(system.Folder); ok {
		return folder.Fold(undos)
	}
	return nil, ""
}

// AlwaysRetreats reports whether every state but the initial one is known to have an undo.
func AlwaysRetreats(sys System) bool {
	retreater, ok := sys.(system.Retreater)
	return ok && retreater.AlwaysRetreats()
}

// Uncounted returns, if the states of sys are a marking and a count per transition, the
// finite system that undoes as if every count were positive. Otherwise it returns nil.
func Uncounted(sys System) System {
	if counter, ok := sys.(system.Counter); ok {
		return counter.Uncounted()
	}
	return nil
}
