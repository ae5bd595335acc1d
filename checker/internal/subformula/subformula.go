// Package subformula takes a CTL formula apart, so that the methods for reachability can work on its parts.
//
// Where every run can be undone to the start, every state reaches the same states. An EF or AG is then
// true everywhere or nowhere, at any depth of the formula.
package subformula

import (
	"cmp"
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Method asks about the parts of one formula.
type Method struct{}

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.CTL)
	return schedule.Offer{Kind: question.Exact, Stage: schedule.Main, Weight: 2}, ok && !q.ToTerminal
}

// Run implements schedule.Method.
func (Method) Run(_ context.Context, job *schedule.Job) error {
	p := parts{job, job.Questions[0].(*question.CTL), nil}
	f := p.whole.Formula
	if job.Model.AlwaysUndoable() {
		f = p.withoutInnerReachability(f)
	}
	if f == p.whole.Formula && !splits(f) {
		return nil
	}
	if truth, known := p.decide(f); known {
		evidence := question.Evidence{}
		if job.Model.AlwaysUndoable() && f != p.whole.Formula {
			evidence.Reason = "every run can be undone to the start, so all states reach the same ones"
		}
		for _, q := range p.asked {
			evidence = evidence.With(q.State().Outcome().Evidence)
		}
		p.whole.Answer(truth, evidence)
	}
	return nil
}

type parts struct {
	*schedule.Job
	whole *question.CTL
	asked []question.Question
}

// isReachability reports whether f is EF or AG of a state formula.
func isReachability(f *formula.Formula) bool {
	return (f.Op == formula.ExistsFinally || f.Op == formula.AllGlobally) && !formula.Temporal(f.Args[0])
}

// splits reports whether deciding f takes other questions than f itself.
func splits(f *formula.Formula) bool {
	if f.Op == formula.Not {
		return splits(f.Args[0])
	}
	return !formula.Temporal(f) || formula.IsJunction(f) || isReachability(f)
}

// withoutInnerReachability leaves the outermost operators, whose runs may be wanted.
func (p *parts) withoutInnerReachability(f *formula.Formula) *formula.Formula {
	if !formula.Temporal(f) {
		return f
	}
	args := make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		if f.Op == formula.Not || formula.IsJunction(f) {
			args[i] = p.withoutInnerReachability(arg)
			continue
		}
		args[i] = formula.Rewrite(arg, func(part *formula.Formula) *formula.Formula {
			if part = formula.Simplify(part); isReachability(part) {
				if truth, known := p.decide(part); known {
					return formula.Truth(truth.Holds)
				}
			}
			return part
		})
	}
	if slices.Equal(args, f.Args) {
		return f
	}
	return formula.Make(f.Op, args...)
}

// A pending answer can be read once its question is closed.
type pending func() (truth question.Truth, known bool)

func (p *parts) decide(f *formula.Formula) (question.Truth, bool) {
	answer := p.pose(f)
	p.Wait(func() bool {
		_, known := answer()
		return known
	})
	return answer()
}

func (p *parts) pose(f *formula.Formula) pending {
	switch {
	case !formula.Temporal(f):
		holds, err := p.Model.HoldsAtFirst(f, p.whole.Property)
		return func() (question.Truth, bool) { return question.Truth{Holds: holds}, err == nil }
	case f.Op == formula.Not:
		return negated(p.pose(f.Args[0]))
	case formula.IsJunction(f):
		return p.poseJunction(f)
	case isReachability(f) && f.Op == formula.AllGlobally:
		return negated(p.pose(formula.Make(formula.ExistsFinally, formula.Negation(f.Args[0]))))
	case isReachability(f):
		q := &question.Reach{Target: f.Args[0]}
		p.ask(q, p.Model.For(q.Target))
		return func() (question.Truth, bool) {
			answer, known := q.Result()
			return question.Truth{Holds: answer.Found, Run: answer.Run}, known && !q.Open()
		}
	}
	q := &question.CTL{Formula: f}
	q.Simplified = p.whole.Simplified
	p.ask(q, p.Model)
	return q.Result
}

func (p *parts) ask(q question.Question, model *question.Model) {
	status := q.State()
	status.Model, status.Property, status.Shadowed = model, p.whole.Property, model == p.Model
	p.asked = append(p.asked, q)
	p.Pose(q)
}

func negated(answer pending) pending {
	return func() (question.Truth, bool) {
		truth, known := answer()
		truth.Holds = !truth.Holds
		return truth, known
	}
}

// poseJunction has the run of the part that decides, or else of the first that has one.
func (p *parts) poseJunction(f *formula.Formula) pending {
	answers, decisive := make([]pending, len(f.Args)), f.Op != formula.And
	for i, arg := range f.Args {
		if answers[i] = p.pose(arg); f.Op == formula.Implies && i == 0 {
			answers[i] = negated(answers[i])
		}
	}
	return func() (question.Truth, bool) {
		all, allKnown := question.Truth{Holds: !decisive}, true
		for _, answer := range answers {
			truth, known := answer()
			if known && truth.Holds == decisive {
				return truth, true
			}
			all.Run, allKnown = cmp.Or(all.Run, truth.Run), allKnown && known
		}
		return all, allKnown
	}
}
