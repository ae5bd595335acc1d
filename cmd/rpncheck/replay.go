package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/lang"
)

type replayCommand struct {
	Model  string       `arg:"" help:"The model file."`
	Trace  string       `placeholder:"STEPS" help:"The steps, separated by spaces: t fires t, ~t undoes it, +3 waits, and {e,f} is events at once."`
	Onto   string       `placeholder:"NET" help:"In a structured occurrence net, show only this one of its nets."`
	Causes explainFlags `embed:""`
	System modelFlags   `embed:""`
	// A replay searches nothing, but scripts pass the same flags to every command.
	Search searchFlags `embed:"" group:"Accepted, with no effect on a replay:"`
}

func (*replayCommand) Help() string {
	return `It shows the marking after each step and what is enabled at the end. At a step that is not enabled it says why, and the status is 1.

Examples:

	rpncheck replay model.rpn --trace 't1 t2 ~t1' --strategy out-of-causal
	rpncheck replay model.rpn --trace 'bind[5] join[5]' -D N=5 --json`
}

func (c *replayCommand) run(env *environment) (report.Report, error) {
	model, err := env.load(c.Model, c.System)
	if err != nil {
		return nil, err
	}
	if err := c.Causes.check(model.net); err != nil {
		return nil, err
	}
	env.enter("the trace was being played")
	replay, err := playTrace(env.ctx, model.net, model.source.Strategy, c.Trace)
	if env.stoppedBy(err) {
		replay.Limit, err = err.Error(), nil
	}
	if replay.Source = model.source; err == nil && c.Onto != "" {
		err = c.project(&replay, model.net)
	}
	if err != nil {
		return nil, err
	}
	if replay.Limit != "" {
		return replay, nil
	}
	env.settle(replay)
	explanations, err := c.Causes.explain(env, model, &checker.Trace{Moves: replay.Moves})
	if env.stoppedBy(err) {
		return env.stopped(replay), nil
	}
	if err != nil {
		return nil, err
	}
	replay.Explanation = explanations[0]
	return replay, nil
}

func (c *replayCommand) project(replay *report.Replay, net *petri.Net) error {
	if net.Occurrences == nil {
		return fmt.Errorf("--onto is for structured occurrence nets, and %s is not one", c.Model)
	}
	component := slices.IndexFunc(net.Occurrences.Components, func(o occurrence.Component) bool { return o.Name == c.Onto })
	if component < 0 {
		return fmt.Errorf("--onto: the model has no occurrence net %q", c.Onto)
	}
	return replay.Project(net, component)
}

// playTrace takes the steps of a trace up to the first that is not enabled. If ctx ends, it returns
// the cause with the steps that were taken.
func playTrace(ctx context.Context, net *petri.Net, strategy lang.Strategy, trace string) (replay report.Replay, err error) {
	steps, err := play.SplitTrace(net, trace)
	if err != nil {
		return replay, err
	}
	player, err := play.NewPlayer(net, strategy)
	if err != nil {
		return replay, err
	}
	replay.Start = player.Marking()
	for i, step := range steps {
		if err := context.Cause(ctx); err != nil {
			return replay, err
		}
		move, err := player.Play(step)
		if errors.As(err, &replay.Blocked) {
			break
		}
		if err != nil {
			return replay, fmt.Errorf("step %d of the trace: %w", i+1, err)
		}
		replay.Moves = append(replay.Moves, move)
	}
	if replay.Enabled, err = player.Enabled(); err == nil {
		replay.WouldTake, err = play.WouldTake(player)
	}
	return replay, err
}
