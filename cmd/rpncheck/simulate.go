package main

import (
	"context"
	"math/rand/v2"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/statespace"
)

type simulateCommand struct {
	Model  string      `arg:"" help:"The model file."`
	Steps  fireCount   `default:"20" placeholder:"N" help:"The most steps in a run (default: 20)."`
	Runs   workerCount `default:"1" placeholder:"N" help:"The number of runs (default: 1)."`
	Seed   uint64      `default:"1" placeholder:"N" help:"The same seed gives the same runs (default: 1)."`
	System modelFlags  `embed:""`
}

func (*simulateCommand) Help() string {
	return `Each step is drawn evenly from those that are enabled. A run proves nothing about the others; verify does.

Examples:

	rpncheck simulate model.rpn
	rpncheck simulate model.rpn --steps 100 --runs 5 --seed 7 --json`
}

func (c *simulateCommand) run(env *environment) (report.Report, error) {
	env.begin(searchFlags{}, c.System.Strategy)
	model, err := env.load(c.Model, c.System)
	if err != nil {
		return nil, err
	}
	env.enter("the runs were being played")
	result, random := report.Simulation{Source: model.source, Seed: c.Seed}, rand.New(rand.NewPCG(c.Seed, 0))
	for range c.Runs {
		player, err := statespace.NewPlayer(model.loaded, model.source.Strategy)
		if err != nil {
			return nil, err
		}
		var run report.SimulatedRun
		run.Start = player.Marking()
		for {
			enabled, err := player.Enabled()
			if err != nil {
				return nil, err
			}
			if run.Deadlock = len(enabled) == 0; run.Deadlock || len(run.Moves) == int(c.Steps) {
				break
			}
			if cause := context.Cause(env.ctx); cause != nil {
				result.Limit = cause.Error()
				break
			}
			move, err := player.Play(enabled[random.IntN(len(enabled))])
			if err != nil {
				return nil, err
			}
			// A marking is shown only at the end and after a delay, and a long run cannot afford them all.
			if last := len(run.Moves) - 1; last >= 0 && run.Moves[last].Delay == 0 {
				run.Moves[last].After = nil
			}
			run.Moves = append(run.Moves, move)
		}
		if result.Runs = append(result.Runs, run); result.Limit != "" {
			break
		}
	}
	return result, nil
}
