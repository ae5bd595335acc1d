package question

import (
	"sync"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Model is a system with the limits on searching it. Questions about one Model may share a search.
type Model struct {
	Net *petri.Net
	// System is that of the net under Limits.Strategy, or a quotient whose runs are runs of the net.
	System system.System
	Limits search.Options
	// Space names the system in a store. Without a name its searches are not kept.
	Space string
	// Recipe, unless nil, lets the other ranks of a cluster make the system.
	Recipe *search.Recipe
	// Allows is the last kind of method that may be used.
	Allows Kind
	// Derived says that a method made the model, and not the user.
	Derived bool
	// ForwardSuffices says that System is a quotient that follows only forward steps, since those reach all that is asked about.
	ForwardSuffices bool
	// Exact then says why.
	Exact string
	// Shrunk says that the net has had its structural reductions.
	Shrunk bool
	// Brief says that endless histories are worth only a moment.
	Brief bool
	// Runaway says that the tokens keep growing and the runs within a limit on them have been covered, so the search and the walks get only a moment.
	Runaway bool

	grows atomic.Bool
	// quotients has one for markings, and one that also knows what can be undone.
	quotients [2]struct {
		sync.Once
		*Model
	}
}

// A Kind sorts methods by how far they depart from the plain search.
type Kind int

// The kinds of method.
const (
	// Search builds the space as it is.
	Search Kind = iota
	// Exact decides what no search can, because the space is infinite.
	Exact
	// Reduction only saves time, and may lengthen traces.
	Reduction
)

// Derive returns a model of another system under the same limits, whose searches are not kept.
func (m *Model) Derive(net *petri.Net, strategy petri.Strategy, sys system.System) *Model {
	limits := m.Limits
	limits.Strategy, limits.Store = strategy, nil
	return &Model{Net: net, System: sys, Limits: limits, Allows: m.Allows, Derived: true}
}

// Within returns the limits of the model with at most so many states.
func (m *Model) Within(states int64) search.Options {
	limits := m.Limits
	if limits.MaxStates == 0 || limits.MaxStates > states {
		limits.MaxStates = states
	}
	return limits
}

// Affordable returns about how many states a search can expand with so much work, as
// system.Successors counts it, but no more than most.
func (m *Model) Affordable(work, most int64) int64 {
	const least = 64
	var next system.Successors
	initial := m.System.Initial()
	_ = m.System.NewExpander().Expand(initial, &next) // The search will meet the same error.
	return min(max(work/next.Work(initial), least), most)
}

// Memory returns the bytes that all work on the model may take together.
func (m *Model) Memory() int64 { return search.GrantedMemory(m.Limits.Memory) }

// NoteGrowth records that some run seems to add tokens without end.
func (m *Model) NoteGrowth() { m.grows.Store(true) }

// MayGrow reports whether NoteGrowth has been called.
func (m *Model) MayGrow() bool { return m.grows.Load() }
