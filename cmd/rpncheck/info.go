package main

import "github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"

type infoCommand struct {
	Model  string  `arg:"" help:"The model file."`
	Define defines `short:"D" placeholder:"NAME=VALUE" help:"Override a const of the model. May be repeated."`
}

func (*infoCommand) Help() string {
	return `It explores nothing.

Examples:

	rpncheck info process.pnml
	rpncheck info model.rpn -D N=8 --json`
}

func (c *infoCommand) run(env *environment) (report.Report, error) {
	model, err := env.load(c.Model, modelFlags{Define: c.Define})
	if err != nil {
		return nil, err
	}
	return report.NewInfo(model.net), nil
}
