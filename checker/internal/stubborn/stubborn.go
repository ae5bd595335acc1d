// Package stubborn looks for a state while following only some steps, and merges states that differ only
// by swapping tokens which are alike.
//
// In each state it follows a stubborn set (Valmari) that starts from transitions one of which must
// occur before the target can hold, as in Schmidt's "Stubborn sets for standard properties". The first
// member on any run to the target can be moved to the front, so the target stays reachable by a run as short.
package stubborn

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// Search is a breadth-first search with either reduction, or with both.
type Search struct{ Sets, Symmetry bool }

// Walk takes random runs in the reduced system, whose stubborn sets steer them towards the target.
type Walk Search

// Offer implements schedule.Method.
func (Search) Offer(q question.Question) (schedule.Offer, bool) {
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 2, Parallel: true, Stores: true}, takes(q)
}

// Offer implements schedule.Method.
func (Walk) Offer(q question.Question) (schedule.Offer, bool) {
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 0.5}, takes(q)
}

func takes(asked question.Question) bool {
	q, ok := asked.(*question.Reach)
	_, reducible := asked.State().Model.System.(system.Reducible)
	return ok && reducible && q.Target != nil
}

// reduceFor returns nil if the system cannot be reduced.
func (m Search) reduceFor(q *question.Reach) *reduced {
	var choose chooser
	if m.Sets {
		choose = towards(q.Target)
	}
	return reduce(q.Model.System, choose, m.Symmetry && !formula.ComparesWithInitial(q.Target), formula.SingledOut(q.Target, q.Model.Net.Reversing.Types))
}

// A search is tried up to trialStates. It goes on, with more weight, only if it spares enough steps to make up for its cost.
const trialStates, leastSpared, promisingWeight = 50_000, 0.25, 8

// Run implements schedule.Method. It leaves errors in the model to the plain search.
func (m Search) Run(ctx context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.Reach)
	r := m.reduceFor(q)
	if r == nil {
		return nil
	}
	for _, limits := range []search.Options{job.Model.Within(trialStates), job.Model.Limits} {
		out, err := search.Within(ctx, r.System(), search.Query{Goals: []system.Goal{q.Goal}}, limits)
		evidence := question.Evidence{States: out.States, Reductions: r.used()}
		switch {
		case errors.Is(err, volume.ErrMachine):
			return err
		case err != nil:
		case out.Witnesses[0] != nil:
			if run, err := r.inner.Lift(ctx, out.Witnesses[0].Steps); err == nil {
				q.Answer(question.Found(run), evidence)
			}
		case out.Complete:
			q.Answer(question.Reachability{}, evidence)
		case out.AtStateLimit() && limits.MaxStates != job.Model.Limits.MaxStates && (r.symmetric || r.spared() >= leastSpared):
			job.Reweigh(promisingWeight)
			continue
		}
		break
	}
	return nil //nolint:nilerr // The plain search reports errors in the model.
}

// walkBudget is a second or so of work, as the search counts it; a step with stubborn sets costs more than it shows.
const walkBudget = 20_000_000

// Run implements schedule.Method.
func (m Walk) Run(ctx context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.Reach)
	r := Search(m).reduceFor(q)
	if r == nil {
		return nil
	}
	search.Walk(ctx, r.System(), []system.Goal{q.Goal}, walkBudget, job.Model.Limits, func(_ int, run []system.Step) {
		if run, err := r.inner.Lift(ctx, run); err == nil {
			q.AnswerByWalk(ctx, run, question.Evidence{Reductions: r.used()})
		}
	})
	return nil
}

// used names the reductions that have had an effect.
func (r *reduced) used() (names []string) {
	if r.spared() > 0 {
		names = append(names, "stubborn sets")
	}
	if r.symmetric {
		names = append(names, "symmetry")
	}
	return names
}
