// Package dying refutes liveness by finding a state after which a transition can never fire.
package dying

import (
	"context"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/checker/internal/tokengame"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Deadlock asks for one, since every transition dies there.
type Deadlock struct{}

// Offer implements schedule.Method.
func (Deadlock) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Live)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 2}, ok && !q.Thorough && len(q.Transitions) > 0
}

// Run implements schedule.Method.
func (Deadlock) Run(_ context.Context, job *schedule.Job) error {
	q, dead := job.Questions[0].(*question.Live), &question.Reach{Target: formula.Make(formula.Deadlock)}
	dead.Model, dead.Property = q.Model.For(dead.Target), q.Property
	dead.Shadowed = dead.Model == q.Model
	job.Ask(dead)
	if answer, answered := dead.Result(); answered && answer.Found {
		q.Answer(question.Deaths{Dying: q.Transitions, All: true, Run: answer.Run}, dead.Outcome().Evidence)
	}
	return nil
}

// Siphon walks at random, and now and then looks for places that are too empty for a transition and can only be
// filled by transitions that are stuck in the same way. In a net without weights, those are a siphon that has been emptied.
type Siphon struct{}

// walkWork is about a second.
const walkWork = 200_000_000

// Offer implements schedule.Method.
func (Siphon) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Live)
	_, vectorial := asked.State().Model.System.(system.Vectorial)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 2}, ok && vectorial && !q.Thorough
}

// Run implements schedule.Method.
func (Siphon) Run(ctx context.Context, job *schedule.Job) error {
	q, v := job.Questions[0].(*question.Live), job.Model.System.(system.Vectorial).Vectors()
	prospects := system.NewProspects(v.Rules, len(v.Initial))
	dying := func(counts []int64) []int {
		hopeful := prospects.From(counts)
		return slices.DeleteFunc(slices.Clone(q.Transitions), func(t int) bool { return hopeful[t] })
	}
	walker := tokengame.NewWalker(ctx, v, job.Model.Limits.MaxStates)
	if run, found := walker.Sample(walkWork, func(counts []int64) bool { return len(dying(counts)) > 0 }); found {
		// What is hopeless stays so, so the run can be cut where that starts.
		length := sort.Search(len(run), func(length int) bool { return len(dying(after(v, run[:length]))) > 0 })
		dead := dying(after(v, run[:length]))
		q.Answer(question.Deaths{Dying: dead, All: len(dead) == len(q.Transitions), Run: &question.Run{Steps: run[:length]}},
			question.Evidence{Reason: "nothing can bring the tokens that it needs", Reductions: []string{"random walks"}})
	}
	return nil
}

func after(v system.Vectors, run []system.Step) []int64 {
	counts := slices.Clone(v.Initial)
	for _, step := range run {
		v.Rules[step.Transition].Fire(counts)
	}
	return counts
}
