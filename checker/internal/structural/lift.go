package structural

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// longestLifted is the longest run that is worth replaying and showing.
const longestLifted = 1 << 22

// lift turns a run into one of the original net. If it is to end in a deadlock, it ends with the steps which the
// shrunk net put off for ever. It returns nil if the run is too long, or ctx ends.
func (n *shrunk) lift(ctx context.Context, run *question.Run) *question.Run {
	counts, lifted := slices.Clone(n.original.Initial), &question.Run{Steps: []system.Step{}, Lasso: run.Lasso}
	fire := func(t int) bool {
		lifted.Steps = append(lifted.Steps, system.Step{Transition: int32(t)})
		n.original.Rules[t].Fire(counts)
		return len(lifted.Steps) <= longestLifted && (len(lifted.Steps)%1024 != 0 || timeslice.Poll(ctx) == nil)
	}
	for i, step := range run.Steps {
		if i == run.Loop {
			lifted.Loop = len(lifted.Steps)
		}
		for _, t := range n.origins[step.Transition] {
			if !fire(t) {
				return nil
			}
		}
	}
	dead := (n.keeps == deadlocks || n.keeps >= branches) && !slices.ContainsFunc(n.rules, func(r system.Rule) bool { return r.Enabled(counts) })
	for before := -1; dead && before < len(lifted.Steps); {
		before = len(lifted.Steps)
		for t, rule := range n.original.Rules {
			for rule.Enabled(counts) {
				if !fire(t) {
					return nil
				}
			}
		}
	}
	if run.Lasso && run.Loop == len(run.Steps) {
		lifted.Loop = len(lifted.Steps)
	}
	return lifted
}
