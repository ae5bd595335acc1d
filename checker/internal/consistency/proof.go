package consistency

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// Proof shows that all three clauses hold however long the histories get, by following the latest occurrence
// of each binding through the finite graph of forward steps.
//
// If every state so far is reached by forward steps, an undo leads to another such state provided that it is
// an undo in causal order, and that the steps since that occurrence could have been taken without it.
type Proof struct{}

// proofWork is a second or so, counted in edges.
const proofWork = 4_000_000

// Offer implements schedule.Method.
func (Proof) Offer(q question.Question) (schedule.Offer, bool) {
	_, ok := q.(*question.Consistent)
	return schedule.Offer{Kind: question.Exact, Stage: schedule.Main}, ok
}

// Run implements schedule.Method. An error in the model is left to the search.
func (Proof) Run(ctx context.Context, job *schedule.Job) error {
	strategy := job.Model.Limits.Strategy
	p := prover{ctx: ctx, markings: reversing.NewMarkings(job.Model.Net, strategy), strategy: strategy, left: proofWork}
	effects, ok := p.follow(nil)
	for i := 0; ok && i < len(effects); i++ {
		if !effects[i].Irreversible {
			_, ok = p.follow(effects[i])
		}
	}
	if ok {
		job.Questions[0].(*question.Consistent).Answer(question.Breach{}, question.Evidence{
			Reason: "every undo that forward steps lead to is in causal order, and the later steps did not need what it undoes", States: int64(p.markings.Len())})
	}
	return nil
}

type prover struct {
	ctx      context.Context
	markings *reversing.Markings
	strategy petri.Strategy
	left     int
}

// A position is a marking, with what has become of the occurrence that is followed.
type position struct {
	at     reversing.Marking
	status status
	// without is the marking that the run would have without a maximal occurrence, and needed says that a guard would then have been false.
	without reversing.Marking
	needed  bool
	// fired says, under the collective strategy, that its transition has.
	fired bool
}

type status uint8

const (
	// gone says that there is no such occurrence, or that a later one has traded one of its bonds back.
	gone status = iota
	maximal
	covered
)

// follow reports whether no undo of an effect can be a breach. With nil it only lists the effects.
func (p *prover) follow(followed *reversing.Effect) (effects []*reversing.Effect, safe bool) {
	seen, listed := map[position]bool{{}: true}, map[*reversing.Effect]bool{}
	for queue := []position{{}}; len(queue) > 0; queue = queue[1:] {
		firings, err := p.markings.Firings(queue[0].at, true)
		if p.left -= 1 + len(firings); err != nil || p.left < 0 || timeslice.Poll(p.ctx) != nil || followed != nil && p.suspect(queue[0], followed, firings) {
			return nil, false
		}
		for _, f := range firings {
			if f.Guard == reversing.Enabled && !listed[f.Effect] {
				listed[f.Effect], effects = true, append(effects, f.Effect)
			}
			if f.Guard != reversing.Enabled || f.Kind != system.Fire {
				continue
			}
			next, ok := p.after(queue[0], followed, f)
			if !ok {
				return nil, false
			} else if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return effects, true
}

// firing finds the forward step of an effect in a marking, whatever its guard.
func (p *prover) firing(at reversing.Marking, effect *reversing.Effect) (f reversing.Firing, found bool) {
	firings, _ := p.markings.Firings(at, true)
	if i := slices.IndexFunc(firings, func(f reversing.Firing) bool { return f.Effect == effect && f.Kind == system.Fire }); i >= 0 {
		return firings[i], true
	}
	return f, false
}

func (p *prover) after(from position, followed *reversing.Effect, f reversing.Firing) (next position, ok bool) {
	next.at = f.To
	if followed == nil {
		return next, true
	}
	next.fired = from.fired || p.strategy == petri.Collective && f.Step.Transition == followed.Step.Transition
	switch {
	case f.Effect == followed:
		next.status, next.without = maximal, from.at
	case from.status == gone || p.strategy == petri.OutOfCausal && f.Blocks(followed):
	case from.status == covered:
		next.status = covered
	default:
		redo, found := p.firing(from.without, followed)
		if !found {
			return next, false
		} else if slices.ContainsFunc(f.Moved, func(token int32) bool { return slices.Contains(redo.Moved, token) }) {
			next.status = covered
			break
		}
		alone, found := p.firing(from.without, f.Effect)
		next.status, next.without, next.needed = maximal, alone.To, from.needed || alone.Guard != reversing.Enabled
		return next, found
	}
	return next, true
}

// suspect reports whether undoing the effect here may be a breach.
func (p *prover) suspect(here position, followed *reversing.Effect, firings []reversing.Firing) bool {
	if p.strategy == petri.Collective && here.status != maximal {
		return here.fired && slices.ContainsFunc(firings, func(f reversing.Firing) bool {
			return f.Effect == followed && f.Kind == system.Undo && f.Guard == reversing.Enabled
		})
	} else if here.status == gone || here.status == covered && p.strategy != petri.OutOfCausal {
		return false
	}
	undo, err := p.markings.Retract(here.at, followed)
	if undo == nil {
		return err != nil
	}
	redo, found := p.firing(here.without, followed)
	return here.status == covered || here.needed || !found || redo.Guard == reversing.PresentToken
}
