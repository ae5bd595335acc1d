package main

import (
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/statespace"
)

type exploreCommand struct {
	Model  string      `arg:"" help:"The model file."`
	System modelFlags  `embed:""`
	Search searchFlags `embed:"" group:"Search:"`
	Keep   storeFlag   `embed:"" group:"Search:"`
}

func (*exploreCommand) Help() string {
	return `It counts states, edges and markings, with no reduction. If a limit cuts the space, the status is 3. So it is for an unbounded net, where it shows the places that grow and a run that pumps them.

Examples:

	rpncheck explore model.rpn -D N=10
	rpncheck explore cyclic.rpn --strategy backtrack --max-fires 2
	rpncheck explore large.rpn --memory 512MB --workers 4`
}

func (c *exploreCommand) run(env *environment) (report.Report, error) {
	search := env.begin(c.Search, c.System.Strategy)
	defer search.end()
	model, err := env.load(c.Model, c.System)
	if err != nil {
		return nil, err
	}
	if err := search.keep(c.Keep, model.net); err != nil {
		return nil, err
	}
	summary, err := statespace.Explore(search.ctx, model.net, search.options.Options)
	if err != nil {
		return nil, err
	}
	return report.Explore{Source: model.source, Summary: summary}, nil
}
