package partitioned

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Path starts at the initial state. It is made on rank 0.
type Path struct {
	graph  *Graph
	states []State
	// Loop, in a Lasso, is the edge from which on the path repeats.
	Lasso bool
	Loop  int
}

// NewPath returns a path of no edges.
func (g *Graph) NewPath() *Path { return &Path{graph: g, states: []State{g.local.Initial}} }

// Len returns the number of edges.
func (p *Path) Len() int { return len(p.states) - 1 }

func (p *Path) ask(op operation, a, b Set) bool {
	answer := p.graph.ask(request{Op: op, A: a, B: b, States: p.states[p.Len():]})
	p.states = append(p.states, answer.states...)
	return answer.Yes
}

// EndsIn reports whether the last state is in a set.
func (p *Path) EndsIn(set Set) bool { return p.ask(has, set, none) }

// Step extends the path by an edge to a target, and reports whether there is one.
func (p *Path) Step(targets Set) bool { return p.ask(takeStep, targets, none) }

// GoTo extends the path by a shortest way through within to a target, and reports whether there is one.
func (p *Path) GoTo(within, targets Set) bool { return p.ask(goTo, within, targets) }

// StayIn extends the path inside a set that CanStay returned, until it closes a loop or stops.
func (p *Path) StayIn(staying Set) {
	start := p.Len()
	if p.Lasso = p.ask(stayIn, staying, none); p.Lasso {
		p.Loop = start + slices.Index(p.states[start:], p.states[p.Len()])
	}
}

// Steps returns those of the path.
func (p *Path) Steps() []system.Step { return p.graph.ask(request{Op: steps, States: p.states}).steps }

// extend returns the states that follow one, and whether they reach a target or close a loop.
func (g *Graph) extend(op operation, from State, a, b lts.Set) (states []State, done bool) {
	via, targets := make(successors, g.size()), b
	if op == goTo {
		g.canReach(a, targets, via, &from)
	} else {
		g.before(a, via)
	}
	type hop struct {
		Next    uint64 `json:",omitempty"`
		Arrived bool   `json:",omitempty"`
	}
	for seen := map[State]bool{from: true}; ; seen[from] = true {
		var own hop
		if g.owns(from) {
			own = hop{via[g.indexOf(from.ID)], targets.Has(g.indexOf(from.ID))}
		}
		hops, err := cluster.Gather(g.group, own)
		if g.group.Fail(err); err != nil || g.group.Stopped() != nil || hops[from.Rank].Next == 0 {
			return states, hops[from.Rank].Arrived
		}
		next := hops[from.Rank].Next
		from = State{uint32(next>>32) - 1, store.Target(next)}
		if states = append(states, from); op == takeStep || seen[from] {
			return states, true
		}
	}
}
