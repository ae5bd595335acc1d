// Package structural shrinks a place/transition net while keeping one state formula reachable or not, and asks
// the question again of the smaller net. The rules are slicing, implied places, and Berthelot's pre- and
// post-agglomeration. Places keep their numbers; one that is no longer needed just loses its arcs.
package structural

import (
	"context"
	"fmt"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method shrinks the net for one question.
type Method struct{}

const name = "structural reduction"

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Reach)
	_, vectorial := asked.State().Model.System.(system.Vectorial)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Simplify, Weight: 2}, ok && vectorial && q.Target != nil && !q.Model.Shrunk
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.Reach)
	net := shrink(ctx, q.Model.System.(system.Vectorial).Vectors(), q.Target)
	if net == nil {
		return nil
	}
	sys, err := rules.New(net.Net, petri.Forward)
	if err != nil {
		return err
	}
	smaller := &question.Reach{Target: net.Target, Untraced: q.Untraced}
	smaller.Model, smaller.Property = q.Model.Derive(net.Net, petri.Forward, sys), q.Property
	smaller.Model.Shrunk = true
	job.Ask(smaller)
	answer, answered := smaller.Result()
	evidence := smaller.Outcome().Using(name)
	switch {
	case !answered:
	case !answer.Found || q.Untraced:
		q.Answer(question.Reachability{Found: answer.Found}, evidence)
	case answer.Run == nil:
		q.Prove(evidence)
	default:
		if answer.Run = net.lift(ctx, answer.Run.Steps); answer.Run == nil {
			evidence.Reason = fmt.Sprintf("the run that was found has more than %d steps, which is too many to show", longestLifted)
		}
		if ctx.Err() == nil {
			q.Answer(answer, evidence)
		}
	}
	return nil
}
