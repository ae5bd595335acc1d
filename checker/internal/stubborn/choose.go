package stubborn

import (
	"math"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// towards chooses stubborn sets that keep target reachable, by runs as short. Each starts from
// transitions one of which must occur for target to become true. The first of those on a
// run to it can be moved to the front, so following only the set brings the target nearer,
// and no cycle needs care.
func towards(target *formula.Formula) chooser {
	return func(sys system.System) func(system.State, *system.Successors, system.Closure) bool {
		root := compile(sys, target)
		return func(s system.State, next *system.Successors, set system.Closure) bool {
			g := choice{s, next, set}
			if target.Op == formula.Deadlock || target.Op == formula.Stuck {
				return g.towardsDeadlock(target.Op)
			}
			set.Clear()
			if !g.change(root, true) {
				return false
			}
			set.Close(math.MaxInt)
			return true
		}
	}
}

type node struct {
	*formula.Formula
	args  []*node
	value func(system.State, *system.Successors) (int64, error)
}

func compile(sys system.System, f *formula.Formula) *node {
	n := &node{Formula: f, value: eval.Number(sys, f)}
	for _, arg := range f.Args {
		n.args = append(n.args, compile(sys, arg))
	}
	return n
}

type choice struct {
	state system.State
	next  *system.Successors
	set   system.Closure
}

// eachEnabled visits the transitions that keep a state from being a deadlock, or from being stuck.
func (g choice) eachEnabled(op formula.Op, visit func(t int) bool) {
	for _, steps := range [][]system.Step{g.next.Steps, g.next.Skipped} {
		for _, step := range steps {
			if (op == formula.Deadlock || step.Kind == system.Fire) && !visit(int(step.Transition)) {
				return
			}
		}
	}
}

// towardsDeadlock may start from any enabled transition, so it tries some and keeps the smallest set.
func (g choice) towardsDeadlock(op formula.Op) bool {
	const mostTries = 24
	best, least, tries, last := -1, len(g.next.Steps)+len(g.next.Skipped), 0, -1
	g.eachEnabled(op, func(t int) bool {
		if t != last {
			g.set.Clear()
			g.set.AddDisablers(t)
			if size := g.set.Close(least); size < least {
				best, least = t, size
			}
			last, tries = t, tries+1
		}
		return least > 1 && tries < mostTries
	})
	if best >= 0 && best != last {
		g.set.Clear()
		g.set.AddDisablers(best)
		g.set.Close(math.MaxInt)
	}
	return best >= 0
}

// change adds transitions one of which must occur for the value of n to rise, or else to
// fall. It reports false if it cannot, because the formula has no value here.
func (g choice) change(n *node, rising bool) bool {
	switch n.Op {
	case formula.True, formula.False, formula.Number:
	case formula.Measure:
		g.set.AddChangers(n.Quantity, rising)
	case formula.Enabled, formula.Undoable:
		if rising && n.Op == formula.Enabled {
			g.set.AddEnablers(n.Transition)
		} else {
			g.set.AddDisablers(n.Transition)
		}
	case formula.Deadlock, formula.Stuck:
		some := false
		g.eachEnabled(n.Op, func(t int) bool {
			g.set.AddDisablers(t)
			some = true
			return false
		})
		if !rising || !some {
			g.set.AddChangers(petri.Quantity{Kind: petri.AtInitial}, rising)
		}
	case formula.Not, formula.Negate:
		return g.change(n.args[0], !rising)
	case formula.And, formula.Or, formula.Implies:
		return g.changeJunction(n, rising)
	case formula.Add:
		return g.changeEach(n.args, rising, rising)
	case formula.Subtract, formula.Greater, formula.GreaterOrEqual:
		return g.changeEach(n.args, rising, !rising)
	case formula.Less, formula.LessOrEqual:
		return g.changeEach(n.args, !rising, rising)
	default:
		return g.changeEach(n.args, true, true) && g.changeEach(n.args, false, false)
	}
	return true
}

func (g choice) changeEach(args []*node, first, others bool) bool {
	for i, arg := range args {
		if !g.change(arg, i == 0 && first || i > 0 && others) {
			return false
		}
	}
	return true
}

// changeJunction needs only one of the arguments where all must change: a false one for a
// conjunction to become true, a true one for a disjunction to become false.
func (g choice) changeJunction(n *node, rising bool) bool {
	oneSuffices := rising == (n.Op == formula.And)
	for i, arg := range n.args {
		wanted := rising != (n.Op == formula.Implies && i == 0)
		value, err := arg.value(g.state, g.next)
		switch {
		case err != nil:
			return false
		case value != 0 == wanted && oneSuffices:
		case !g.change(arg, wanted):
			return false
		case oneSuffices:
			return true
		}
	}
	// With every argument as wanted, the junction is so already, and there is no telling what may undo and redo that.
	return !oneSuffices || len(n.args) == 0
}
