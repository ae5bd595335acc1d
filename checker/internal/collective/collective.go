// Package collective lists the reachable markings of a reversing net under the collective strategy.
//
// A state there is a marking and a count per transition, and a count is only ever tested for being
// positive. That is a vector addition system with the markings as its control states, so the
// acceleration of Karp and Miller ends, and meets just the markings that can be reached.
package collective

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method accelerates the counts.
type Method struct{}

const reason = "the counts of firings are only tested for being positive, so Karp-Miller acceleration lists every reachable marking"

// Offer implements schedule.Method.
func (Method) Offer(q question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Exact, Stage: schedule.Main, Group: 1, Stores: true}
	if model := q.State().Model; model.Limits.Strategy != petri.Collective {
		return o, false
	} else if _, ok := model.System.(system.Reversible); !ok {
		return o, false
	}
	if q, ok := q.(*question.Reach); ok {
		goal, _ := markingGoal(q)
		return o, goal != nil
	}
	_, isBound := q.(*question.Bound)
	_, isCensus := q.(*question.Census)
	return o, isBound || isCensus
}

// markingGoal returns a goal, or nil, that reads only markings and forward steps and is
// met wherever that of q is, and whether the two are the same.
func markingGoal(q *question.Reach) (goal system.Goal, same bool) {
	switch {
	case q.OnMarkings || q.Target != nil && formula.NeedsOf(q.Target).OnlyMarkings():
		return q.Goal, true
	case q.Target != nil && q.Target.Op == formula.Deadlock:
		return eval.Goal(formula.Make(formula.Stuck), q.Property), false
	}
	return nil, false
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	uncounted := job.Model.System.(system.Reversible).Uncounted()
	reaches, bounds := question.OfKind[*question.Reach](job.Questions), question.OfKind[*question.Bound](job.Questions)
	tests, met := make([]system.Predicate, len(reaches)), make([]bool, len(reaches))
	for i, q := range reaches {
		goal, _ := markingGoal(q)
		tests[i] = goal(uncounted)
	}
	counts, most := make([]func(system.State, *system.Successors) (int64, error), len(bounds)), make([]int64, len(bounds))
	for i, q := range bounds {
		counts[i] = eval.Number(uncounted, formula.Tokens(q.Places...))
	}
	var certain []*question.Reach
	censuses := question.OfKind[*question.Census](job.Questions)
	markings, complete := visitMarkings(ctx, job.Model, uncounted, func(s system.State, next *system.Successors) bool {
		for i, test := range tests {
			if !met[i] {
				// An error is left for a search to meet.
				meets, err := test(s, next)
				if _, same := markingGoal(reaches[i]); meets && same {
					reaches[i].Prove(question.Evidence{Reason: reason})
					certain = append(certain, reaches[i])
				}
				met[i] = meets || err != nil
			}
		}
		for i, count := range counts {
			n, _ := count(s, next) // Named tokens are too few to overflow.
			most[i] = max(most[i], n)
		}
		return len(bounds)+len(censuses) > 0 || slices.Contains(met, false)
	})
	evidence := question.Evidence{Reason: reason, States: int64(len(markings))}
	for i, q := range reaches {
		if complete && !met[i] {
			q.Answer(question.Reachability{}, evidence)
		}
	}
	for i := 0; complete && i < len(bounds); i++ {
		bounds[i].Answer(question.Maximum{Tokens: most[i]}, evidence)
	}
	for i := 0; complete && i < len(censuses); i++ {
		all := make([]system.State, len(markings))
		for j, s := range markings {
			all[j] = uncounted.(system.Marker).AppendMarking(nil, s)
		}
		censuses[i].Answer(all, evidence)
	}
	return findRuns(ctx, job.Model, question.Open(certain))
}

// findRuns searches for states that are known to be reachable, so it needs no bound on firings and no budget.
func findRuns(ctx context.Context, model *question.Model, questions []*question.Reach) error {
	if len(questions) == 0 {
		return nil
	}
	query := search.Query{NoBudget: true, Found: func(i int, states int64, witness func() (*search.Witness, error)) error {
		found, err := witness()
		if err == nil {
			answer := question.Found(found.Steps)
			answer.UnderBound = !found.Shortest
			questions[i].Answer(answer, question.Evidence{States: states})
		}
		return err
	}}
	for _, q := range questions {
		query.Goals = append(query.Goals, q.Goal)
	}
	limits := model.Limits
	limits.MaxFires = 0
	_, err := search.Within(ctx, model.System, query, limits)
	return err
}
