package checker

import (
	"context"
	"errors"
	"fmt"

	"github.com/rpncheck/rpncheck/statespace"
)

// A Trace is a run from the initial marking.
type Trace struct {
	Start statespace.Marking
	Moves []statespace.Move
}

// Steps spells the steps of the run.
func (t *Trace) Steps() []string {
	steps := make([]string, len(t.Moves))
	for i, move := range t.Moves {
		steps[i] = move.Step
	}
	return steps
}

var errBadTrace = errors.New("internal error, so no verdict is given: a trace did not replay")

// traceTo shortens a witness found in sys, and confirms it on the net's own rules.
func (c *checking) traceTo(ctx context.Context, sys statespace.System, goal statespace.Goal, w *statespace.Witness) (*Trace, error) {
	w, err := statespace.Shorten(ctx, sys, goal, w, c.opts.NoReduce, c.opts.Options)
	if err != nil {
		return nil, err
	}
	player, err := statespace.NewPlayer(c.net, c.opts.Strategy)
	if err != nil {
		return nil, err
	}
	trace := &Trace{Start: player.Marking()}
	for _, step := range w.Steps {
		move, err := player.Take(step)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", errBadTrace, err)
		}
		trace.Moves = append(trace.Moves, move)
	}
	if met, err := player.Meets(goal); !met {
		return nil, errors.Join(errBadTrace, err)
	}
	return trace, nil
}
