package simplification

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/tokengame"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// The algebra may do about a second of work on a formula, in shares, on so many of its largest parts.
// First a short walk rules out those that are seen to change.
const (
	algebraWork, algebraShare = 400_000_000, 5_000_000
	mostParts                 = 256
	walkWork                  = 1_000_000
)

// withoutConstants replaces the parts of f that have one truth in every reachable state.
func withoutConstants(ctx context.Context, model *question.Model, f *formula.Formula) *formula.Formula {
	vectors := model.Vectors(f)
	if vectors == nil {
		return f
	}
	c := constants{other: map[*formula.Formula]*formula.Formula{}}
	parts := stateParts(f)
	others := make([]*formula.Formula, len(parts))
	for i, part := range parts {
		holds, err := model.HoldsAtFirst(part, "")
		if err != nil {
			return f
		}
		if c.other[part] = part; holds {
			c.other[part] = formula.Make(formula.Not, part)
		}
		others[i] = c.other[part]
	}
	walk(ctx, model, others, func(i int) { delete(c.other, parts[i]) })
	if len(c.other) == 0 {
		return f
	}
	c.prover = algebra.NewProver(ctx, *vectors, 10*algebraShare)
	c.prover.Share = algebraShare
	return c.replace(f)
}

func walk(ctx context.Context, model *question.Model, targets []*formula.Formula, met func(target int)) {
	vectorial, ok := model.System.(system.Vectorial)
	if ok && !slices.ContainsFunc(targets, func(f *formula.Formula) bool { return !tokengame.Reads(f) }) {
		tokengame.NewWalker(ctx, vectorial.Vectors(), model.Limits.MaxStates).
			Seek(targets, func(int) bool { return true }, func(i int, _ func() []system.Step) { met(i) }).Walk(2 * walkWork)
		return
	}
	goals := make([]system.Goal, len(targets))
	for i, target := range targets {
		goals[i] = eval.Goal(target, "")
	}
	search.Walk(ctx, model.System, goals, walkWork, model.Limits, func(i int, _ []system.Step) { met(i) })
}

// stateParts lists those that have a truth, the largest first. A list of transitions, one of which is enabled, counts as one.
func stateParts(f *formula.Formula) (parts []*formula.Formula) {
	for queue := []*formula.Formula{f}; len(queue) > 0 && len(parts) < mostParts; queue = queue[1:] {
		f, temporal := queue[0], formula.Temporal(queue[0])
		if !temporal && f.Op != formula.Not && !formula.IsTruth(f) {
			parts = append(parts, f)
		}
		if temporal || f.Op == formula.Not || formula.IsJunction(f) && slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return arg.Op != formula.Enabled }) {
			queue = append(queue, f.Args...)
		}
	}
	return parts
}

type constants struct {
	// other has, for each part that may be constant, the formula that says it is not as it was at first.
	other  map[*formula.Formula]*formula.Formula
	prover *algebra.Prover
}

// replace starts with the smallest parts, which are the cheapest.
func (c *constants) replace(f *formula.Formula) *formula.Formula {
	other, atFirst := c.other[f], c.other[f] != f
	if formula.Temporal(f) || f.Op == formula.Not || formula.IsJunction(f) {
		args := make([]*formula.Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = c.replace(arg)
		}
		if !slices.Equal(args, f.Args) {
			f = formula.Simplify(formula.Make(f.Op, args...))
		}
	}
	if other == nil || formula.IsTruth(f) || c.prover.Spent > algebraWork {
		return f
	}
	if other = f; atFirst {
		other = formula.Negation(f)
	}
	if _, proved := c.prover.Unreachable(other); proved {
		return formula.Truth(atFirst)
	}
	return f
}
