// Package forwardrun refutes an LTL formula of a reversing net by a run of forward steps alone.
//
// A forward step depends on nothing but the marking, so a cycle of the finite forward graph can be
// repeated for ever under every strategy, although the history keeps growing and no state repeats.
package forwardrun

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
)

// Method asks the same of the forward graph.
type Method struct{}

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.LTL)
	return schedule.Offer{Kind: question.Exact, Stage: schedule.Main},
		ok && q.Model.Limits.Strategy != petri.Forward && formula.NeedsOf(q.Formula).Finite()
}

// Run implements schedule.Method.
func (Method) Run(_ context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.LTL)
	sys, err := rules.New(job.Model.Net, petri.Forward)
	if err != nil {
		return err
	}
	forward := &question.LTL{Formula: q.Formula, Fairness: q.Fairness}
	forward.Model, forward.Property, forward.Fairness.UndosMissing = job.Model.Derive(job.Model.Net, petri.Forward, sys).Counting(q.Formula), q.Property, true
	job.Ask(forward)
	switch truth, answered := forward.Result(); {
	case !answered || truth.Holds:
	case truth.Run.Lasso:
		q.Answer(truth, forward.Outcome().Evidence)
	default:
		q.Suggest(truth, forward.Outcome().Evidence)
	}
	return nil
}
