package simplification

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
)

// duals gives the operator under which a negation can be moved to both sides.
var duals = map[formula.Op]formula.Op{
	formula.AllNext: formula.ExistsNext, formula.AllGlobally: formula.ExistsFinally, formula.ExistsGlobally: formula.AllFinally,
	formula.Globally: formula.Finally, formula.Release: formula.Until,
}

// rewrite returns an equivalent formula without implications and the operators that have duals.
// Negations stand only before temporal operators and state formulas, so laws can see through them.
func rewrite(f *formula.Formula) *formula.Formula {
	if !formula.Temporal(f) {
		return f
	}
	op, args := f.Op, make([]*formula.Formula, len(f.Args))
	dual, hasDual := duals[op]
	for i, arg := range f.Args {
		if args[i] = rewrite(arg); hasDual || op == formula.Not || op == formula.Implies && i == 0 {
			args[i] = negate(args[i])
		}
	}
	switch {
	case op == formula.Not:
		return args[0]
	case op == formula.Implies:
		return join(formula.Or, args...)
	case op == formula.And || op == formula.Or:
		return join(op, args...)
	case hasDual:
		return negate(apply(dual, args...))
	}
	return apply(op, args...)
}

func negate(f *formula.Formula) *formula.Formula {
	if !formula.Temporal(f) || f.Op != formula.And && f.Op != formula.Or && f.Op != formula.Next {
		return formula.Simplify(formula.Make(formula.Not, f))
	}
	args := make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = negate(arg)
	}
	return formula.Make(map[formula.Op]formula.Op{formula.And: formula.Or, formula.Or: formula.And, formula.Next: formula.Next}[f.Op], args...)
}

// join flattens a junction, and makes one state formula of those that stand side by side in it.
func join(op formula.Op, args ...*formula.Formula) *formula.Formula {
	var states, temporal []*formula.Formula
	for args = slices.Clone(args); len(args) > 0; args = args[1:] {
		switch arg := args[0]; {
		case !formula.Temporal(arg):
			states = append(states, arg)
		case arg.Op == op:
			args = append(args, arg.Args...)
		default:
			temporal = append(temporal, arg)
		}
	}
	return formula.Simplify(formula.Make(op, append([]*formula.Formula{formula.Simplify(formula.Make(op, states...))}, temporal...)...))
}

// apply returns a temporal operator on rewritten arguments.
func apply(op formula.Op, args ...*formula.Formula) *formula.Formula {
	f := formula.Simplify(formula.Make(op, args...))
	if !formula.Temporal(f) || f.Op == formula.Next || f.Op == formula.ExistsNext || slices.Contains(args, f) {
		return f
	}
	goal := f.Args[len(f.Args)-1]
	parts := []*formula.Formula{goal}
	if goal.Op == formula.Or && formula.Temporal(goal) {
		parts = goal.Args
	}
	// What is true now if it is true later need not be waited for.
	early := slices.DeleteFunc(slices.Clone(parts), func(part *formula.Formula) bool { return !holdsEarlier(part) })
	rest := slices.DeleteFunc(slices.Clone(parts), holdsEarlier)
	if len(early) > 0 {
		return join(formula.Or, append(early, apply(f.Op, append(slices.Clone(f.Args[:len(f.Args)-1]), join(formula.Or, rest...))...))...)
	}
	if f.Op == formula.ExistsFinally && len(parts) > 1 {
		// Each part is then a question of its own.
		for i, part := range rest {
			rest[i] = apply(f.Op, part)
		}
		return join(formula.Or, rest...)
	}
	return f
}

// holdsEarlier reports whether f holds in a state whenever it does in one that follows.
func holdsEarlier(f *formula.Formula) bool {
	switch f.Op {
	case formula.ExistsFinally, formula.Finally:
		return true
	case formula.Not:
		// This is G F g, of which the start of a run says nothing.
		return f.Args[0].Op == formula.Finally && f.Args[0].Args[0].Op == formula.Not && f.Args[0].Args[0].Args[0].Op == formula.Finally
	case formula.Next:
		return holdsEarlier(f.Args[0])
	case formula.And:
		return formula.Temporal(f) && !slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !holdsEarlier(arg) })
	}
	return false
}
