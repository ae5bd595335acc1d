package main

import (
	"context"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/search"
)

type storeCommands struct {
	Info storeInfoCommand `cmd:"" help:"Check a store and say what it holds."`
}

type storeInfoCommand struct {
	Dir string `arg:"" help:"The folder that was given to --store."`
}

func (*storeInfoCommand) Help() string {
	return `It reads every block and changes nothing, so it also works while a run is going on.

Examples:

	rpncheck store info run1`
}

func (c *storeInfoCommand) run(env *environment) (report.Report, error) {
	env.enter(c.Dir + " was being read")
	if err := context.Cause(env.ctx); err != nil {
		return nil, err
	}
	info, err := search.InspectStore(c.Dir)
	if err != nil {
		return nil, err
	}
	return report.Store(info), nil
}
