// Package distance finds the most that a weighted sum of firings reaches in any run: the y-distance of
// "History-Dependent Petri Nets", Definition 6.2. That is the longest path in the graph of the states, and
// it has no end if some loop that can be repeated for ever gains.
package distance

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Sum is a sum of firings in a net whose steps cannot be undone.
type Sum struct {
	formula.FiringSum
	Net *petri.Net
	// System has no bound and no field that can overflow.
	System system.System
}

// A Lead is a run with the value of the sum after it.
type Lead struct {
	Run   []system.Step
	Value int64
	// Loop, unless empty, can follow Run for ever, and gains each time.
	Loop []system.Step
	// Greatest says that no run has more.
	Greatest bool
	States   int64
}

func (s Sum) weight(step system.Step) int64 {
	if step.Kind != system.Fire {
		return 0
	}
	return s.Weights[int(step.Transition)]
}

// After returns the value of the sum after a run.
func (s Sum) After(run []system.Step) int64 {
	value := s.Constant
	for _, step := range run {
		value += s.weight(step)
	}
	return value
}

type edge struct {
	step     system.Step
	from, to int32
}

// A graph has the first states of a breadth-first search. The edges of state i are those from first[i] to first[i+1].
type graph struct {
	edges []edge
	first []int32
	// foundBy has the edge by which each state was found.
	foundBy  []int32
	complete bool
}

const noEdge = -1

// Search returns the best lead among the states that some work finds, and at most maxStates of them unless that is 0.
// If ctx ends, it is the empty run.
func (s Sum) Search(ctx context.Context, work, maxStates int64) Lead {
	g := s.explore(ctx, work, maxStates)
	lead := s.longestPath(ctx, g)
	lead.Value, lead.States = s.After(lead.Run), int64(len(g.foundBy))
	if lead.Greatest || len(lead.Loop) > 0 {
		return lead
	}
	if lead = s.Pumped(ctx, lead); len(lead.Loop) == 0 {
		lead.Greatest = s.staysWithin(ctx, lead.Value, work, maxStates)
	}
	return lead
}

// staysWithin reports whether the weights alone, or the net without its histories, show that no run beats a value.
// That net has all the runs, and often finitely many states.
func (s Sum) staysWithin(ctx context.Context, value, work, maxStates int64) bool {
	if !slices.ContainsFunc(slices.Collect(maps.Values(s.Weights)), func(weight int64) bool { return weight > 0 }) {
		return true
	} else if s.Net.History == nil {
		return false
	}
	plain := *s.Net
	plain.Class, plain.History = petri.PlaceTransition, nil
	sys, err := rules.NewNarrator(&plain, petri.Forward)
	if err != nil {
		return false
	}
	most := Sum{s.FiringSum, &plain, sys}.Search(ctx, work, maxStates)
	return most.Greatest && most.Value == value
}

func (s Sum) explore(ctx context.Context, work, maxStates int64) *graph {
	var key []byte
	keyOf := func(state system.State) []byte {
		key = key[:0]
		for _, word := range system.Trim(state, 0) {
			key = binary.AppendUvarint(key, word)
		}
		return key
	}
	g, queue := &graph{first: []int32{0}, foundBy: []int32{noEdge}}, []system.State{s.System.Initial()}
	numbers, expander := map[string]int32{string(keyOf(queue[0])): 0}, s.System.NewExpander()
	var next system.Successors
	for from := int32(0); len(queue) > 0; from++ {
		next.Reset()
		// An error of the model is left for the other methods to report.
		if work < 0 || maxStates > 0 && int64(len(numbers)) > maxStates || ctx.Err() != nil || expander.Expand(queue[0], &next) != nil || len(next.Skipped) > 0 {
			return g
		}
		work -= next.Work(queue[0])
		queue[0], queue = nil, queue[1:]
		for i, step := range next.Steps {
			to, known := numbers[string(keyOf(next.State(i)))]
			if !known {
				to = int32(len(numbers))
				numbers[string(key)], queue, g.foundBy = to, append(queue, slices.Clone(next.State(i))), append(g.foundBy, int32(len(g.edges)))
			}
			g.edges = append(g.edges, edge{step, from, to})
		}
		g.first = append(g.first, int32(len(g.edges)))
	}
	g.complete = true
	return g
}

// longestPath is the method of Bellman and Ford. A cycle among the edges that last improved each state gains.
func (s Sum) longestPath(ctx context.Context, g *graph) Lead {
	states := len(g.foundBy)
	best, by := make([]int64, states), slices.Clone(g.foundBy)
	queue, queued := make([]int32, states), slices.Repeat([]bool{true}, states)
	for state := 1; state < states; state++ {
		e := g.edges[by[state]]
		best[state], queue[state] = best[e.from]+s.weight(e.step), int32(state)
	}
	for improved := 0; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		if queued[from] = false; ctx.Err() != nil {
			return Lead{}
		} else if int(from)+1 >= len(g.first) {
			continue
		}
		for i := g.first[from]; i < g.first[from+1]; i++ {
			e := g.edges[i]
			if value := best[from] + s.weight(e.step); value > best[e.to] {
				if best[e.to], by[e.to], improved = value, i, improved+1; !queued[e.to] {
					queue, queued[e.to] = append(queue, e.to), true
				}
			}
		}
		if improved >= states {
			if on, found := g.onCycle(by); found {
				return Lead{Run: g.pathTo(on, g.foundBy), Loop: g.pathTo(on, by)}
			}
			improved = 0
		}
	}
	return Lead{Run: g.pathTo(int32(slices.Index(best, slices.Max(best))), by), Greatest: g.complete}
}

// onCycle finds a state that leads back to itself by these edges.
func (g *graph) onCycle(by []int32) (state int32, found bool) {
	walkOf := make([]int, len(by))
	for start := range by {
		for state = int32(start); walkOf[state] == 0 && by[state] != noEdge; state = g.edges[by[state]].from {
			walkOf[state] = start + 1
		}
		if walkOf[state] == start+1 {
			return state, true
		}
	}
	return 0, false
}

// pathTo follows edges back from a state to the initial one, or to itself.
func (g *graph) pathTo(end int32, by []int32) (steps []system.Step) {
	for state := end; by[state] != noEdge; {
		e := g.edges[by[state]]
		if steps, state = append(steps, e.step), e.from; state == end {
			break
		}
	}
	slices.Reverse(steps)
	return steps
}
