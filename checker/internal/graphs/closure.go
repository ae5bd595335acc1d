// Package graphs holds the searches on a stored graph that several checks share. All
// take time linear in its size, and none recurses.
package graphs

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/statespace"
)

// sweeps is how often a fixpoint is tried by passes over the edges in order, which are
// several times cheaper per edge than following them backwards and mostly suffice.
const sweeps = 8

// CanReach returns the states with a path through within to a target.
func CanReach(g *statespace.Graph, within, targets statespace.StateSet) statespace.StateSet {
	reached, open, reader := slices.Clone(targets), within.Minus(targets), g.NewReader()
	if _, some := targets.First(g.Len()); !some {
		return reached
	}
	if settle(g, open, func(s uint32) bool {
		found := leadsInto(reader, s, reached)
		if found {
			reached.Add(s)
		}
		return found
	}) {
		return reached
	}
	var stack []uint32
	for s := range open.Below(g.Len()) {
		if leadsInto(reader, s, reached) {
			open.Remove(s)
			stack = append(stack, s)
		}
	}
	for back := g.Reversed().NewReader(); len(stack) > 0; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		reached.Add(s)
		for _, source := range back.Out(s) {
			if open.Has(source) {
				open.Remove(source)
				stack = append(stack, source)
			}
		}
	}
	return reached
}

// CanStay returns the states with a path that stays within for ever, or until it stops at one of ends.
func CanStay(g *statespace.Graph, within, ends statespace.StateSet) statespace.StateSet {
	staying, open, reader := slices.Clone(within), within.Minus(ends), g.NewReader()
	if settle(g, open, func(s uint32) bool {
		leaves := !leadsInto(reader, s, staying)
		if leaves {
			staying.Remove(s)
		}
		return leaves
	}) {
		return staying
	}
	ways := make([]uint32, g.Len())
	var stack []uint32
	for s := range open.Below(g.Len()) {
		for _, target := range reader.Out(s) {
			ways[s] += uint32(staying[target/64] >> (target % 64) & 1)
		}
		if ways[s] == 0 {
			stack = append(stack, s)
		}
	}
	for back := g.Reversed().NewReader(); len(stack) > 0; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		staying.Remove(s)
		for _, source := range back.Out(s) {
			if open.Has(source) {
				if ways[source]--; ways[source] == 0 {
					stack = append(stack, source)
				}
			}
		}
	}
	return staying
}

// settle offers the open states to decide, last first, and takes out those it accepts.
// It reports whether a whole pass accepted none.
func settle(g *statespace.Graph, open statespace.StateSet, decide func(s uint32) bool) bool {
	for pass := range sweeps {
		changed := false
		offer := func(s uint32) {
			if s < g.Len() && decide(s) {
				open.Remove(s)
				changed = true
			}
		}
		if pass%4 == 1 {
			// Undos lead to earlier states.
			for s := range open.Below(g.Len()) {
				offer(s)
			}
		} else {
			for i, word := range slices.Backward(open) {
				for ; word != 0; word &^= 1 << (bits.Len64(word) - 1) {
					offer(uint32(64*i + bits.Len64(word) - 1))
				}
			}
		}
		if !changed {
			return true
		}
	}
	return false
}

func leadsInto(reader *statespace.GraphReader, s uint32, set statespace.StateSet) bool {
	for _, target := range reader.Out(s) {
		if set.Has(target) {
			return true
		}
	}
	return false
}

// Before returns the states with an edge to a target.
func Before(g *statespace.Graph, targets statespace.StateSet) statespace.StateSet {
	reader := g.NewReader()
	return Where(g, func(s uint32) bool { return leadsInto(reader, s, targets) })
}

// Deadlocks returns the states that are known to have no step.
func Deadlocks(g *statespace.Graph) statespace.StateSet {
	reader := g.NewReader()
	return Where(g, func(s uint32) bool { return len(reader.Out(s)) == 0 && !g.Open.Has(s) })
}

// Where returns the states that pass a test.
func Where(g *statespace.Graph, test func(s uint32) bool) statespace.StateSet {
	set := g.NewSet()
	for s := range g.Len() {
		if test(s) {
			set.Add(s)
		}
	}
	return set
}

// All returns the set of all states.
func All(g *statespace.Graph) statespace.StateSet { return g.NewSet().Not() }

// Complete reports whether the graph is that of the whole system.
func Complete(g *statespace.Graph) bool {
	_, open := g.Open.First(g.Len())
	return !open
}
