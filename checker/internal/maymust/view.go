package maymust

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A view is a graph as a system, for the checks that work on any. A state is the number of an abstract one.
type view struct {
	*graph
	// certainOnly leaves out the moves that cannot be replayed. Otherwise it has an edge for every target of every move.
	certainOnly bool
}

func (g *graph) view() view { return view{graph: g} }

func (view) state(s int32) system.State { return system.State{uint64(s)} }

func (v view) Initial() system.State        { return v.state(0) }
func (v view) NewExpander() system.Expander { return v }

func (v view) Probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.MonitorCell {
		return func(s system.State) int64 { return v.counters.vectors[v.states[s[0]].vector][q.Place] }
	}
	probe := v.marker.Probe(q)
	if probe == nil {
		return nil
	}
	return func(s system.State) int64 { return probe(v.marker.State(v.states[s[0]].marking)) }
}

func (v view) Expand(s system.State, out *system.Successors) error {
	at := int32(s[0])
	moves := v.movesOf(at)
	out.Cut = at >= v.expanded
	for _, m := range moves {
		switch {
		case !v.certainOnly || m.certain():
			for _, target := range v.targetsOf(m) {
				out.Add(m.step, v.state(target))
			}
		case isForward(m):
			out.CutOff(m.step)
		}
	}
	if !v.certainOnly && len(moves) > 0 && !slices.ContainsFunc(moves, func(m move) bool { return m.must }) {
		// It may be a deadlock, which repeats for ever.
		out.Add(moves[0].step, s)
	}
	return nil
}

// AppendMarking and MarkingIsState make it a system.Marker, if its markings are those of one.
func (v view) AppendMarking(dst, s system.State) system.State {
	return v.marker.(system.Marker).AppendMarking(dst, v.marker.State(v.states[s[0]].marking))
}

func (view) MarkingIsState() bool { return false }
