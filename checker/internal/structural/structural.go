// Package structural shrinks a place/transition net while keeping the answer to one question, and asks
// that again of the smaller net. The rules are slicing, implied places, and Berthelot's pre- and
// post-agglomeration. Places keep their numbers; one that is no longer needed just loses its arcs.
package structural

import (
	"context"
	"fmt"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method shrinks the net for one question.
type Method struct{}

const name = "structural reduction"

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	o, status := schedule.Offer{Kind: question.Reduction, Stage: schedule.Simplify, Weight: 4}, asked.State()
	_, ok := status.Model.System.(system.Vectorial)
	switch q := asked.(type) {
	case *question.Reach:
		return o, ok && !status.Model.Shrunk && q.Target != nil
	case *question.CTL:
		ok = ok && !q.ToTerminal
	case *question.LTL:
		ok = ok && q.Fairness.Everything()
	case *question.Live:
		ok = ok && !q.Thorough
	default:
		return o, false
	}
	// A simplified formula reads less, so it is worth waiting for.
	if !status.Simplified {
		o.Stage = schedule.Main
	}
	return o, ok && !status.Model.Shrunk
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	target, keeps := goalOf(job.Questions[0])
	status := job.Questions[0].State()
	net := shrink(ctx, job.Model.System.(system.Vectorial).Vectors(), target, keeps)
	// The plain search of the original goes on meanwhile, so a few transitions fewer are no gain.
	if net == nil || keeps > deadlocks && 10*len(net.Transitions) > 9*len(job.Model.Net.Transitions) {
		return nil
	}
	sys, err := rules.New(net.Net, petri.Forward)
	if err != nil {
		return err
	}
	ask := func(smaller question.Question) question.Evidence {
		s := smaller.State()
		s.Model, s.Property, s.Simplified = job.Model.Derive(net.Net, petri.Forward, sys), status.Property, status.Simplified
		s.Model.Shrunk = true
		job.Ask(smaller)
		return s.Outcome().Using(name)
	}
	switch q := job.Questions[0].(type) {
	case *question.Reach:
		smaller := &question.Reach{Target: net.Target, Untraced: q.Untraced}
		net.answerReach(ctx, q, smaller, ask(smaller))
	case *question.CTL:
		smaller := &question.CTL{Formula: net.Target}
		net.answerTruth(ctx, &q.Of, &smaller.Of, ask(smaller))
	case *question.LTL:
		smaller := &question.LTL{Formula: net.Target}
		net.answerTruth(ctx, &q.Of, &smaller.Of, ask(smaller))
	case *question.Live:
		smaller := &question.Live{Transitions: make([]int, len(net.Transitions))}
		for t := range smaller.Transitions {
			smaller.Transitions[t] = t
		}
		evidence := ask(smaller)
		if deaths, answered := smaller.Result(); answered && len(deaths.Dying) == 0 {
			q.Answer(deaths, evidence)
		}
	}
	return nil
}

// goalOf returns the formula of a question, if it has one, and what a smaller net must keep for it.
func goalOf(asked question.Question) (f *formula.Formula, keeps preserved) {
	switch q := asked.(type) {
	case *question.Reach:
		if f = q.Target; f.Op == formula.Deadlock || f.Op == formula.Stuck {
			keeps = deadlocks
		}
	case *question.CTL:
		if f, keeps = q.Formula, possibilities; formula.Has(f, formula.AllFinally, formula.ExistsGlobally, formula.AllUntil) {
			keeps = branches
		}
	case *question.LTL:
		f, keeps = q.Formula, runs
	default:
		return nil, liveness
	}
	if formula.HasNext(f) {
		keeps = steps
	}
	return f, keeps
}

var tooLong = fmt.Sprintf("the run that was found has more than %d steps, which is too many to show", longestLifted)

func (n *shrunk) answerReach(ctx context.Context, q, smaller *question.Reach, evidence question.Evidence) {
	switch answer, answered := smaller.Result(); {
	case !answered:
	case !answer.Found || q.Untraced:
		q.Answer(question.Reachability{Found: answer.Found}, evidence)
	case answer.Run == nil:
		q.Prove(evidence)
	default:
		if answer.Run = n.lift(ctx, answer.Run); answer.Run == nil {
			evidence.Reason = tooLong
		}
		if ctx.Err() == nil {
			q.Answer(answer, evidence)
		}
	}
}

func (n *shrunk) answerTruth(ctx context.Context, q, smaller *question.Of[question.Truth], evidence question.Evidence) {
	answer, answered := smaller.Result()
	if answer.Run != nil {
		if answer.Run = n.lift(ctx, answer.Run); answer.Run == nil {
			evidence.Reason = tooLong
		}
	}
	if answered && ctx.Err() == nil {
		q.Answer(answer, evidence)
	}
}
