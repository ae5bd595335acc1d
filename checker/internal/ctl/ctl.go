// Package ctl decides CTL formulas on a graph, in one process or over a cluster, in linear time per operator.
//
// Paths are maximal and may be finite. Where the graph lacks steps, each subformula has
// the states that surely satisfy it and those that possibly do.
package ctl

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
)

// A Graph works out sets of its states. Package graphs says what each is.
type Graph[Set any] interface {
	Complete() bool
	None() Set
	All() Set
	Open() Set
	Deadlocks() Set
	Mark(predicate int) Set
	Not(Set) Set
	And(a, b Set) Set
	Or(a, b Set) Set
	Before(targets Set) Set
	CanReach(within, targets Set) Set
	CanStay(within, ends Set) Set
	Any(Set) bool
	HasInitial(Set) bool
}

// A Path in such a graph starts at the initial state.
type Path[Set any] interface {
	Len() int
	EndsIn(Set) bool
	Step(targets Set) bool
	GoTo(within, targets Set) bool
	StayIn(Set)
}

// A node is a formula in the operators Not, And, ExistsNext, ExistsUntil and
// ExistsGlobally, or with the operator True a set of states.
type node[Set any] struct {
	op   formula.Op
	args []*node[Set]
	// sets has the states that surely and that possibly satisfy it, once they are known.
	sets [2]*Set
}

type certainty int

const (
	surely certainty = iota
	possibly
)

type checker[Set any] struct {
	graph    Graph[Set]
	path     Path[Set]
	atoms    *formula.Atoms
	complete bool
	all      *node[Set]
	nodes    map[*formula.Formula]*node[Set]
}

// Check decides f in the initial state, and reports whether it has extended path to show that.
// The marks of g start with those of the atoms.
func Check[Set any](g Graph[Set], path Path[Set], f *formula.Formula, atoms *formula.Atoms) (verdict formula.Verdict, shown bool) {
	c := &checker[Set]{graph: g, path: path, atoms: atoms, complete: g.Complete(), all: known(g.All()), nodes: map[*formula.Formula]*node[Set]{}}
	root, verdict := c.translate(formula.Basic(f)), formula.Holds
	if !c.atStart(root, surely) {
		if root, verdict = not(root), formula.Fails; !c.atStart(root, surely) {
			return formula.Unknown, false
		}
	}
	return verdict, c.show(root)
}

func known[Set any](set Set) *node[Set] {
	return &node[Set]{op: formula.True, sets: [2]*Set{&set, &set}}
}

func not[Set any](n *node[Set]) *node[Set] {
	if n.op == formula.Not {
		return n.args[0]
	}
	return &node[Set]{op: formula.Not, args: []*node[Set]{n}}
}

// translate takes a formula that formula.Basic has given, in which parts may be shared.
func (c *checker[Set]) translate(f *formula.Formula) *node[Set] {
	if number, ok := c.atoms.Number(f); ok {
		return known(c.graph.Mark(number))
	} else if f.Op == formula.True {
		return c.all
	}
	if c.nodes[f] == nil {
		n := &node[Set]{op: f.Op}
		for _, arg := range f.Args {
			n.args = append(n.args, c.translate(arg))
		}
		c.nodes[f] = n
	}
	return c.nodes[f]
}

// atStart spares the fixpoints that the initial state does not need.
func (c *checker[Set]) atStart(n *node[Set], how certainty) bool {
	switch {
	case n.op == formula.Not:
		return !c.atStart(n.args[0], 1-how)
	case n.op == formula.And:
		return !slices.ContainsFunc(n.args, func(arg *node[Set]) bool { return !c.atStart(arg, how) })
	case n.op == formula.ExistsUntil && n.args[0] == c.all && c.complete:
		return c.graph.Any(c.states(n.args[1], how))
	case n.op == formula.ExistsUntil && c.atStart(n.args[1], how):
		return true
	case (n.op == formula.ExistsUntil || n.op == formula.ExistsGlobally) && !c.atStart(n.args[0], how):
		return false
	}
	return c.graph.HasInitial(c.states(n, how))
}

// atEnd reports whether n surely holds at the end of the path.
func (c *checker[Set]) atEnd(n *node[Set]) bool {
	if c.path.Len() == 0 {
		return c.atStart(n, surely)
	}
	return c.path.EndsIn(c.states(n, surely))
}

func (c *checker[Set]) states(n *node[Set], how certainty) Set {
	if c.complete {
		how = surely
	}
	if n.sets[how] == nil {
		n.sets[how] = new(c.work(n, how))
	}
	return *n.sets[how]
}

func (c *checker[Set]) work(n *node[Set], how certainty) Set {
	g := c.graph
	if n.op == formula.Not {
		return g.Not(c.states(n.args[0], 1-how))
	}
	// Anything is possible after an open state, and nothing is sure.
	open := g.Open()
	if how == surely {
		open = g.None()
	}
	first := c.states(n.args[0], how)
	switch n.op {
	case formula.And:
		for _, arg := range n.args[1:] {
			first = g.And(first, c.states(arg, how))
		}
		return first
	case formula.ExistsNext:
		return g.Or(g.Before(first), open)
	case formula.ExistsUntil:
		return g.CanReach(first, g.Or(c.states(n.args[1], how), g.And(first, open)))
	default:
		return g.CanStay(first, g.Or(g.Deadlocks(), open))
	}
}

// show extends the path, at whose end n surely holds, as far as one path can bear that out.
// It reports false if n is about all paths.
func (c *checker[Set]) show(n *node[Set]) bool {
	switch path := c.path; {
	case n.op == formula.Not && n.args[0].op == formula.And:
		for _, arg := range n.args[0].args {
			if c.atEnd(not(arg)) {
				return c.show(not(arg))
			}
		}
	case n.op == formula.Not:
		return n.args[0].op == formula.True
	case n.op == formula.And:
		shown, before := true, path.Len()
		for i := 0; i < len(n.args) && path.Len() == before; i++ {
			shown = c.show(n.args[i]) && shown
		}
		return shown || path.Len() > before
	case n.op == formula.ExistsNext:
		if path.Step(c.states(n.args[0], surely)) {
			c.show(n.args[0])
		}
	case n.op == formula.ExistsUntil:
		if c.atEnd(n.args[1]) || path.GoTo(c.states(n.args[0], surely), c.states(n.args[1], surely)) {
			c.show(n.args[1])
		}
	case n.op == formula.ExistsGlobally:
		path.StayIn(c.states(n, surely))
	}
	return true
}
