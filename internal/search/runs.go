package search

import (
	"errors"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// errStopped says that the context ended while a long run was traced back.
var errStopped = errors.New("stopped")

// runTo returns the steps from the initial state to a stored one.
func (s *search) runTo(id store.ID) ([]system.Step, error) {
	_, steps, err := s.lastStepsTo(id, math.MaxInt)
	return steps, err
}

// lastStepsTo follows up to n parent links back, and finds the step between each two states.
func (s *search) lastStepsTo(id store.ID, n int) (start system.State, steps []system.Step, err error) {
	reader, expander := s.states.NewReader(), s.sys.NewExpander()
	steps = []system.Step{}
	var next system.Successors
	for id != store.NoParent && len(steps) < n {
		if len(steps)%(1<<12) == 1<<12-1 && s.ctx.Err() != nil {
			return nil, nil, errStopped
		}
		var state system.State
		if state, id, err = reader.Read(id); err != nil {
			return nil, nil, err
		}
		if start != nil {
			next.Reset()
			if err := expander.Expand(state, &next); err != nil {
				return nil, nil, err
			}
			steps = append(steps, stepTo(start, &next))
		}
		start = append(start[:0], state...)
	}
	slices.Reverse(steps)
	return start, steps, nil
}

func stepTo(target system.State, next *system.Successors) system.Step {
	i := 0
	for !system.Equal(next.State(i), target) {
		i++
	}
	return next.Steps[i]
}
