package walk

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/ltl"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/tokengame"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Lassos refutes an LTL formula of a place/transition net by reading it on random runs that close a cycle or end in a deadlock.
type Lassos struct{}

// lassoWork is about half a second.
const lassoWork = 150_000_000

// Offer implements schedule.Method.
func (Lassos) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.LTL)
	_, vectorial := asked.State().Model.System.(system.Vectorial)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 2}, ok && vectorial && q.Fairness.Everything() && tokengame.ReadsCells(q.Formula)
}

// Run implements schedule.Method.
func (Lassos) Run(ctx context.Context, job *schedule.Job) error {
	q, atoms := job.Questions[0].(*question.LTL), &formula.Atoms{}
	if atoms.Add(q.Formula); len(atoms.List) > tokengame.MostAtoms || formula.Has(q.Formula, formula.Divide, formula.Remainder, formula.Multiply, formula.Power) {
		// Such an atom may have no value, which the plain search is to report.
		return nil
	}
	walker := tokengame.NewWalker(ctx, job.Model.System.(system.Vectorial).Vectors(), job.Model.Limits.MaxStates)
	steps, loop, found := walker.Lasso(atoms.List, lassoWork, func(letters [][]bool, loop int) bool { return !ltl.HoldsOn(q.Formula, atoms, letters, loop) })
	if found {
		q.Answer(question.Truth{Run: &question.Run{Steps: steps, Lasso: true, Loop: loop}}, question.Evidence{Reductions: []string{"random walks"}})
	}
	return nil
}
