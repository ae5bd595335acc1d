// Package simplification makes a CTL or LTL formula smaller before any long search, after Bønneland and others,
// "Simplification of CTL Formulae for Efficient Model Checking of Petri Nets". It uses the initial state, laws of the
// logics, and the linear algebra on each part that speaks of one state.
package simplification

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method asks the simpler question in place of the one that it is given.
type Method struct{}

const name = "formula simplification"

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Reduction, Stage: schedule.Simplify, Weight: 6}
	switch q := asked.(type) {
	case *question.CTL:
		return o, !q.Simplified && !q.ToTerminal
	case *question.LTL:
		return o, !q.Simplified && !q.Fairness.UndosMissing
	}
	return o, false
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	switch q := job.Questions[0].(type) {
	case *question.CTL:
		if simpler := (&question.CTL{Formula: simplify(ctx, job.Model, q.Formula)}); simpler.Formula != nil {
			ask(job, &q.Of, &simpler.Of, simpler, simpler.Formula)
		}
	case *question.LTL:
		if simpler := (&question.LTL{Formula: simplify(ctx, job.Model, q.Formula), Fairness: q.Fairness}); simpler.Formula != nil {
			ask(job, &q.Of, &simpler.Of, simpler, simpler.Formula)
		}
	}
	return nil
}

// simplify returns nil if it is not worth asking again.
func simplify(ctx context.Context, model *question.Model, f *formula.Formula) *formula.Formula {
	simpler := atStart(model, rewrite(f))
	if !formula.IsTruth(simpler) {
		simpler = atStart(model, rewrite(withoutConstants(ctx, model, simpler)))
	}
	// A place/transition net may be shrunk next.
	if _, vectorial := model.System.(system.Vectorial); ctx.Err() != nil || !vectorial && formula.CountTemporal(simpler) >= formula.CountTemporal(f) {
		return nil
	}
	return simpler
}

func ask(job *schedule.Job, q, simpler *question.Of[question.Truth], asked question.Question, f *formula.Formula) {
	if formula.IsTruth(f) {
		answer := question.Truth{Holds: f.Op == formula.True}
		if _, linear := asked.(*question.LTL); linear && !answer.Holds {
			answer.Run = &question.Run{}
		}
		q.Answer(answer, question.Evidence{Reason: "that follows from the initial state and the structure of the net", Reductions: []string{name}})
		return
	}
	simpler.Model, simpler.Property, simpler.Simplified, simpler.Shadowed = q.Model, q.Property, true, true
	job.Ask(asked)
	if answer, answered := simpler.Result(); answered {
		q.Answer(answer, simpler.Outcome().Using(name))
	}
}

// atStart returns a formula that has the same truth in the initial state.
func atStart(model *question.Model, f *formula.Formula) *formula.Formula {
	if !formula.Temporal(f) {
		if holds, err := model.HoldsAtFirst(f, ""); err == nil {
			return formula.Truth(holds)
		}
		return f
	}
	args := make([]*formula.Formula, len(f.Args))
	for i := 0; i < len(args) && f.Op != formula.Next && f.Op != formula.ExistsNext; i++ {
		args[i] = atStart(model, f.Args[i])
	}
	first, last := args[0], args[len(args)-1]
	switch f.Op {
	case formula.Not, formula.And, formula.Or:
		return formula.Simplify(formula.Make(f.Op, args...))
	case formula.ExistsFinally, formula.AllFinally, formula.Finally, formula.ExistsUntil, formula.AllUntil, formula.Until:
		if last.Op == formula.True || len(args) == 2 && first.Op == formula.False {
			return last
		}
	default:
	}
	return f
}
