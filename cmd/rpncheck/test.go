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
	JUnit  junitFlag   `embed:""`
	Page   htmlFlag    `embed:""`
	System sweepFlags  `embed:""`
	Force  bool        `help:"Replace the file of --csv if it exists."`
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
	return c.System.run(env, sweepJob{once: c.runOnce, page: c.Page, junit: c.JUnit, force: c.Force})
}

func (c *testCommand) runOnce(env *environment, system modelFlags) (report.Report, error) {
	session := env.begin(c.Search, lang.DefaultStrategy)
	if err := errors.Join(c.JUnit.check(), c.Page.check()); err != nil {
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
			tested = testModel(env, session, file.path, system)
		}
		if tested.Err != nil {
			env.complain(tested.Err)
		}
		tested.Elapsed = time.Since(start)
		env.locked(func() { suite.Models = append(suite.Models, tested) })
	}
	return suite, errors.Join(suiteProblem(suite, system), c.JUnit.write(env, suite), c.Page.write(env, suite))
}

func testModel(env *environment, session session, path string, system modelFlags) report.TestedModel {
	tested := report.TestedModel{Source: report.Source{Path: path}}
	if tested.NotRun = context.Cause(session.ctx); tested.NotRun != nil {
		return tested
	}
	model, err := env.loadWithOwn(path, system)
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
		return system.Strategy != lang.DefaultStrategy && e.Strategy() != system.Strategy
	})
	tested.Outcomes, tested.Err = checker.Test(session.ctx, model.loaded, selected, session.options)
	tested.Err = errors.Join(tested.Err, unreadQueries(path, model.net.Source.UnreadQueries))
	return tested
}

// suiteProblem says what makes the whole run an error.
func suiteProblem(suite report.Test, system modelFlags) error {
	tally := suite.Tally()
	switch {
	case len(suite.Models) == 0:
		return errors.New("found no model file under the given paths")
	case tally.Broken > 0:
		return brokenModels(suite.Models, tally.Broken)
	case tally.NotRun > 0:
		return nil
	}
	if err := unusedDefine(system.Define, suite.Models); err != nil {
		return err
	}
	switch {
	case tally.Met+tally.Unmet+tally.Unknown > 0:
		return nil
	case system.Strategy != lang.DefaultStrategy:
		return fmt.Errorf("found no expect line about the strategy %s", system.Strategy)
	}
	return errors.New(`found no expect line; add one to a model, such as "expect deadlock-free holds"`)
}

func brokenModels(models []report.TestedModel, broken int) error {
	errs := make([]error, len(models))
	for i, model := range models {
		errs[i] = model.Err
	}
	return summedUp(fmt.Errorf("could not test %d of %d models", broken, len(models)), errs)
}

// summedUp stands for errors that were printed when they came. Trouble with the
// machine is passed on, because it has a status of its own.
func summedUp(summary error, errs []error) error {
	for _, err := range errs {
		if errors.Is(err, statespace.ErrMachine) {
			return fmt.Errorf("%w: %w", summary, err)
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
