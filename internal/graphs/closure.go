// Package graphs holds the searches on a stored graph that several checks share: which states can reach a set,
// which can stay within one for ever, and the strongly connected components. They build on the depth-first
// search of Tarjan (1972), and need no reversed edges. All take time linear in the size of the graph, and none
// recurses.
package graphs

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
)

// CanReach returns the states with a path through within to a target.
//
// It is Tarjan's search, cut short: once an edge leads to such a state, every unfinished
// state is one too. Most states are thus decided by their first edges.
func CanReach(g *search.Graph, within, targets lts.Set) lts.Set {
	reached, open, reader := slices.Clone(targets), within.Minus(targets), g.NewReader()
	if _, some := targets.First(g.Len()); !some {
		return reached
	}
	sweep(g, open, func(s uint32) bool { return leadsInto(reader, s, reached) }, reached.Add)
	if _, some := open.First(g.Len()); !some {
		return reached
	}
	t := newTarjan(g, open, func(Component) {})
	t.abandon = func(s uint32) bool { return leadsInto(reader, s, reached) }
	for root := range open.Below(g.Len()) {
		for _, s := range t.search(root) {
			reached.Add(s)
		}
	}
	return reached
}

// CanStay returns the states with a path that stays within for ever, or until it stops at one of ends.
func CanStay(g *search.Graph, within, ends lts.Set) lts.Set {
	possible, open, reader := slices.Clone(within), within.Minus(ends), g.NewReader()
	sweep(g, open, func(s uint32) bool { return !leadsInto(reader, s, possible) }, possible.Remove)
	// A state on the path of the search counts as staying: an edge to it closes a cycle.
	staying := within.And(ends)
	path := search.NewStack[frame](g)
	enter := func(s uint32) (stays bool) {
		open.Remove(s)
		staying.Add(s)
		path.Push(frame{state: s})
		return leadsInto(reader, s, staying)
	}
	for root := range open.Below(g.Len()) {
		for stays := !open.Has(root) || enter(root); !stays && !path.Empty(); {
			f := path.Top()
			out := reader.Out(f.state)
			if next := slices.IndexFunc(out[f.edge:], open.Has); next >= 0 {
				f.edge += uint32(next)
				stays = enter(out[f.edge])
			} else {
				staying.Remove(f.state)
				path.Pop()
			}
		}
		path.Clear()
	}
	return staying
}

// sweep goes once through the open states, last first, and takes out those that it can
// decide. That reads the edges in order, which is several times cheaper than a search.
func sweep(g *search.Graph, open lts.Set, decidable func(s uint32) bool, decide func(s uint32)) {
	// It is only a head start, so it ends where it no longer pays.
	const patience = 1 << 14
	failures := 0
	for i, word := range slices.Backward(open) {
		if failures += bits.OnesCount64(word); failures > patience {
			return
		}
		for ; word != 0; word &^= 1 << (bits.Len64(word) - 1) {
			if s := uint32(64*i + bits.Len64(word) - 1); s < g.Len() && decidable(s) {
				open.Remove(s)
				decide(s)
				failures = 0
			}
		}
	}
}

func leadsInto(reader *lts.Reader, s uint32, set lts.Set) bool {
	for _, target := range reader.Out(s) {
		if set.Has(target) {
			return true
		}
	}
	return false
}

// Before returns the states with an edge to a target.
func Before(g *search.Graph, targets lts.Set) lts.Set {
	reader := g.NewReader()
	return Where(g, func(s uint32) bool { return leadsInto(reader, s, targets) })
}

// Deadlocks returns the states that are known to have no step.
func Deadlocks(g *search.Graph) lts.Set {
	reader := g.NewReader()
	return Where(g, func(s uint32) bool { return len(reader.Out(s)) == 0 && !g.Open.Has(s) })
}

// Where returns the states that pass a test.
func Where(g *search.Graph, test func(s uint32) bool) lts.Set {
	set := g.NewSet()
	for s := range g.Len() {
		if test(s) {
			set.Add(s)
		}
	}
	return set
}

// appendUpTo appends to a list that never gets longer than most. Once that is long, it takes all
// the room at once, because each further copy would stand beside the old one.
func appendUpTo[T any](list []T, value T, most int) []T {
	if len(list) == cap(list) && len(list) > most/16 {
		list = append(make([]T, 0, most), list...)
	}
	return append(list, value)
}

// All returns the set of all states.
func All(g *search.Graph) lts.Set { return g.NewSet().Not() }

// Complete reports whether the graph is that of the whole system.
func Complete(g *search.Graph) bool {
	_, open := g.Open.First(g.Len())
	return !open
}
