package search

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A Walker looks for goals along seeded random runs. It finds no shortest witness and
// proves nothing absent, but it goes far deeper than a breadth-first search.
type Walker struct {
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

// NewWalker returns a walker under the bound on firings that the options give, if any.
func NewWalker(sys system.System, goals []system.Goal, opts Options) *Walker {
	if bounder, ok := sys.(system.Bounder); ok && opts.MaxFires > 0 {
		sys = bounder.Bounded(opts.MaxFires)
	}
	w := &Walker{goals: slices.Clone(goals), random: rand.New(rand.NewPCG(1, 7)), priority: map[int32]uint64{}}
	w.use(sys)
	return w
}

func (w *Walker) use(sys system.System) {
	w.sys, w.expander, w.predicates = sys, sys.NewExpander(), make([]system.Predicate, len(w.goals))
	for i, goal := range w.goals {
		if goal != nil {
			w.predicates[i] = goal(sys)
		}
	}
}

// Walk takes one run of at most so many steps, passes found the run to each goal that it
// meets for the first time, and returns its steps and its work, as Successors.Work counts it.
// An error in the model just ends the run.
func (w *Walker) Walk(ctx context.Context, most, budget int64, found func(goal int, run []system.Step)) (steps, work int64) {
	// Lengths go 64, 128, 64, 256, 64, 128, 64, 512: short runs are tried most often.
	w.walks++
	length, manner := min(most, 64*int64(w.walks&-w.walks)), w.random.IntN(4)
	clear(w.priority)
	var run []system.Step
	for state := w.sys.Initial(); int64(len(run)) < length && work < budget && ctx.Err() == nil; {
		w.next.Reset()
		if err := w.expander.Expand(state, &w.next); err != nil {
			if errors.Is(err, system.ErrOutgrown) {
				if wider, err := w.sys.(system.Growing).Widen(state, 0); err == nil {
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
		i := w.pick(manner, run)
		run, state = append(run, w.next.Steps[i]), append(state[:0], w.next.State(i)...)
	}
	return int64(len(run)) + 1, work + walkWork
}

const walkWork, wideningWork = 64, 1 << 18

// pick chooses evenly; or keeps to the last transition, which drains places; or goes by
// priority, which starves some transitions, with more or less noise.
func (w *Walker) pick(manner int, run []system.Step) int {
	steps := w.next.Steps
	if manner == 1 && len(run) > 0 && w.random.IntN(32) != 0 {
		if i := slices.Index(steps, run[len(run)-1]); i >= 0 {
			return i
		}
	}
	if manner < 2 || w.random.IntN(4<<(3*(manner-2))) == 0 {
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
