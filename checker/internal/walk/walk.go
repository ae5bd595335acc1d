// Package walk looks for states along seeded random runs. It can only show that one is reached, but
// it goes far deeper than a search, in no memory.
package walk

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/tokengame"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method walks in the system itself, for all its questions at once.
type Method struct{}

// budget is a second or so of work, as the search counts it.
const budget = 75_000_000

// Offer implements schedule.Method.
func (Method) Offer(q question.Question) (schedule.Offer, bool) {
	reach, ok := q.(*question.Reach)
	if ok && inGame(reach) {
		return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 4, Group: 2, Eager: true}, true
	}
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 0.5, Group: 1}, ok
}

// inGame reports whether the question needs nothing but counts, for which runs are much faster.
func inGame(q *question.Reach) bool {
	_, vectorial := q.Model.System.(system.Vectorial)
	return vectorial && q.Target != nil && tokengame.Reads(q.Target)
}

// All the spells take a second or two.
const spellWork, mostSpells = 4_000_000, 64

func play(ctx context.Context, job *schedule.Job, questions []*question.Reach) {
	targets := make([]*formula.Formula, len(questions))
	for i, q := range questions {
		targets[i] = q.Target
	}
	walker := tokengame.NewWalker(ctx, job.Model.System.(system.Vectorial).Vectors(), job.Model.Limits.MaxStates)
	seeker := walker.Seek(targets, func(i int) bool { return questions[i].Open() }, func(i int, run func() []system.Step) {
		if q := questions[i]; q.Untraced {
			q.Prove(question.Evidence{Reductions: []string{"random walks"}})
		} else {
			q.AnswerByWalk(ctx, run(), question.Evidence{})
		}
	})
	// What runs can find they mostly find soon, so they get less of the time after each spell that finds nothing.
	for spells, fruitless := 0, 0; spells < mostSpells && ctx.Err() == nil; spells++ {
		if fruitless++; seeker.Walk(spellWork) > 0 {
			fruitless = 0
		}
		job.Reweigh(max(4/float64(1+fruitless), 0.5))
	}
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	questions := question.OfKind[*question.Reach](job.Questions)
	if inGame(questions[0]) {
		play(ctx, job, questions)
		return nil
	}
	goals := make([]system.Goal, len(questions))
	for i, q := range questions {
		goals[i] = q.Goal
	}
	work := int64(budget)
	if job.Model.Runaway {
		work /= 10
	}
	search.Walk(ctx, job.Model.System, goals, work, job.Model.Limits, func(i int, run []system.Step) {
		questions[i].AnswerByWalk(ctx, run, question.Evidence{})
	})
	return nil
}
