// Package consistency tests the three clauses of causal consistency on the graph of a reversing net:
// forward steps reach every state, every undo can be redone, and undos commute (Psara's thesis,
// Corollary 2, the loop lemma and Proposition 15).
package consistency

import (
	"context"
	"sync"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method builds the graph, or if it is Quick only the start of it.
type Method struct{ Quick bool }

const quickStates = 30_000

// Offer implements schedule.Method.
func (m Method) Offer(q question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Search, Stage: schedule.Main, Parallel: true, Stores: true}
	if m.Quick {
		o.Stage = schedule.Quick
	}
	_, ok := q.(*question.Consistent)
	return o, ok && !q.State().GivenUp()
}

// Run implements schedule.Method.
func (m Method) Run(ctx context.Context, job *schedule.Job) error {
	q, limits := job.Questions[0].(*question.Consistent), job.Model.Limits
	if m.Quick {
		limits = job.Model.Within(quickStates)
	}
	query := search.GraphQuery{Labels: true, Marks: []system.Goal{breachOf(1), breachOf(2)}, Query: search.Query{Covered: q.Cover, Brief: m.Quick}}
	out, err := search.WithGraphs(ctx, job.Model.System.(system.Reversible).Audited(), query, limits, func(g *search.Graph) (bool, error) {
		breach, err := findBreach(g)
		if err == nil && (breach.Clause != 0 || graphs.Complete(g)) {
			q.Answer(breach, question.Evidence{States: int64(g.Len())})
		}
		return !q.Open(), err
	})
	if (!out.AtStateLimit() || limits.MaxStates == job.Model.Limits.MaxStates) && (!m.Quick || !out.OutOfBudget()) {
		q.GiveUp(out.Limit, out.States)
	}
	return err
}

// breachOf is the goal of a state in which this many undos break a clause.
func breachOf(undos int) system.Goal {
	return func(sys system.System) system.Predicate {
		inspections := sync.Pool{New: func() any { return sys.(system.Audited).NewInspection() }}
		return func(s system.State, _ *system.Successors) (bool, error) {
			inspect := inspections.Get().(func(system.State) []system.Step)
			defer inspections.Put(inspect) //nolint:staticcheck // A function value is a pointer already.
			return len(inspect(s)) == undos, nil
		}
	}
}

// findBreach returns the breach with the shortest trace, and of those the one of the first clause.
func findBreach(g *search.Graph) (breach question.Breach, err error) {
	var best *graphs.Path
	for i, states := range []lts.Set{onlyByUndoing(g), g.Marks[0], g.Marks[1]} {
		path := &graphs.Path{}
		if path.GoTo(g, graphs.All(g), states) && (best == nil || len(path.Edges)+min(i, 1) < len(best.Edges)+min(breach.Clause-1, 1)) {
			best, breach.Clause = path, i+1
		}
	}
	if best == nil {
		return breach, nil
	}
	if breach.Run, err = g.Steps(best.Edges); err == nil && breach.Clause > 1 {
		breach.Undos, err = g.Inspect(best.Edges)
	}
	return breach, err
}

// onlyByUndoing returns states that no forward path reaches. Such a path would be as short
// as any, and within the bound on firings, so the graph would have it.
func onlyByUndoing(g *search.Graph) lts.Set {
	reader, forward := g.NewReader(), g.NewSet()
	forward.Add(0)
	for stack := []uint32{0}; len(stack) > 0; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for edge, target := range reader.Out(s) {
			if reader.Label(s, edge).Kind() == system.Fire && !forward.Has(target) {
				forward.Add(target)
				stack = append(stack, target)
			}
		}
	}
	return graphs.Where(g, func(s uint32) bool { return s < g.Whole && !forward.Has(s) })
}
