// Package approximation rules markings out by searching a finite system that reaches at least those of the net.
package approximation

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method searches the over-approximation that a system offers.
type Method struct{}

const mostStates = 1_000_000

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Reach)
	_, reducible := asked.State().Model.System.(system.Reducible)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Group: 1, Stores: true},
		ok && reducible && q.Target != nil && !formula.ReadsSteps(q.Target)
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	coarse := job.Model.System.(system.Reducible).Approximated()
	if coarse == nil {
		return nil
	}
	questions, query := question.OfKind[*question.Reach](job.Questions), search.Query{}
	for _, q := range questions {
		query.Goals = append(query.Goals, q.Goal)
	}
	limits := job.Model.Within(mostStates)
	limits.Progress = nil
	// An error may belong to a state that the net never reaches.
	out, err := search.Search(ctx, coarse, query, limits)
	for i := 0; i < len(questions) && err == nil && out.Complete; i++ {
		if out.Witnesses[i] == nil {
			questions[i].Answer(question.Reachability{}, question.Evidence{
				Reason: "not even if most of the history is forgotten", States: out.States, Reductions: []string{"over-approximation"}})
		}
	}
	return nil
}
