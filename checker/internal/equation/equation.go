// Package equation rules states out by linear algebra: place invariants, the state equation and traps
// (Esparza and Melzer). It asks package algebra about the net or, where there is more to a state than
// counts, about a place/transition net that has at least its runs.
package equation

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method asks the algebra.
type Method struct{}

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 3, UnderTokenLimit: true}
	q, ok := asked.(*question.Reach)
	if !ok || q.Target == nil {
		return o, false
	}
	_, vectorial := q.Model.System.(system.Vectorial)
	_, reducible := q.Model.System.(system.Reducible)
	return o, vectorial || reducible && formula.ReadsOnlyCounts(q.Target)
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.Reach)
	vectors := q.Model.Vectors(q.Target)
	if vectors == nil {
		return nil
	}
	if argument, proved := algebra.Unreachable(ctx, *vectors, q.Target); proved {
		q.Answer(question.Reachability{}, question.Evidence{Reason: "that follows from " + argument, Reductions: []string{"linear algebra"}})
	}
	return nil
}
