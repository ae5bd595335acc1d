// Package unguarded rules states of a history-dependent net out on the bisimilar net without guards
// (van Hee and others, Theorems 6.1 and 7.1). There the counts that the guards read are places, so all
// the methods for place/transition nets apply, and what the guards imply is among its invariants.
package unguarded

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/classical"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
)

// Method asks the same of the classical net, and takes only no for an answer.
type Method struct{}

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Reach)
	net := asked.State().Model.Net
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main}, ok && q.Target != nil && net.History != nil && net.Class == petri.PlaceTransition
}

// Run implements schedule.Method.
func (Method) Run(_ context.Context, job *schedule.Job) error {
	q, source := job.Questions[0].(*question.Reach), job.Model.Net
	net, origins := classical.ByGuards(source)
	if net == nil {
		return nil
	}
	t := translation{net: net, origins: origins, tallies: map[int]int{}}
	target := t.translate(q.Target)
	if target == nil {
		return nil
	}
	sys, err := rules.New(net, petri.Forward)
	if err != nil {
		return err
	}
	plain := &question.Reach{Target: target, Untraced: true}
	plain.Model, plain.Property = job.Model.Derive(net, petri.Forward, sys), q.Property
	plain.Model.Limits = plain.Model.Within(mostStates)
	job.Ask(plain)
	if answer, answered := plain.Result(); answered && !answer.Found {
		q.Answer(answer, plain.Outcome().Using("the net without guards"))
	}
	return nil
}

const mostStates = 1_000_000

// A translation gives the net a place for each fired(t) of a formula. The net's own places keep their numbers.
type translation struct {
	net *petri.Net
	// origins has the transition that each is a copy of.
	origins []int
	tallies map[int]int
}

// translate returns nil for a formula that would read the new places too.
func (t translation) translate(f *formula.Formula) *formula.Formula {
	switch {
	case f.Op == formula.Measure && f.Quantity.Kind == petri.AtInitial:
		return nil
	case f.Op == formula.Measure && f.Quantity.Kind == petri.Fired:
		return formula.Tokens(t.tally(f.Quantity.Transition))
	case f.Op == formula.Enabled:
		some := formula.Make(formula.Or)
		for copied, origin := range t.origins {
			if origin == f.Transition {
				some.Args = append(some.Args, formula.CanFire(copied))
			}
		}
		return some
	}
	same := *f
	same.Args = nil
	for _, arg := range f.Args {
		if same.Args = append(same.Args, t.translate(arg)); slices.Contains(same.Args, nil) {
			return nil
		}
	}
	return &same
}

func (t translation) tally(transition int) int {
	if _, known := t.tallies[transition]; !known {
		t.tallies[transition], t.net.Places = len(t.net.Places), append(t.net.Places, petri.Place{})
		for copied, origin := range t.origins {
			if out := &t.net.Transitions[copied].Out; origin == transition {
				*out = append(slices.Clip(*out), petri.Arc{Place: t.tallies[transition], Weight: 1})
			}
		}
	}
	return t.tallies[transition]
}
