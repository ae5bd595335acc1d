package main

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/activity"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/statespace"
)

type exploreCommand struct {
	Model   string      `arg:"" help:"The model file."`
	Reduced bool        `help:"In a timed-arc net, join the delays during which nothing can fire."`
	Scale   bool        `help:"In a timed-arc net, divide all times by their greatest common divisor."`
	System  sweepFlags  `embed:""`
	Force   bool        `help:"Replace the file of --csv if it exists."`
	Search  searchFlags `embed:"" group:"Search:"`
	Keep    storeFlag   `embed:"" group:"Search:"`
	Spread  clusterFlag `embed:"" group:"Search:"`
}

func (*exploreCommand) Help() string {
	return `It counts states, edges and markings, with no reduction. If a limit cuts the space, the status is 3. So it is for an unbounded net, where it shows the places that grow and a run that pumps them.

Examples:

	rpncheck explore model.rpn -D N=10
	rpncheck explore model.rpn -D N=2..8 --csv growth.csv
	rpncheck explore cyclic.rpn --strategy backtrack --max-fires 2
	rpncheck explore large.rpn --memory 512MB --workers 4`
}

func (c *exploreCommand) run(env *environment) (report.Report, error) {
	if err := c.Keep.check(c.System.Define); err != nil {
		return nil, err
	}
	return c.System.run(env, sweepJob{once: c.runOnce, force: c.Force})
}

func (c *exploreCommand) runOnce(env *environment, system modelFlags) (report.Report, error) {
	session := env.begin(c.Search, system.Strategy)
	defer session.end()
	model, err := env.load(c.Model, system)
	if err != nil {
		return nil, err
	}
	net, result, explore := model.net, report.Explore{Source: model.source}, statespace.Explore
	if (c.Reduced || c.Scale) && net.Class != petri.Timed {
		return nil, fmt.Errorf("--reduced and --scale are for timed-arc nets, and %s is not one", c.Model)
	}
	if c.Scale {
		net, result.Divisor = petri.Scale(net)
		model.shared.Scaled = true
		env.share(net, model.shared)
	}
	if c.Reduced {
		explore = statespace.ExploreReduced
	}
	if err := session.keep(c.Keep, outer(net)); err != nil {
		return nil, err
	}
	ctx := activity.Watch(session.ctx, func(status activity.Status) {
		env.enter(fmt.Sprintf("the state space was being built, after at least %s states", humanize.Comma(status.States)))
		if status.Method = "full search"; !model.source.SoleStrategy {
			status.Strategy = model.source.Strategy.String()
		}
		env.progress.Show(status)
	})
	if result.Summary, err = explore(ctx, outer(net), session.options.Options); err != nil {
		return nil, err
	}
	return result, nil
}
