package main

import (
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

func (c *storeInfoCommand) run(*environment) (report.Report, error) {
	info, err := search.InspectStore(c.Dir)
	if err != nil {
		return nil, err
	}
	return report.Store(info), nil
}
