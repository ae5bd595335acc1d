package checker

import (
	"errors"
	"fmt"

	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Trace is a run from the initial marking.
type Trace struct {
	Start system.Marking
	// Moves of a very long trace have nothing but their Step and Delay, except near its ends.
	Moves []play.Move
	// Loop, in a Lasso, is the move from which on the run repeats for ever. If that is the
	// number of moves, the run stays in its last state.
	Lasso bool
	Loop  int

	// goal, unless nil, is what makes the last state show the verdict.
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

func (t *Trace) when() string {
	if t.Time() > 0 {
		return fmt.Sprintf("at time %d", t.Time())
	}
	switch len(t.Moves) {
	case 0:
		return "at the start"
	case 1:
		return "after 1 step"
	}
	return fmt.Sprintf("after %d steps", len(t.Moves))
}

var errBadTrace = errors.New("internal error, so no verdict is given: a trace did not replay")

// A rerun plays steps on the net's own rules and records them.
type rerun struct {
	*play.Player
	net   *petri.Net
	trace *Trace
}

func (c *checking) rerun(steps []system.Step) (rerun, error) {
	player, err := play.NewPlayer(c.net, c.opts.Strategy)
	if err != nil {
		return rerun{}, err
	}
	r := rerun{player, c.net, &Trace{Start: player.Marking()}}
	return r, r.take(steps...)
}

// Every Move holds a whole marking, which a run of a million steps cannot afford.
const longestTold, toldAtEachEnd = 2000, 50

func (r rerun) take(steps ...system.Step) error {
	steps = play.JoinDelays(steps)
	for i, step := range steps {
		var move play.Move
		var err error
		if len(steps) > longestTold && i >= toldAtEachEnd && i < len(steps)-toldAtEachEnd {
			if move.Step, err = play.StepNames(r.net, steps[i:i+1])[0], r.Advance(step); step.Kind == system.Delay {
				move.Delay = int64(step.Binding)
			}
		} else {
			move, err = r.Take(step)
		}
		if err != nil {
			return fmt.Errorf("%w: %w", errBadTrace, err)
		}
		r.trace.Moves = append(r.trace.Moves, move)
	}
	return nil
}

func (r rerun) confirm(withStates bool, goal system.Goal) error {
	if met, err := r.Meets(goal, withStates); !met {
		return errors.Join(errBadTrace, err)
	}
	return nil
}

// repeat takes the steps of a loop, and makes sure that they can be taken again.
func (r rerun) repeat(loop []system.Step) error {
	r.trace.Lasso, r.trace.Loop = true, len(r.trace.Moves)
	if err := r.take(loop...); err != nil {
		return err
	}
	return rerun{r.Player, r.net, &Trace{}}.take(loop...)
}

// replay confirms that steps lead to a goal.
func (c *checking) replay(steps []system.Step, goal system.Goal) (*Trace, error) {
	r, err := c.rerun(steps)
	if err != nil {
		return nil, err
	}
	r.trace.goal = goal
	return r.trace, r.confirm(false, goal)
}

// replayPath confirms that a path of a graph, if there is one, is a run.
func (c *checking) replayPath(g *search.Graph, path *graphs.Path) (*Trace, error) {
	if path == nil {
		return nil, nil
	}
	steps, err := g.Steps(path.Edges)
	if err != nil {
		return nil, err
	}
	if !path.Lasso {
		r, err := c.rerun(steps)
		return r.trace, err
	}
	r, err := c.rerun(steps[:path.Loop])
	if err != nil {
		return nil, err
	}
	return r.trace, r.repeat(steps[path.Loop:])
}

// end is the last marking of the run.
func (t *Trace) end() system.Marking {
	if len(t.Moves) == 0 {
		return t.Start
	}
	return t.Moves[len(t.Moves)-1].After
}
