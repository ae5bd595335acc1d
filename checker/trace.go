package checker

import (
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

// replay confirms on the net's own rules that steps lead to a goal.
func (c *checking) replay(steps []statespace.Step, goal statespace.Goal) (*Trace, error) {
	player, err := statespace.NewPlayer(c.net, c.opts.Strategy)
	if err != nil {
		return nil, err
	}
	trace := &Trace{Start: player.Marking()}
	for _, step := range steps {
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
