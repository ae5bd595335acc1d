package graphs

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
)

// Stored offers the searches of this package as methods, for checks that also run on other kinds of graph.
type Stored struct{ Graph *search.Graph }

// Complete reports whether the graph is that of the whole system.
func (s Stored) Complete() bool { return Complete(s.Graph) }

// None returns the empty set.
func (s Stored) None() lts.Set { return s.Graph.NewSet() }

// All returns the set of all states.
func (s Stored) All() lts.Set { return All(s.Graph) }

// Open returns the states with steps that the graph lacks.
func (s Stored) Open() lts.Set { return s.Graph.Open }

// Mark returns the states that satisfy a predicate.
func (s Stored) Mark(predicate int) lts.Set { return s.Graph.Marks[predicate] }

// Not returns the complement. A formula may be nothing but many of these, so it looks at the time.
func (s Stored) Not(set lts.Set) lts.Set {
	s.Graph.Poll()
	return set.Not()
}

// And returns the intersection.
func (Stored) And(a, b lts.Set) lts.Set { return a.And(b) }

// Or returns the union.
func (Stored) Or(a, b lts.Set) lts.Set { return a.Or(b) }

// Any reports whether a set has a state.
func (s Stored) Any(set lts.Set) bool {
	_, found := set.First(s.Graph.Len())
	return found
}

// HasInitial reports whether a set has the initial state.
func (Stored) HasInitial(set lts.Set) bool { return set.Has(0) }

// Before is the function of that name.
func (s Stored) Before(targets lts.Set) lts.Set { return Before(s.Graph, targets) }

// Deadlocks is the function of that name.
func (s Stored) Deadlocks() lts.Set { return Deadlocks(s.Graph) }

// CanReach is the function of that name.
func (s Stored) CanReach(within, targets lts.Set) lts.Set { return CanReach(s.Graph, within, targets) }

// CanStay is the function of that name.
func (s Stored) CanStay(within, ends lts.Set) lts.Set { return CanStay(s.Graph, within, ends) }

// A StoredPath is a Path with its graph.
type StoredPath struct {
	graph *search.Graph
	path  *Path
}

// Along returns a way to extend a path.
func (s Stored) Along(path *Path) StoredPath { return StoredPath{s.Graph, path} }

// Len returns the number of edges.
func (p StoredPath) Len() int { return len(p.path.Edges) }

// EndsIn reports whether the last state is in a set.
func (p StoredPath) EndsIn(set lts.Set) bool { return set.Has(p.path.End) }

// Step extends the path by an edge to a target, and reports whether there is one.
func (p StoredPath) Step(targets lts.Set) bool {
	reader := p.graph.NewReader()
	edge := slices.IndexFunc(reader.Out(p.path.End), targets.Has)
	if edge >= 0 {
		p.path.Take(reader, edge)
	}
	return edge >= 0
}

// GoTo is that of Path.
func (p StoredPath) GoTo(within, targets lts.Set) bool { return p.path.GoTo(p.graph, within, targets) }

// StayIn is that of Path.
func (p StoredPath) StayIn(staying lts.Set) { p.path.StayIn(p.graph, staying) }
