// Package ctl decides CTL formulas on a stored graph, in linear time per operator.
//
// Paths are maximal and may be finite. Where the graph lacks steps, each subformula has
// the states that surely satisfy it and those that possibly do.
package ctl

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// A node is a formula in the operators Not, And, ExistsNext, ExistsUntil and
// ExistsGlobally, or with the operator True a set of states.
type node struct {
	op   props.Op
	args []*node
	// sets has the states that surely and that possibly satisfy it, once they are known.
	sets [2]statespace.StateSet
}

type certainty int

const (
	surely certainty = iota
	possibly
)

type checker struct {
	ctx      context.Context
	graph    *statespace.Graph
	atoms    *eval.Atoms
	complete bool
	all      *node
}

// Check decides f in the initial state, with a path that shows it if one can. The marks
// of g start with those of the atoms. A context that ends gives props.Unknown.
func Check(ctx context.Context, g *statespace.Graph, f *props.Formula, atoms *eval.Atoms) (props.Verdict, *graphs.Path) {
	c := &checker{ctx: ctx, graph: g, atoms: atoms, complete: graphs.Complete(g), all: known(graphs.All(g))}
	root, verdict := c.translate(f), props.Holds
	if !c.atStart(root, surely) {
		if root, verdict = not(root), props.Fails; !c.atStart(root, surely) {
			return props.Unknown, nil
		}
	}
	path := &graphs.Path{}
	if !c.show(root, path) {
		path = nil
	}
	if ctx.Err() != nil {
		return props.Unknown, nil
	}
	return verdict, path
}

func known(set statespace.StateSet) *node {
	return &node{op: props.True, sets: [2]statespace.StateSet{set, set}}
}

func apply(op props.Op, args ...*node) *node { return &node{op: op, args: args} }

func not(n *node) *node {
	if n.op == props.Not {
		return n.args[0]
	}
	return apply(props.Not, n)
}

func (c *checker) translate(f *props.Formula) *node {
	if number, ok := c.atoms.Number(f); ok {
		return known(c.graph.Marks[number])
	}
	args, negated := make([]*node, len(f.Args)), make([]*node, len(f.Args))
	for i, arg := range f.Args {
		args[i] = c.translate(arg)
		negated[i] = not(args[i])
	}
	switch f.Op {
	case props.Not:
		return negated[0]
	case props.Or:
		return not(apply(props.And, negated...))
	case props.Implies:
		return not(apply(props.And, args[0], negated[1]))
	case props.AllNext:
		return not(apply(props.ExistsNext, negated[0]))
	case props.ExistsFinally:
		return apply(props.ExistsUntil, c.all, args[0])
	case props.AllGlobally:
		return not(apply(props.ExistsUntil, c.all, negated[0]))
	case props.AllFinally:
		return not(apply(props.ExistsGlobally, negated[0]))
	case props.AllUntil:
		broken := apply(props.ExistsUntil, negated[1], apply(props.And, negated...))
		return apply(props.And, not(broken), not(apply(props.ExistsGlobally, negated[1])))
	default:
		return apply(f.Op, args...)
	}
}

// atStart spares the fixpoints that the initial state does not need.
func (c *checker) atStart(n *node, how certainty) bool {
	switch {
	case n.op == props.Not:
		return !c.atStart(n.args[0], 1-how)
	case n.op == props.And:
		return !slices.ContainsFunc(n.args, func(arg *node) bool { return !c.atStart(arg, how) })
	case n.op == props.ExistsUntil && n.args[0] == c.all && c.complete:
		_, found := c.states(n.args[1], how).First(c.graph.Len())
		return found
	case n.op == props.ExistsUntil && c.atStart(n.args[1], how):
		return true
	case (n.op == props.ExistsUntil || n.op == props.ExistsGlobally) && !c.atStart(n.args[0], how):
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

func (c *checker) states(n *node, how certainty) statespace.StateSet {
	if c.complete {
		how = surely
	}
	if n.sets[how] == nil {
		n.sets[how] = c.work(n, how)
	}
	return n.sets[how]
}

func (c *checker) work(n *node, how certainty) statespace.StateSet {
	g := c.graph
	if c.ctx.Err() != nil {
		return g.NewSet()
	}
	if n.op == props.Not {
		return c.states(n.args[0], 1-how).Not()
	}
	// Anything is possible after an open state, and nothing is sure.
	open := g.Open
	if how == surely {
		open = g.NewSet()
	}
	first := c.states(n.args[0], how)
	switch n.op {
	case props.And:
		for _, arg := range n.args[1:] {
			first = first.And(c.states(arg, how))
		}
		return first
	case props.ExistsNext:
		return graphs.Before(g, first).Or(open)
	case props.ExistsUntil:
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
	case n.op == props.Not && n.args[0].op == props.And:
		for _, arg := range n.args[0].args {
			if c.holdsIn(not(arg), path.End) {
				return c.show(not(arg), path)
			}
		}
	case n.op == props.Not:
		return n.args[0].op == props.True
	case n.op == props.And:
		shown, before := true, len(path.Edges)
		for i := 0; i < len(n.args) && len(path.Edges) == before; i++ {
			shown = c.show(n.args[i], path) && shown
		}
		return shown || len(path.Edges) > before
	case n.op == props.ExistsNext:
		reader := g.NewReader()
		if edge := slices.IndexFunc(reader.Out(path.End), c.states(n.args[0], surely).Has); edge >= 0 {
			path.Take(reader, edge)
			c.show(n.args[0], path)
		}
	case n.op == props.ExistsUntil:
		if c.holdsIn(n.args[1], path.End) || path.GoTo(g, c.states(n.args[0], surely), c.states(n.args[1], surely)) {
			c.show(n.args[1], path)
		}
	case n.op == props.ExistsGlobally:
		path.StayIn(g, c.states(n, surely))
	}
	return true
}
