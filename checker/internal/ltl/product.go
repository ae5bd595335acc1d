package ltl

import (
	"slices"
	"unsafe"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A node is a state of the graph with one of the automaton.
type node struct {
	state uint32
	// mode is twice the automaton's state, plus one once the run has undone for the last time.
	mode uint32
}

// An arrow is an edge of the product.
type arrow struct {
	to node
	// edge is the position of the graph's edge, or stutter.
	edge      int32
	postponed uint64
}

const stutter = -1

type product struct {
	graph     *search.Graph
	reader    *lts.Reader
	automaton *Automaton
	fairness  question.Fairness
	// claimed is the memory of what grows with the product.
	claimed int64
}

// claim abandons the check if so many more bytes are not to be had.
func (p *product) claim(bytes int64) {
	p.claimed += bytes
	p.graph.Require(p.claimed)
}

// appendClaiming claims the memory by which a list grows, and makes sure of that for its old copy.
func appendClaiming[T any](p *product, list []T, value T) []T {
	if len(list) == cap(list) {
		size, more := int64(unsafe.Sizeof(value)), len(list)/2+64
		p.claim(size * int64(more))
		p.graph.Require(p.claimed + size*int64(len(list)))
		list = append(make([]T, 0, len(list)+more), list...)
	}
	return append(list, value)
}

// A nodeSet has a word for each 64 states of one mode, if it holds any of them.
type nodeSet map[node]uint64

func (s nodeSet) has(n node) bool { return s[node{n.state / 64, n.mode}]>>(n.state%64)&1 != 0 }
func (s nodeSet) add(n node)      { s[node{n.state / 64, n.mode}] |= 1 << (n.state % 64) }

func (p *product) starts() []node {
	if p.fairness.Forward {
		return []node{{0, 1}, {0, 0}}
	}
	return []node{{0, 1}}
}

func (p *product) moves(n node) []Move {
	return p.automaton.Moves(int(n.mode/2), func(atom int) bool { return p.graph.Marks[atom].Has(n.state) })
}

// A cursor is a position among the arrows of a node.
type cursor struct {
	move, edge int32
	// late says that the arrow into the late mode has been taken for this edge.
	late bool
}

// next returns the arrow at c and moves past it.
func (p *product) next(n node, c *cursor) (arrow, bool) {
	moves, out, late := p.moves(n), p.reader.Out(n.state), n.mode%2 == 1
	for ; int(c.move) < len(moves); c.move, c.edge = c.move+1, 0 {
		m := &moves[c.move]
		for int(c.edge) < len(out) {
			a := arrow{node{out[c.edge], uint32(2*m.Target + 1)}, c.edge, m.Postponed}
			if !late {
				if c.late = !c.late; c.late {
					return a, true
				}
				// Nothing is accepted before the last undo.
				a.to.mode, a.postponed = a.to.mode-1, ^uint64(0)
			}
			if c.edge++; !late || !p.barred(n.state, int(a.edge)) {
				return a, true
			}
		}
		if c.edge++; int(c.edge) == len(out)+1 && late && p.rests(n.state) {
			return arrow{node{n.state, uint32(2*m.Target + 1)}, stutter, m.Postponed}, true
		}
	}
	return arrow{}, false
}

func (p *product) barred(s uint32, edge int) bool {
	return p.fairness.Forward && p.reader.Label(s, edge).Kind() == system.Undo
}

// rests reports whether a run that has come to s stays there for ever.
func (p *product) rests(s uint32) bool {
	for edge := range p.reader.Out(s) {
		if !p.barred(s, edge) {
			return false
		}
	}
	return !p.graph.Open.Has(s) && (p.fairness.Forward || !p.fairness.UndosMissing)
}

func (p *product) each(n node, visit func(arrow) bool) {
	var c cursor
	for a, ok := p.next(n, &c); ok && visit(a); a, ok = p.next(n, &c) {
	}
}

// A walk is a path of the product.
type walk struct {
	start  node
	arrows []arrow
}

func (w *walk) end() node {
	if len(w.arrows) == 0 {
		return w.start
	}
	return w.arrows[len(w.arrows)-1].to
}

// shortestWalk goes from one of the starts, through nodes that are inside, and ends with a wanted arrow.
func (p *product) shortestWalk(starts []node, inside func(node) bool, wanted func(from node, a arrow) bool) walk {
	type visit struct {
		arrow
		from int
	}
	var queue []visit
	seen := nodeSet{}
	defer func(before int64) { p.claimed = before }(p.claimed)
	for _, n := range starts {
		queue = append(queue, visit{arrow{to: n}, -1})
		seen.add(n)
	}
	found := false
	for i := 0; !found; i++ {
		from := queue[i].to
		p.each(from, func(a arrow) bool {
			if !inside(a.to) {
				return true
			}
			if found = wanted(from, a); found || !seen.has(a.to) {
				queue = appendClaiming(p, queue, visit{a, i})
				seen.add(a.to)
			}
			return !found
		})
	}
	var w walk
	at := len(queue) - 1
	for ; queue[at].from >= 0; at = queue[at].from {
		w.arrows = append(w.arrows, queue[at].arrow)
	}
	slices.Reverse(w.arrows)
	w.start = queue[at].to
	return w
}

func appendEdges(path *graphs.Path, arrows []arrow) {
	for _, a := range arrows {
		if a.edge != stutter {
			path.Edges, path.End = append(path.Edges, int(a.edge)), a.to.state
		}
	}
}
