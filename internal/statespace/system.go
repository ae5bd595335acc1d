// Package statespace builds the state spaces of nets. Explore counts one, a Player
// steps through one, and Search is the parallel breadth-first search beneath every check.
package statespace

import (
	"github.com/rpncheck/rpncheck/internal/system"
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

// ErrOutgrown is an Expander's word that it has listed the steps but could not pack a successor.
var ErrOutgrown = system.ErrOutgrown

// The kinds of step, and the wildcard of Successors.Has.
const (
	Fire          = system.Fire
	Undo          = system.Undo
	Delay         = system.Delay
	AnyTransition = system.AnyTransition
)
