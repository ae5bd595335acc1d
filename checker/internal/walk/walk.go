// Package walk looks for states along seeded random runs. It can only show that one is reached, but
// it goes far deeper than a search, in no memory.
package walk

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method walks in the system itself, for all its questions at once.
type Method struct{}

// budget is a second or so of work, as the search counts it.
const budget = 75_000_000

// Offer implements schedule.Method.
func (Method) Offer(q question.Question) (schedule.Offer, bool) {
	_, ok := q.(*question.Reach)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 0.5, Group: 1}, ok
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	questions := question.OfKind[*question.Reach](job.Questions)
	goals := make([]system.Goal, len(questions))
	for i, q := range questions {
		goals[i] = q.Goal
	}
	search.Walk(ctx, job.Model.System, goals, budget, job.Model.Limits, func(i int, run []system.Step) {
		questions[i].AnswerByWalk(ctx, run, question.Evidence{})
	})
	return nil
}
