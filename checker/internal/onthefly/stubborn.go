package onthefly

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// stubborn chooses the steps to follow once for each state, so that every search sees one and the same graph.
// Choosing anew for each state of an automaton would be unsound (Siegel, "What's wrong with on-the-fly partial order reduction").
type stubborn struct {
	*space
	set system.Closure
	// choices has, for each state that has been expanded, all or else where its transitions start in chosen, after their number.
	choices column[int]
	chosen  []int32
	wanted  system.WorkSet
}

const all = -1

// mostSeeds limits the transitions from which a set is tried in one state.
const mostSeeds = 8

func newStubborn(s *space, sys system.Separated) *stubborn {
	return &stubborn{space: s, set: sys.NewClosure(), chosen: []int32{0}, wanted: system.NewWorkSet(len(s.model.Net.Transitions))}
}

// reducing returns a reduction by the smallest acceptable set that is found.
func (r *stubborn) reducing(seeds func(transition int32) bool, acceptable func(*expansion) bool) func(*expansion) {
	return func(e *expansion) {
		if r.choices.get(e.id) == 0 {
			r.choices.set(r.space, e.id, r.choose(e, seeds, acceptable))
		}
		if at := r.choices.get(e.id); at != all {
			r.wanted.Clear()
			for _, t := range r.chosen[at+1:][:r.chosen[at]] {
				r.wanted.Add(int(t))
			}
			e.FollowOnly(r.wanted.Has)
		}
	}
}

func (r *stubborn) choose(e *expansion, seeds func(int32) bool, acceptable func(*expansion) bool) (choice int) {
	start, least, tries := len(r.chosen), len(e.Steps), 0
	r.set.Load(e.state, &e.Successors)
	for i := 0; i < len(e.Steps) && least > 1 && tries < mostSeeds && !e.Cut; i++ {
		if !seeds(e.Steps[i].Transition) {
			continue
		}
		tries++
		if size := r.close(e, int(e.Steps[i].Transition), least); size < least && acceptable(e) {
			least, r.chosen = size, append(r.chosen[:start], 0)
			for _, step := range e.Steps {
				if r.set.Has(int(step.Transition)) {
					r.chosen = append(r.chosen, step.Transition)
				}
			}
			r.chosen[start] = int32(len(r.chosen) - start - 1)
		}
	}
	if r.extra += 4 * int64(len(r.chosen)-start); len(r.chosen) == start {
		return all
	}
	return start
}

// close builds a set from a transition, such that nothing outside it can disable a member. It returns the
// number of its steps, or gives up once there are limit.
func (r *stubborn) close(e *expansion, seed, limit int) (size int) {
	const workPerStep = 16
	r.set.Clear()
	r.set.Add(seed)
	for r.set.Close(limit) < limit {
		before := size
		size = 0
		for _, step := range e.Steps {
			if r.set.Has(int(step.Transition)) {
				r.set.AddDisablers(int(step.Transition))
				size++
			}
		}
		if r.work += workPerStep * int64(size+len(e.Steps)); size == before || size >= limit {
			return size
		}
	}
	return math.MaxInt
}

// keepingComponents keeps the terminal components, as long as the search sees that no transition is put off for ever.
func (r *stubborn) keepingComponents() func(*expansion) {
	return r.reducing(func(int32) bool { return true }, func(*expansion) bool { return true })
}

// keepingStutter keeps the runs, up to repetitions of what a formula sees. Only invisible steps are ever preferred.
// They must lead to states that are not reduced yet, so every cycle has a state with all its steps.
func (r *stubborn) keepingStutter(invisible []bool) func(*expansion) {
	return r.reducing(func(t int32) bool { return invisible[t] }, func(e *expansion) bool {
		for edge, step := range e.Steps {
			if !r.set.Has(int(step.Transition)) {
				continue
			}
			if to, met := r.find(e.State(edge)); !invisible[step.Transition] || met && (to == e.id || r.choices.get(to) > 0) {
				return false
			}
		}
		return true
	})
}

// invisible marks the transitions that change nothing that a formula reads. It returns nil if there are
// none, if the formula can count steps, or if the net has more to it than counts of tokens.
func invisible(model *question.Model, f *formula.Formula) []bool {
	vectorial, ok := model.System.(system.Vectorial)
	if _, separated := model.System.(system.Separated); !ok || !separated || formula.HasNext(f) {
		return nil
	}
	v := vectorial.Vectors()
	read, transitions := make([]bool, len(v.Initial)), make([]bool, len(v.Rules))
	if eval.OverCounts(v, f, read) == nil {
		return nil
	}
	for t, rule := range v.Rules {
		transitions[t] = !slices.ContainsFunc(rule.Effects, func(e system.Effect) bool { return read[e.Place] })
	}
	if !slices.Contains(transitions, true) {
		return nil
	}
	return transitions
}
