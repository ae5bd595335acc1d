package main

import (
	"errors"
	"fmt"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/statespace"
)

type replayCommand struct {
	Model  string     `arg:"" help:"The model file."`
	Trace  string     `placeholder:"STEPS" help:"The steps, separated by spaces: t fires t, and ~t undoes it."`
	System modelFlags `embed:""`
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
	steps, err := statespace.SplitTrace(model.net, c.Trace)
	if err != nil {
		return nil, err
	}
	player, err := statespace.NewPlayer(model.net, model.source.Strategy)
	if err != nil {
		return nil, err
	}
	replay := report.Replay{Source: model.source, Start: player.Marking()}
	for i, step := range steps {
		move, err := player.Play(step)
		if errors.As(err, &replay.Blocked) {
			break
		}
		if err != nil {
			return nil, fmt.Errorf("step %d of the trace: %w", i+1, err)
		}
		replay.Moves = append(replay.Moves, move)
	}
	if replay.Enabled, err = player.Enabled(); err != nil {
		return nil, err
	}
	return replay, nil
}
