package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// Walk looks for goals along seeded random runs, and passes found the run to each that it meets. It finds no
// shortest witness and proves nothing absent, but it goes far deeper than a breadth-first search. It stops after
// so much work, as Successors.Work counts it, and obeys MaxFires and, as a number of steps, MaxStates.
func Walk(ctx context.Context, sys system.System, goals []system.Goal, budget int64, opts Options, found func(goal int, run []system.Step)) {
	w, left := newWalker(sys, goals, opts), cmp.Or(opts.MaxStates, math.MaxInt64)
	for left > 0 && budget > 0 && ctx.Err() == nil && slices.ContainsFunc(w.goals, func(goal system.Goal) bool { return goal != nil }) {
		steps, work := w.walk(ctx, left, budget, found)
		left, budget = left-steps, budget-work
	}
}

type walker struct {
	sys        system.System
	expander   system.Expander
	goals      []system.Goal
	predicates []system.Predicate
	random     *rand.Rand
	walks      int
	// priority ranks the transitions anew for each walk.
	priority map[int32]uint64
	next     system.Successors
}

func newWalker(sys system.System, goals []system.Goal, opts Options) *walker {
	if bounder, ok := sys.(system.Bounder); ok && opts.MaxFires > 0 {
		sys = bounder.Bounded(opts.MaxFires)
	}
	w := &walker{goals: slices.Clone(goals), random: rand.New(rand.NewPCG(1, 7)), priority: map[int32]uint64{}}
	w.use(sys)
	return w
}

func (w *walker) use(sys system.System) {
	w.sys, w.expander, w.predicates = sys, sys.NewExpander(), make([]system.Predicate, len(w.goals))
	for i, goal := range w.goals {
		if goal != nil {
			w.predicates[i] = goal(sys)
		}
	}
}

// walk takes one run of at most so many steps, passes found the run to each goal that it
// meets for the first time, and returns its steps and its work, as Successors.Work counts it.
// An error in the model just ends the run.
func (w *walker) walk(ctx context.Context, most, budget int64, found func(goal int, run []system.Step)) (steps, work int64) {
	// Lengths go 64, 128, 64, 256, 64, 128, 64, 512: short runs are tried most often.
	w.walks++
	length, policy := min(most, 64*int64(w.walks&-w.walks)), w.random.IntN(4)
	clear(w.priority)
	var run []system.Step
	for state := w.sys.Initial(); int64(len(run)) < length && work < budget && timeslice.Poll(ctx) == nil; {
		w.next.Reset()
		if err := w.expander.Expand(state, &w.next); err != nil {
			if errors.Is(err, system.ErrOutgrown) {
				if wider, err := w.sys.(system.Widener).Widen(state, false); err == nil {
					w.use(wider)
				}
			}
			return int64(len(run)) + 1, work + wideningWork
		}
		work += w.next.Work(state) + int64(len(w.goals))
		for i, predicate := range w.predicates {
			if predicate == nil {
				continue
			}
			if met, _ := predicate(state, &w.next); met {
				w.goals[i], w.predicates[i] = nil, nil
				found(i, slices.Clone(run))
			}
		}
		if len(w.next.Steps) == 0 {
			break
		}
		i := w.pick(policy, run)
		run, state = append(run, w.next.Steps[i]), append(state[:0], w.next.State(i)...)
	}
	return int64(len(run)) + 1, work + walkWork
}

const walkWork, wideningWork = 64, 1 << 18

// pick chooses evenly; or keeps to the last transition, which drains places; or goes by
// priority, which starves some transitions, with more or less noise.
func (w *walker) pick(policy int, run []system.Step) int {
	steps := w.next.Steps
	if policy == 1 && len(run) > 0 && w.random.IntN(32) != 0 {
		if i := slices.Index(steps, run[len(run)-1]); i >= 0 {
			return i
		}
	}
	if policy < 2 || w.random.IntN(4<<(3*(policy-2))) == 0 {
		return w.random.IntN(len(steps))
	}
	best, highest := 0, uint64(0)
	for i, step := range steps {
		key := step.Transition<<2 | int32(step.Kind)
		if w.priority[key] == 0 {
			w.priority[key] = w.random.Uint64()
		}
		if w.priority[key] > highest {
			best, highest = i, w.priority[key]
		}
	}
	return best
}
