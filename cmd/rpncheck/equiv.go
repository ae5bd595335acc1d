package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
)

type equivCommand struct {
	A         string        `arg:"" help:"The first model."`
	B         string        `arg:"" help:"The second model."`
	StrategyA lang.Strategy `placeholder:"NAME" help:"The strategy of the first, in place of --strategy."`
	StrategyB lang.Strategy `placeholder:"NAME" help:"The strategy of the second."`
	System    modelFlags    `embed:""`
	Search    searchFlags   `embed:"" group:"Search:"`
}

func (*equivCommand) Help() string {
	return `Steps are compared by their labels. If the systems differ, it shows a run or a formula that tells them apart, and the status is 1.

Examples:

	rpncheck equiv before.rpn after.pnml
	rpncheck equiv model.rpn model.rpn --strategy-a backtrack --strategy-b causal`
}

func (c *equivCommand) run(env *environment) (report.Report, error) {
	session := env.begin(c.Search, lang.DefaultStrategy)
	nets, err := env.loadPair([2]string{c.A, c.B}, c.System)
	if err != nil {
		return nil, err
	}
	equivalence, err := checker.Equiv(session.ctx,
		checker.System{Net: nets[0], Strategy: cmp.Or(c.StrategyA, c.System.Strategy)},
		checker.System{Net: nets[1], Strategy: cmp.Or(c.StrategyB, c.System.Strategy)},
		session.options)
	if err != nil {
		return nil, err
	}
	return report.Equiv{Paths: [2]string{c.A, c.B}, Equivalence: equivalence}, nil
}

// loadPair gives each model those of the defines that it has a constant for.
func (env *environment) loadPair(paths [2]string, flags modelFlags) (nets [2]*lang.Net, err error) {
	unused := maps.Clone(flags.Define)
	for i, path := range paths {
		model, err := env.loadWithOwn(path, modelFlags{Define: flags.Define, IgnoreConditions: flags.IgnoreConditions})
		if err != nil {
			return nets, err
		}
		nets[i] = model.loaded
		for name := range model.net.Source.Constants {
			delete(unused, name)
		}
	}
	if len(unused) > 0 {
		err = fmt.Errorf("-D sets %s, but neither model has such a constant", slices.Min(slices.Collect(maps.Keys(unused))))
	}
	return nets, err
}
