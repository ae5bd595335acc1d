package onthefly

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Live looks at each terminal component as soon as it is closed: a transition is live just if it fires in all of them.
// Stubborn sets keep that, provided that no transition is enabled throughout one and never followed (Valmari).
type Live struct{}

// Offer implements schedule.Method.
func (Live) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Live)
	return offer(false), ok && !q.Thorough
}

// Run implements schedule.Method. It leaves errors in the model to the plain search.
func (Live) Run(ctx context.Context, job *schedule.Job) error {
	sys := job.Model.System
	if reducible, ok := sys.(system.Reducible); ok {
		if separated, _ := reducible.Separated(false, nil); separated != nil {
			sys = separated
		}
	}
	explore(ctx, job.Model, sys, thorough, func(s *space) {
		l := &terminals{space: s, q: job.Questions[0].(*question.Live)}
		if separated, ok := s.sys.(system.Separated); ok {
			l.sets, l.used = newStubborn(s, separated), []string{"stubborn sets"}
			s.reduce = l.sets.keepingComponents()
		}
		l.search()
	})
	return nil
}

type terminals struct {
	*space
	path
	q *question.Live
	// sets is nil if all steps are followed.
	sets *stubborn
	used []string
}

func (l *terminals) search() {
	order, cut := newOrder(), false
	order.policy = evenly
	enter := func(s id) {
		e := l.expand(s)
		l.enter(l.space, order.start(e))
		l.top().leaks, cut = e.Cut, cut || e.Cut
	}
	l.restart()
	for enter(0); len(l.frames) > 0 && l.going() && l.q.Open(); {
		switch to, ok := l.frames[len(l.frames)-1].next(l.space); {
		case !ok:
			if component := l.component(); component == nil || l.top().leaks || l.examine(component) {
				l.leave(l.space)
			}
		case l.finished(to):
			l.top().leaks = true
		case l.isLive(to):
			l.merge(to)
		default:
			enter(to)
		}
	}
	if len(l.frames) == 0 && l.err == nil && !cut {
		l.q.Answer(question.Deaths{All: true}, l.evidence(l.used...))
	}
}

// examine reports whether every transition that is asked about fires in a terminal component. If the
// component ignores a step of its root, the root gets all its steps instead.
func (l *terminals) examine(component []id) bool {
	transitions := len(l.model.Net.Transitions)
	followed, fired := system.NewWorkSet(transitions), system.NewWorkSet(transitions)
	for i, count := 0, 0; i < len(component) && count < transitions && l.going(); i++ {
		for _, step := range l.expand(component[i]).Steps {
			if t := int(step.Transition); step.Kind == system.Fire && !fired.Has(t) {
				followed.Add(t)
				fired.Add(t)
				count++
			} else if step.Kind == system.Undo {
				followed.Add(t)
			}
		}
	}
	l.work += int64(transitions)
	root := l.expand(component[0])
	if l.err != nil {
		return false
	} else if slices.ContainsFunc(root.Skipped, func(step system.Step) bool { return !followed.Has(int(step.Transition)) }) {
		l.sets.choices.set(l.space, root.id, all)
		l.frames[len(l.frames)-1] = cursor{state: root.id}
		l.forget(root)
		return false
	}
	dying := slices.DeleteFunc(slices.Clone(l.q.Transitions), fired.Has)
	if len(dying) == 0 {
		return true
	}
	first := l.ranks.get(component[0])
	if steps, _, found := l.shortestRun(0, l.isLive, func(s id) bool { return l.ranks.get(s) >= first }); found {
		l.q.Answer(question.Deaths{Dying: dying, All: len(dying) == len(l.q.Transitions), Run: &question.Run{Steps: steps}}, l.evidence(l.used...))
	}
	l.stop(context.Canceled)
	return false
}
