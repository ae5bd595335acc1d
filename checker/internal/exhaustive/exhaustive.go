// Package exhaustive answers questions by building the state space breadth first.
//
// States are looked for on the fly. Questions that need the edges share one stored graph, and the states
// are then looked for on the way. Where a limit cuts the space, a state with steps cut off may do
// anything, so an answer that is given holds of the whole system. This is the only method that goes on
// to the user's limits, so it is the one that says which was reached.
package exhaustive

import (
	"context"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method is the search. A Quick one looks at the start of the space only, which is all of a small one
// and often holds a counterexample.
type Method struct{ Quick bool }

// A quick search builds a graph, or looks for states, within so many states and so much work.
const (
	quickGraphStates, quickStates = 30_000, 4000
	quickWork                     = 4_000_000
)

// mostQuickGoals is the number from which testing them all in each state is not quick.
const mostQuickGoals = 500

// A search that serves some properties has more weight within a modest space. More goals than that are those of a single property.
const (
	weight, sharedWeight     = 2, 24
	fewestShared, mostShared = 4, 64
	modestStates             = 1_500_000
)

// The groups that share a search. Tests on steps are much dearer than formulas, and cannot be made on a kept graph.
const (
	alone = iota
	byFormula
	bySteps
	byCluster
)

// largeFormula is the number of temporal operators from which an automaton may hold the others up.
const largeFormula = 16

// Offer implements schedule.Method.
func (m Method) Offer(q question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Search, Stage: schedule.Main, Weight: weight, Group: byFormula, Parallel: true, Stores: true, UnderTokenLimit: true}
	if q.State().Shadowed && !m.Quick || q.State().Simplified && m.Quick {
		return o, false
	} else if m.Quick {
		o.Stage = schedule.Quick
	}
	if !m.Quick && question.Spreads(q) {
		o.Group, o.Spread, o.Eager = byCluster, true, true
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
	// A simpler formula gets no graph of its own.
	o.Eager = true
	return o, graphCheckOf(q) != nil && !q.State().GivenUp()
}

// Run implements schedule.Method.
func (m Method) Run(ctx context.Context, job *schedule.Job) error {
	var checks []*graphCheck
	var watched, graphs []question.Question
	for _, q := range job.Questions {
		if check := graphCheckOf(q); check != nil {
			checks, graphs = append(checks, check), append(graphs, q)
		} else {
			watched = append(watched, q)
		}
	}
	if m.Quick && len(watched) > mostQuickGoals {
		watched = nil
	}
	if len(checks) > 0 {
		if err := m.newPass(job, slices.Concat(graphs, watched), quickGraphStates).checkGraphs(ctx, checks, watched); err != nil || m.Quick {
			return err
		}
	}
	return m.newPass(job, watched, quickStates).seek(ctx, question.Open(watched))
}

// A pass is searches of a model under one limit on states.
type pass struct {
	*question.Model
	limits search.Options
	// quick says that another pass will follow.
	quick bool
	// spread says that a cluster searches.
	spread bool
	// testWork is about what the questions ask of each state.
	testWork int64
	// onWholeGraph is called when answers are certain to come.
	onWholeGraph func()
}

func (m Method) newPass(job *schedule.Job, questions []question.Question, quickest int64) pass {
	p := pass{Model: job.Model, limits: job.Model.Limits, quick: m.Quick, spread: !m.Quick && question.Spreads(job.Questions[0])}
	p.onWholeGraph = func() { job.Reweigh(sharedWeight) }
	if m.Quick {
		p.limits = p.Within(quickest)
	} else if _, endless := p.System.(system.Bounder); !endless && len(questions) >= fewestShared && len(questions) <= mostShared {
		p.limits.Progress = favour(job, p.limits.Progress)
	}
	for _, q := range questions {
		if f := question.FormulaOf(q); f != nil {
			p.testWork += 4 * int64(formula.Size(f))
		}
	}
	return p
}

// favour gives a search that several properties share most of the time, and less as its space turns out to be large.
// It answers them all at once, where every other method has each to do by itself.
func favour(job *schedule.Job, report func(search.Progress)) func(search.Progress) {
	job.Reweigh(sharedWeight)
	return func(p search.Progress) {
		job.Reweigh(min(max(sharedWeight*math.Sqrt(modestStates/float64(p.States)), weight), sharedWeight))
		if report != nil {
			report(p)
		}
	}
}

func (p pass) maxWork() int64 {
	if p.quick {
		return quickWork
	} else if p.Brief {
		return 2 * quickWork
	}
	return 0
}

// giveUp passes on what stopped a search, unless that was the limit of a quick one.
func (p pass) giveUp(q question.Question, out search.Outcome) {
	if out.Limit != "" && (!out.AtStateLimit() || p.limits.MaxStates == p.Limits.MaxStates) && (!p.quick || !out.OutOfBudget()) {
		q.State().CoverTokens(out.CoveredTokens())
		q.State().GiveUp(out.Limit, out.States)
	}
}
