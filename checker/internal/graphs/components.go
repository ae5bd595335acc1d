package graphs

import (
	"math"

	"github.com/rpncheck/rpncheck/statespace"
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
func EachComponent(g *statespace.Graph, visit func(Component)) {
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
	t := tarjan{reader: g.NewReader(), rank: make([]uint32, g.Len()), visit: visit}
	for s := range first.Below(g.Len()) {
		t.rank[s] = finished
	}
	for s := range g.Len() {
		if t.rank[s] == 0 {
			t.search(s)
		}
	}
}

// tarjan is Tarjan's algorithm with its own stack. A state's rank is its position on
// the stack of unfinished states, counting from 1.
type tarjan struct {
	reader     *statespace.GraphReader
	rank       []uint32
	unfinished []uint32
	visit      func(Component)
}

const finished = math.MaxUint32

type frame struct {
	state, edge, low uint32
	leaves           bool
}

func (t *tarjan) enter(s uint32) frame {
	t.unfinished = append(t.unfinished, s)
	t.rank[s] = uint32(len(t.unfinished))
	return frame{state: s, low: t.rank[s]}
}

func (t *tarjan) search(root uint32) {
	for frames := []frame{t.enter(root)}; len(frames) > 0; {
		f := &frames[len(frames)-1]
		out := t.reader.Out(f.state)
		for ; int(f.edge) < len(out) && t.rank[out[f.edge]] != 0; f.edge++ {
			rank := t.rank[out[f.edge]]
			f.low, f.leaves = min(f.low, rank), f.leaves || rank == finished
		}
		if int(f.edge) < len(out) {
			frames = append(frames, t.enter(out[f.edge]))
			continue
		}
		frames = frames[:len(frames)-1]
		if f.low == t.rank[f.state] {
			t.finish(f.low, !f.leaves)
		} else {
			parent := &frames[len(frames)-1]
			parent.low, parent.leaves = min(parent.low, f.low), parent.leaves || f.leaves
		}
	}
}

func (t *tarjan) finish(rank uint32, bottom bool) {
	states := t.unfinished[rank-1:]
	t.visit(Component{states, func(s uint32) bool { return t.rank[s] >= rank && t.rank[s] != finished }, bottom})
	for _, s := range states {
		t.rank[s] = finished
	}
	t.unfinished = t.unfinished[:rank-1]
}
