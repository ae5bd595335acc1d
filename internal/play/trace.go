package play

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Trace is a run from the initial marking.
type Trace struct {
	Start system.Marking
	// Moves of a very long trace have nothing but their Step and Delay, except near its ends.
	Moves []Move
	// Loop, in a Lasso, is the move from which on the run repeats for ever. If that is the
	// number of moves, the run stays in its last state.
	Lasso bool
	Loop  int

	goal system.Goal
}

// Steps spells the steps of the run.
func (t *Trace) Steps() []string {
	steps := make([]string, len(t.Moves))
	for i, move := range t.Moves {
		steps[i] = move.Step
	}
	return steps
}

// Time is the sum of the delays.
func (t *Trace) Time() (units int64) {
	for _, move := range t.Moves {
		units += move.Delay
	}
	return units
}

// GoalOf returns what makes the last state of a trace show a verdict, or nil. It is no method, since Trace is public.
func GoalOf(t *Trace) system.Goal { return t.goal }

// EndOf returns the last marking of a trace.
func EndOf(t *Trace) system.Marking {
	if len(t.Moves) == 0 {
		return t.Start
	}
	return t.Moves[len(t.Moves)-1].After
}

// ErrBadTrace says that a method gave a run that the net does not have, or that shows nothing.
var ErrBadTrace = errors.New("internal error, so no verdict is given: a trace did not replay")

// A Recorder plays steps and keeps their trace. Once its context has ended, its error is the cause of that.
type Recorder struct {
	*Player
	Trace *Trace
	ctx   context.Context
}

// Record returns a recorder that has taken some steps.
func Record(ctx context.Context, net *petri.Net, strategy petri.Strategy, steps []system.Step) (*Recorder, error) {
	player, err := NewPlayer(net, strategy)
	if err != nil {
		return nil, err
	}
	r := &Recorder{player, &Trace{Start: player.Marking()}, ctx}
	return r, r.Extend(steps...)
}

// Every Move holds a whole marking, which a run of a million steps cannot afford.
const longestTold, toldAtEachEnd = 2000, 50

// AlwaysReplayed is the length up to which a run is replayed even after the time limit, so an answer that came just in time is not lost.
const AlwaysReplayed = 64

// Extend takes more steps.
func (r *Recorder) Extend(steps ...system.Step) error {
	steps = JoinDelays(steps)
	r.Trace.Moves = slices.Grow(r.Trace.Moves, len(steps))
	for i, step := range steps {
		if i >= AlwaysReplayed && r.ctx.Err() != nil {
			return context.Cause(r.ctx)
		}
		var move Move
		var err error
		if len(steps) > longestTold && i >= toldAtEachEnd && i < len(steps)-toldAtEachEnd {
			if move.Step, err = system.StepName(r.net, step), r.Advance(step); step.Kind == system.Delay {
				move.Delay = int64(step.Binding)
			}
		} else {
			move, err = r.Take(step)
		}
		if err != nil {
			return fmt.Errorf("%w: %w", ErrBadTrace, err)
		}
		r.Trace.Moves = append(r.Trace.Moves, move)
	}
	return nil
}

// Repeat makes the trace a lasso with this loop, and makes sure that the loop can be taken again.
func (r *Recorder) Repeat(loop []system.Step) error {
	r.Trace.Lasso, r.Trace.Loop = true, len(r.Trace.Moves)
	if err := r.Extend(loop...); err != nil {
		return err
	}
	return (&Recorder{r.Player, &Trace{}, r.ctx}).Extend(loop...)
}

// EndIn makes sure that the trace ends in a goal, which is then what it shows.
func (r *Recorder) EndIn(goal system.Goal) error {
	r.Trace.goal = goal
	if met, err := r.Meets(goal, false); !met {
		return errors.Join(ErrBadTrace, err)
	}
	return nil
}
