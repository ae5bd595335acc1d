package graphs

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
)

// A Path starts at the initial state and gives the position of each edge among those of its state.
type Path struct {
	Edges []int
	End   uint32
	// Loop, in a Lasso, is the edge from which on the path repeats. If that is the
	// length of the path, its last state repeats.
	Lasso bool
	Loop  int
}

// Take extends the path by one edge.
func (p *Path) Take(reader *lts.Reader, edge int) {
	p.Edges, p.End = append(p.Edges, edge), reader.Out(p.End)[edge]
}

// GoTo extends the path by a shortest way through within to a target, and reports whether there is one.
func (p *Path) GoTo(g *search.Graph, within, targets lts.Set) bool {
	type visit struct{ state, from uint32 }
	reader, seen := g.NewReader(), g.NewSet()
	seen.Add(p.End)
	for i, queue := 0, []visit{{state: p.End}}; i < len(queue); i++ {
		s := queue[i].state
		if targets.Has(s) {
			var way []uint32
			for ; i > 0; i = int(queue[i].from) {
				way = append(way, queue[i].state)
			}
			for _, next := range slices.Backward(way) {
				p.Take(reader, slices.Index(reader.Out(p.End), next))
			}
			return true
		}
		if !within.Has(s) {
			continue
		}
		for _, target := range reader.Out(s) {
			if !seen.Has(target) {
				seen.Add(target)
				queue = appendUpTo(queue, visit{target, uint32(i)}, int(g.Len()))
			}
		}
	}
	return false
}

// StayIn extends the path inside a set that CanStay returned, until it closes a loop or stops.
func (p *Path) StayIn(g *search.Graph, staying lts.Set) {
	reader, position := g.NewReader(), map[uint32]int{}
	for {
		if p.Loop, p.Lasso = position[p.End]; p.Lasso {
			return
		}
		position[p.End] = len(p.Edges)
		out := reader.Out(p.End)
		edge := slices.IndexFunc(out, func(s uint32) bool { _, seen := position[s]; return seen })
		if edge < 0 {
			edge = slices.IndexFunc(out, staying.Has)
		}
		if edge < 0 {
			return
		}
		p.Take(reader, edge)
	}
}
