// Package exhaustive answers questions by building the state space breadth first.
//
// States are looked for on the fly. Questions that need the edges share one stored graph, and the states
// are then looked for on the way. Where a limit cuts the space, a state with steps cut off may do
// anything, so an answer that is given holds of the whole system. This is the only method that goes on
// to the user's limits, so it is the one that says which was reached.
package exhaustive

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
)

// Method is the search. A Quick one looks at the start of the space only, which is all of a small one
// and often holds a counterexample.
type Method struct{ Quick bool }

// A quick search builds a graph, or looks for states, within so many states and so much work.
const (
	quickGraphStates, quickStates = 30_000, 4000
	quickWork                     = 30_000_000
)

// The groups that share a search. Tests on steps are much dearer than formulas, and cannot be made on a kept graph.
const (
	alone = iota
	byFormula
	bySteps
)

// largeFormula is the number of temporal operators from which an automaton may hold the others up.
const largeFormula = 16

// Offer implements schedule.Method.
func (m Method) Offer(q question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Search, Stage: schedule.Main, Weight: 2, Group: byFormula, Parallel: true, Stores: true}
	if m.Quick {
		o.Stage = schedule.Quick
	} else if q.State().Shadowed {
		return o, false
	}
	// What a quick search found would not be kept.
	seeks := !m.Quick || q.State().Model.Limits.Store == nil
	switch q := q.(type) {
	case *question.Reach:
		if q.Target == nil {
			o.Group = bySteps
		}
		return o, !q.GivenUp() && seeks
	case *question.Bound:
		return o, !q.GivenUp() && seeks
	case *question.LTL:
		if formula.CountTemporal(q.Formula) >= largeFormula {
			o.Group = alone
		}
	}
	return o, graphCheckOf(q) != nil && !q.State().GivenUp()
}

// Run implements schedule.Method.
func (m Method) Run(ctx context.Context, job *schedule.Job) error {
	var checks []*graphCheck
	var watched []question.Question
	for _, q := range job.Questions {
		if check := graphCheckOf(q); check != nil {
			checks = append(checks, check)
		} else {
			watched = append(watched, q)
		}
	}
	if len(checks) > 0 {
		if err := m.newPass(job.Model, quickGraphStates).checkGraphs(ctx, checks, watched); err != nil || m.Quick {
			return err
		}
	}
	return m.newPass(job.Model, quickStates).seek(ctx, question.Open(watched))
}

// A pass is searches of a model under one limit on states.
type pass struct {
	*question.Model
	limits search.Options
	// quick says that another pass will follow.
	quick bool
}

func (m Method) newPass(model *question.Model, quickest int64) pass {
	if m.Quick {
		return pass{model, model.Within(model.Affordable(quickWork, quickest)), true}
	}
	return pass{model, model.Limits, false}
}

// giveUp passes on what stopped a search, unless that was the limit of a quick one.
func (p pass) giveUp(q question.Question, out search.Outcome) {
	if out.Limit != "" && (!out.AtStateLimit() || p.limits.MaxStates == p.Limits.MaxStates) && (!p.quick || !out.OutOfBudget()) {
		q.State().GiveUp(out.Limit, out.States)
	}
}
