package reference

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Space is the part of a state space that lies within a bound on firings.
type Space struct {
	// Nodes are in breadth-first order.
	Nodes []Node
	Edges int
	// Markings gives the distance to each marking, by its Key.
	Markings map[string]int
	// Complete says that the bound cut no step.
	Complete bool
}

// A Node is a state and its distance from the initial one.
type Node struct {
	State
	Depth int
	// Run is a shortest one that leads here.
	Run []Step
}

// Explore searches breadth first. It cuts a forward step whose binding has
// maxFires occurrences already; 0 means no bound. It gives up, returning false,
// beyond maxStates states.
func (r Rules) Explore(maxFires, maxStates int) (Space, bool) {
	if r.Strategy == petri.Forward && !r.CountFirings {
		maxFires = 0
	}
	start := Initial(r.Net)
	space := Space{Nodes: []Node{{State: start}}, Markings: map[string]int{}, Complete: true}
	seen := map[string]bool{r.Key(start): true}
	for i := 0; i < len(space.Nodes); i++ {
		if len(space.Nodes) > maxStates {
			return Space{}, false
		}
		node := space.Nodes[i]
		if _, known := space.Markings[node.Key()]; !known {
			space.Markings[node.Key()] = node.Depth
		}
		for _, next := range r.Successors(node.State) {
			fires := node.repeats(next.Step)
			if r.Strategy == petri.Collective || r.Strategy == petri.Forward {
				fires = node.Fired(next.Step.Transition)
			}
			if !next.Step.Undo && maxFires > 0 && fires >= maxFires {
				space.Complete = false
				continue
			}
			space.Edges++
			if key := r.Key(next.State); !seen[key] {
				seen[key] = true
				space.Nodes = append(space.Nodes, Node{next.State, node.Depth + 1, append(slices.Clone(node.Run), next.Step)})
			}
		}
	}
	return space, true
}

// Distance returns the length of a shortest run to a wanted state, or false if there is none.
func (s Space) Distance(wanted func(State) bool) (int, bool) {
	for _, node := range s.Nodes {
		if wanted(node.State) {
			return node.Depth, true
		}
	}
	return 0, false
}

// Replay returns the states along a trace, the initial one first.
func (r Rules) Replay(trace []string) ([]State, error) {
	states := []State{Initial(r.Net)}
	for i, spelling := range trace {
		enabled := r.Successors(states[i])
		at := slices.IndexFunc(enabled, func(next Successor) bool { return r.Spell(next.Step) == spelling })
		if at < 0 {
			return nil, fmt.Errorf("step %d of %v is not enabled", i+1, trace)
		}
		states = append(states, enabled[at].State)
	}
	return states, nil
}
