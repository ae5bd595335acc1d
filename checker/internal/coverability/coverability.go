// Package coverability decides bounds, and targets that stay true when tokens are added, in a
// place/transition net that may be unbounded. It builds the coverability graph of Karp and Miller.
//
// Acceleration is sound only for places where more tokens never disable a step and none
// are thrown away. The others, with an inhibitor or reset arc or a capacity, are counted exactly.
package coverability

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/karpmiller"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method builds the graph.
type Method struct{}

const reason = "the coverability graph shows it"

// Offer implements schedule.Method. A bounded net is better left to a search, so it waits for a sign of growth.
func (Method) Offer(q question.Question) (schedule.Offer, bool) {
	o, model := schedule.Offer{Kind: question.Exact, Stage: schedule.Main, Stores: true}, q.State().Model
	if _, vectorial := model.System.(system.Vectorial); !vectorial || !model.MayGrow() {
		return o, false
	}
	if q, ok := q.(*question.Reach); ok {
		o.Group = 1
		return o, q.Target != nil && upwardClosed(q.Target)
	}
	_, ok := q.(*question.Bound)
	return o, ok
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	vectors, budget := job.Model.System.(system.Vectorial).Vectors(), karpmiller.Budget(job.Model.Memory(), job.Model.Limits.MaxStates)
	evidence := question.Evidence{Reason: reason}
	if q, ok := job.Questions[0].(*question.Bound); ok {
		if most, known := maximum(ctx, vectors, budget, q.Places); known == unbounded || known == bounded && (most < omega || q.Whether) {
			q.Answer(question.Maximum{Tokens: most, Unbounded: known == unbounded}, evidence)
		}
		return nil
	}
	unmet := question.OfKind[*question.Reach](job.Questions)
	complete := visitAll(ctx, vectors, budget, func(m marking) bool {
		unmet = slices.DeleteFunc(unmet, func(q *question.Reach) bool {
			met := m.satisfies(vectors, q.Target)
			if met {
				q.Prove(evidence)
			}
			return met || !q.Open()
		})
		return len(unmet) > 0
	})
	for i := 0; complete && i < len(unmet); i++ {
		unmet[i].Answer(question.Reachability{}, evidence)
	}
	return nil
}
