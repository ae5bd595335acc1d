package search

import (
	"errors"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// errStopped says that the context ended while a long run was traced back, or a store was read.
var errStopped = errors.New("stopped")

// runTo returns the steps from the initial state to a stored one.
func (s *search) runTo(id store.ID) ([]system.Step, error) {
	tails, err := s.tailsTo([]store.ID{id}, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return tails[0].steps, nil
}

// A tail is the last steps of a run, and the state before them.
type tail struct {
	start system.State
	steps []system.Step
}

// tailsTo follows up to n links back from each of some states, and finds the step between each two.
// Their states are fetched together, since that may go through all that is on disk.
func (s *search) tailsTo(ends []store.ID, n int) ([]tail, error) {
	stopped := func() error {
		if s.ctx.Err() != nil {
			return errStopped
		}
		return nil
	}
	const pollEvery = 1 << 12
	reader, lengths := s.states.NewReader(), make([]int, len(ends))
	var path []store.ID
	for i, id := range ends {
		for ; id != store.NoParent && lengths[i] <= n; lengths[i]++ {
			link, err := reader.Link(id)
			if path = append(path, id); err == nil && len(path)%pollEvery == 0 {
				err = stopped()
			}
			if err != nil {
				return nil, err
			}
			id = link.Parent()
		}
	}
	keys, err := s.states.Fetch(path, stopped)
	if err != nil {
		return nil, err
	}
	g, tails := s.newGenerator(), make([]tail, len(ends))
	g.mayTrack = true
	for i, length := range lengths {
		run := keys[:length]
		slices.Reverse(run)
		keys, tails[i] = keys[length:], tail{slices.Clone(g.load(run[0])), make([]system.Step, length-1)}
		for at := range tails[i].steps {
			g.load(run[at])
			if _, err = g.expand(system.NoArrival); err == nil && at%pollEvery == pollEvery-1 {
				err = stopped()
			}
			if err != nil {
				return nil, err
			}
			tails[i].steps[at] = g.stepTo(run[at+1])
		}
	}
	return tails, nil
}
