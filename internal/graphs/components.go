package graphs

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
)

// A Component is a largest set of states that can all reach each other.
type Component struct {
	// States is valid only during the call that it is passed to.
	States []uint32
	Has    func(s uint32) bool
	// Bottom says that no edge leaves it.
	Bottom bool
}

// EachComponent visits the strongly connected components of g.
func EachComponent(g *search.Graph, visit func(Component)) {
	// The states that can return to the initial one are one component, and in many nets the only one.
	start := g.NewSet()
	start.Add(0)
	first := g.NewSet()
	if g.Whole == g.Len() {
		first = CanReach(g, All(g), start)
		_, others := first.Not().First(g.Len())
		states := make([]uint32, 0, g.Len())
		for s := range first.Below(g.Len()) {
			states = append(states, s)
		}
		if visit(Component{states, first.Has, !others}); !others {
			return
		}
	}
	t := newTarjan(g, first.Not(), visit)
	for s := range g.Len() {
		t.search(s)
	}
}

// tarjan is Tarjan's algorithm with its own stack. A state's rank is its position among
// the unfinished states, counting from 1.
type tarjan struct {
	reader *lts.Reader
	// open are the states that are part of the search and have not been entered.
	open       lts.Set
	rank       []uint32
	unfinished []uint32
	frames     *lts.Stack[frame]
	visit      func(Component)
	// abandon, if set, ends a search at a state.
	abandon func(s uint32) bool
}

func newTarjan(g *search.Graph, open lts.Set, visit func(Component)) *tarjan {
	return &tarjan{reader: g.NewReader(), open: open, rank: make([]uint32, g.Len()), frames: search.NewStack[frame](g), visit: visit}
}

type frame struct {
	state, edge, low uint32
	leaves           bool
}

// search returns the states that were unfinished if it was abandoned.
func (t *tarjan) search(root uint32) []uint32 {
	t.frames.Clear()
	for next := root; t.open.Has(next); next = t.advance(root) {
		t.open.Remove(next)
		t.unfinished = appendUpTo(t.unfinished, next, len(t.rank))
		if t.abandon != nil && t.abandon(next) {
			return t.release(1)
		}
		t.rank[next] = uint32(len(t.unfinished))
		t.frames.Push(frame{state: next, low: t.rank[next]})
	}
	return nil
}

// advance returns the next state to enter, or the root once there is none.
func (t *tarjan) advance(root uint32) uint32 {
	for !t.frames.Empty() {
		f := t.frames.Top()
		out := t.reader.Out(f.state)
		// Heading for the start keeps the search shallow, and near what is already known.
		if f.edge == 0 && len(out) > 0 && t.open.Has(slices.Min(out)) {
			return slices.Min(out)
		}
		for ; int(f.edge) < len(out); f.edge++ {
			if target := out[f.edge]; t.open.Has(target) {
				return target
			} else if rank := t.rank[target]; rank == 0 {
				f.leaves = true
			} else {
				f.low = min(f.low, rank)
			}
		}
		done := *f
		t.frames.Pop()
		if low := done.low; low == t.rank[done.state] {
			t.visit(Component{t.unfinished[low-1:], func(s uint32) bool { return t.rank[s] >= low }, !done.leaves})
			t.release(low)
		} else {
			parent := t.frames.Top()
			parent.low, parent.leaves = min(parent.low, low), parent.leaves || done.leaves
		}
	}
	return root
}

// release finishes the states from a rank on.
func (t *tarjan) release(rank uint32) []uint32 {
	states := t.unfinished[rank-1:]
	for _, s := range states {
		t.rank[s] = 0
	}
	t.unfinished = t.unfinished[:rank-1]
	return states
}

// Terminal returns the states of the components that no run leaves.
func Terminal(g *search.Graph) lts.Set {
	terminal := g.NewSet()
	EachComponent(g, func(c Component) {
		if c.Bottom && !slices.ContainsFunc(c.States, g.Open.Has) {
			for _, s := range c.States {
				terminal.Add(s)
			}
		}
	})
	return terminal
}
