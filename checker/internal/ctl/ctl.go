// Package ctl decides CTL formulas on a stored graph, in linear time per operator.
//
// Paths are maximal and may be finite. Where the graph lacks steps, each subformula has
// the states that surely satisfy it and those that possibly do.
package ctl

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
)

// A node is a formula in the operators Not, And, ExistsNext, ExistsUntil and
// ExistsGlobally, or with the operator True a set of states.
type node struct {
	op   formula.Op
	args []*node
	// sets has the states that surely and that possibly satisfy it, once they are known.
	sets [2]lts.Set
}

type certainty int

const (
	surely certainty = iota
	possibly
)

type checker struct {
	ctx      context.Context
	graph    *search.Graph
	atoms    *formula.Atoms
	complete bool
	all      *node
	nodes    map[*formula.Formula]*node
}

// Check decides f in the initial state, with a path that shows it if one can. The marks
// of g start with those of the atoms. A context that ends gives formula.Unknown.
func Check(ctx context.Context, g *search.Graph, f *formula.Formula, atoms *formula.Atoms) (formula.Verdict, *graphs.Path) {
	c := &checker{ctx: ctx, graph: g, atoms: atoms, complete: graphs.Complete(g), all: known(graphs.All(g)), nodes: map[*formula.Formula]*node{}}
	root, verdict := c.translate(formula.Basic(f)), formula.Holds
	if !c.atStart(root, surely) {
		if root, verdict = not(root), formula.Fails; !c.atStart(root, surely) {
			return formula.Unknown, nil
		}
	}
	path := &graphs.Path{}
	if !c.show(root, path) {
		path = nil
	}
	if ctx.Err() != nil {
		return formula.Unknown, nil
	}
	return verdict, path
}

func known(set lts.Set) *node {
	return &node{op: formula.True, sets: [2]lts.Set{set, set}}
}

func not(n *node) *node {
	if n.op == formula.Not {
		return n.args[0]
	}
	return &node{op: formula.Not, args: []*node{n}}
}

// translate takes a formula that formula.Basic has given, in which parts may be shared.
func (c *checker) translate(f *formula.Formula) *node {
	if number, ok := c.atoms.Number(f); ok {
		return known(c.graph.Marks[number])
	} else if f.Op == formula.True {
		return c.all
	}
	if c.nodes[f] == nil {
		n := &node{op: f.Op}
		for _, arg := range f.Args {
			n.args = append(n.args, c.translate(arg))
		}
		c.nodes[f] = n
	}
	return c.nodes[f]
}

// atStart spares the fixpoints that the initial state does not need.
func (c *checker) atStart(n *node, how certainty) bool {
	switch {
	case n.op == formula.Not:
		return !c.atStart(n.args[0], 1-how)
	case n.op == formula.And:
		return !slices.ContainsFunc(n.args, func(arg *node) bool { return !c.atStart(arg, how) })
	case n.op == formula.ExistsUntil && n.args[0] == c.all && c.complete:
		_, found := c.states(n.args[1], how).First(c.graph.Len())
		return found
	case n.op == formula.ExistsUntil && c.atStart(n.args[1], how):
		return true
	case (n.op == formula.ExistsUntil || n.op == formula.ExistsGlobally) && !c.atStart(n.args[0], how):
		return false
	}
	return c.states(n, how).Has(0)
}

func (c *checker) holdsIn(n *node, s uint32) bool {
	if s == 0 {
		return c.atStart(n, surely)
	}
	return c.states(n, surely).Has(s)
}

func (c *checker) states(n *node, how certainty) lts.Set {
	if c.complete {
		how = surely
	}
	if n.sets[how] == nil {
		n.sets[how] = c.work(n, how)
	}
	return n.sets[how]
}

func (c *checker) work(n *node, how certainty) lts.Set {
	g := c.graph
	if c.ctx.Err() != nil {
		return g.NewSet()
	}
	if n.op == formula.Not {
		return c.states(n.args[0], 1-how).Not()
	}
	// Anything is possible after an open state, and nothing is sure.
	open := g.Open
	if how == surely {
		open = g.NewSet()
	}
	first := c.states(n.args[0], how)
	switch n.op {
	case formula.And:
		for _, arg := range n.args[1:] {
			first = first.And(c.states(arg, how))
		}
		return first
	case formula.ExistsNext:
		return graphs.Before(g, first).Or(open)
	case formula.ExistsUntil:
		return graphs.CanReach(g, first, c.states(n.args[1], how).Or(first.And(open)))
	default:
		return graphs.CanStay(g, first, graphs.Deadlocks(g).Or(open))
	}
}

// show extends a path, at whose end n surely holds, as far as one path can bear that out.
// It reports false if n is about all paths.
func (c *checker) show(n *node, path *graphs.Path) bool {
	g := c.graph
	switch {
	case c.ctx.Err() != nil:
	case n.op == formula.Not && n.args[0].op == formula.And:
		for _, arg := range n.args[0].args {
			if c.holdsIn(not(arg), path.End) {
				return c.show(not(arg), path)
			}
		}
	case n.op == formula.Not:
		return n.args[0].op == formula.True
	case n.op == formula.And:
		shown, before := true, len(path.Edges)
		for i := 0; i < len(n.args) && len(path.Edges) == before; i++ {
			shown = c.show(n.args[i], path) && shown
		}
		return shown || len(path.Edges) > before
	case n.op == formula.ExistsNext:
		reader := g.NewReader()
		if edge := slices.IndexFunc(reader.Out(path.End), c.states(n.args[0], surely).Has); edge >= 0 {
			path.Take(reader, edge)
			c.show(n.args[0], path)
		}
	case n.op == formula.ExistsUntil:
		if c.holdsIn(n.args[1], path.End) || path.GoTo(g, c.states(n.args[0], surely), c.states(n.args[1], surely)) {
			c.show(n.args[1], path)
		}
	case n.op == formula.ExistsGlobally:
		path.StayIn(g, c.states(n, surely))
	}
	return true
}
