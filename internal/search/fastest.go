package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// Fastest returns a run to a goal that takes least time. If a limit stops it, it names
// that and returns the known run. It visits all the states of one moment before it lets time pass.
func Fastest(ctx context.Context, sys system.System, goal system.Goal, known []system.Step, opts Options) (run []system.Step, limit string, err error) {
	var toBeat uint64
	for _, step := range known {
		toBeat += step.Binding * uint64(system.Truth(step.Kind == system.Delay))
	}
	s := newSearch(ctx, sys, Query{unshared: true}, opts.withDefaults(), nil, nil)
	defer context.AfterFunc(ctx, func() { s.cancelled.Store(true) })()
	met, expander, reader := goal(sys), s.limited().NewExpander(), s.states.NewReader()
	var queue, waiting []store.ID
	admit := func(state system.State, parent store.ID) {
		if id, isNew := s.states.Admit(state, store.NewLink(parent, system.NoArrival)); isNew {
			queue = append(queue, id)
		}
	}
	var next system.Successors
	expand := func(id store.ID, wanted system.StepKind) (system.State, error) {
		state, err := reader.State(id)
		state = slices.Clone(state)
		if next.Reset(); err == nil {
			err = expander.Expand(state, &next)
		}
		if next.Cut {
			limit = fmt.Sprintf("--max-tokens %d cut off some runs", opts.MaxTokens)
		}
		for i, step := range next.Steps {
			if step.Kind == wanted {
				admit(next.State(i), id)
			}
		}
		return state, err
	}
	admit(sys.Initial(), store.NoParent)
	most := min(cmp.Or(opts.MaxStates, defaultMaxStates), s.opts.Memory/int64(32+16*len(sys.Initial())))
	for now := uint64(0); now < toBeat; now++ {
		for i := 0; i < len(queue); i++ {
			if why := timeslice.Poll(ctx); why != nil {
				return known, why.Error(), nil //nolint:nilerr // A time limit is no error.
			} else if i%256 == 0 && s.states.Len() > most {
				return known, fmt.Sprintf("the search for one stopped at %d states, at time %d", most, now), nil
			}
			state, err := expand(queue[i], system.Fire)
			if err != nil {
				return nil, "", err
			}
			if found, err := met(state, &next); found || err != nil {
				run, runErr := s.runTo(queue[i], 0)
				if errors.Is(runErr, errStopped) {
					return known, context.Cause(ctx).Error(), err
				}
				return run, limit, cmp.Or(err, runErr)
			}
		}
		waiting, queue = queue, waiting[:0]
		for _, id := range waiting {
			if _, err := expand(id, system.Delay); err != nil {
				return nil, "", err
			}
		}
	}
	return known, limit, nil
}
