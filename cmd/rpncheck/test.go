package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

type testCommand struct {
	Paths  []string    `arg:"" name:"path" help:"Model files, and folders to search for them."`
	JUnit  string      `name:"junit" placeholder:"FILE" help:"Also write a JUnit XML report."`
	Page   htmlFlag    `embed:""`
	System modelFlags  `embed:""`
	Search searchFlags `embed:"" group:"Search:"`
}

func (*testCommand) Help() string {
	return `Here --strategy selects the expect lines about that strategy, and -D applies to the models that have the constant.

Examples:

	rpncheck test models
	rpncheck test a.rpn b.rpn --strategy causal
	rpncheck test models --junit report.xml --timeout 5m`
}

func (c *testCommand) run(env *environment) (report.Report, error) {
	session := env.begin(c.Search, lang.DefaultStrategy)
	if c.JUnit != "" {
		if err := report.CheckJUnitTarget(c.JUnit); err != nil {
			return nil, err
		}
	}
	if err := c.Page.check(); err != nil {
		return nil, err
	}
	var suite report.Test
	files := withoutImported(env.ctx, findModels(c.Paths, lang.IsModelFile))
	env.track(func(reason string) report.Report {
		models := slices.Clone(suite.Models)
		for _, file := range files[len(models):] {
			models = append(models, report.TestedModel{Source: report.Source{Path: file.path}, NotRun: errors.New(reason)})
		}
		return report.Test{Models: models}
	})
	for _, file := range files {
		start := time.Now()
		tested := report.TestedModel{Source: report.Source{Path: file.path}, Err: file.err}
		if tested.Err == nil {
			tested = c.testModel(env, session, file.path)
		}
		if tested.Err != nil {
			env.complain(tested.Err)
		}
		tested.Elapsed = time.Since(start)
		env.locked(func() { suite.Models = append(suite.Models, tested) })
	}
	err := c.problem(suite)
	if c.JUnit != "" {
		env.enter(c.JUnit + " was being written")
		err = errors.Join(err, suite.WriteJUnit(c.JUnit))
	}
	return suite, errors.Join(err, c.Page.write(env, suite))
}

func (c *testCommand) testModel(env *environment, session session, path string) report.TestedModel {
	tested := report.TestedModel{Source: report.Source{Path: path}}
	if tested.NotRun = context.Cause(session.ctx); tested.NotRun != nil {
		return tested
	}
	model, err := env.loadWithOwn(path, c.System)
	var expectations []props.Expectation
	if err == nil {
		expectations, err = env.expectations(model)
	}
	if env.stoppedBy(err) {
		tested.NotRun = errors.New(env.stopped(nil).Reason)
		return tested
	}
	if err != nil {
		tested.Err = err
		return tested
	}
	tested.Source = model.source
	selected := slices.DeleteFunc(expectations, func(e props.Expectation) bool {
		return c.System.Strategy != lang.DefaultStrategy && e.Strategy() != c.System.Strategy
	})
	tested.Outcomes, tested.Err = checker.Test(session.ctx, model.loaded, selected, session.options)
	tested.Err = errors.Join(tested.Err, unreadQueries(path, model.net.Source.UnreadQueries))
	return tested
}

// problem says what makes the whole run an error.
func (c *testCommand) problem(suite report.Test) error {
	tally := suite.Tally()
	switch {
	case len(suite.Models) == 0:
		return errors.New("found no model file under the given paths")
	case tally.Broken > 0:
		return brokenModels(suite.Models, tally.Broken)
	case tally.NotRun > 0:
		return nil
	}
	if err := unusedDefine(c.System.Define, suite.Models); err != nil {
		return err
	}
	switch {
	case tally.Met+tally.Unmet+tally.Unknown > 0:
		return nil
	case c.System.Strategy != lang.DefaultStrategy:
		return fmt.Errorf("found no expect line about the strategy %s", c.System.Strategy)
	}
	return errors.New(`found no expect line; add one to a model, such as "expect deadlock-free holds"`)
}

// brokenModels sums up errors that were printed when they came. Trouble with the
// machine is passed on, because it has a status of its own.
func brokenModels(models []report.TestedModel, broken int) error {
	summary := fmt.Errorf("could not test %d of %d models", broken, len(models))
	for _, model := range models {
		if errors.Is(model.Err, statespace.ErrMachine) {
			return fmt.Errorf("%w: %w", summary, model.Err)
		}
	}
	return summary
}

func unusedDefine(wanted defines, models []report.TestedModel) error {
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		used := slices.ContainsFunc(models, func(m report.TestedModel) bool {
			_, has := m.Source.Defines[name]
			return has
		})
		if !used {
			return fmt.Errorf("-D %s: no model has a const of that name", name)
		}
	}
	return nil
}
