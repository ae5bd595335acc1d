package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/petri"
)

type verifyCommand struct {
	Model   string       `arg:"" help:"The model file."`
	Prop    []string     `sep:"none" placeholder:"P" help:"A property, or the name of one in the model. May be repeated."`
	Queries string       `placeholder:"FILE" help:"Check the properties of a file in the contest's XML or TAPAAL's .q."`
	Fastest bool         `help:"In a timed-arc net, show the run to a state that takes least time."`
	Page    htmlFlag     `embed:""`
	Causes  explainFlags `embed:""`
	System  modelFlags   `embed:""`
	Search  searchFlags  `embed:"" group:"Search:"`
	Keep    storeFlag    `embed:"" group:"Search:"`
}

func (*verifyCommand) Help() string {
	return `With no --prop it checks the model's properties, or deadlock-free if there are none.

Examples:

	rpncheck verify model.rpn
	rpncheck verify model.rpn --prop 'reachable(a-b in y)' --strategy out-of-causal
	rpncheck verify model.rpn --prop 'ltl(G F enabled(t))' --fair weak
	rpncheck verify model.rpn -D N=12 --prop deadlock-free --timeout 30s --json`
}

func (c *verifyCommand) run(env *environment) (report.Report, error) {
	session := env.begin(c.Search, c.System.Strategy)
	defer session.end()
	model, err := env.load(c.Model, c.System)
	if err != nil {
		return nil, err
	}
	properties, unread := model.declared, model.net.Source.UnreadQueries
	if c.Queries != "" || len(c.Prop) > 0 {
		unread = slices.DeleteFunc(slices.Clone(unread), func(name string) bool { return !slices.Contains(c.Prop, name) })
	}
	switch {
	case len(unread) > 0 && (len(c.Prop) > 0 || len(properties) == 0):
		err = unreadQueries(c.Model, unread)
	case c.Queries != "":
		queries, queriesErr := env.queries(model, c.Queries)
		properties, err = model.properties(c.Prop)
		properties, err = append(properties, queries...), mergeErrors(err, queriesErr)
	case len(c.Prop) > 0:
		properties, err = model.properties(c.Prop)
	case len(properties) == 0:
		properties, err = model.properties([]string{"deadlock-free"})
	}
	if err != nil {
		return nil, err
	}
	if err := errors.Join(c.Causes.check(model.net), c.Page.check()); err != nil {
		return nil, err
	}
	if err := session.keep(c.Keep, model.loaded); err != nil {
		return nil, err
	}
	session.options.Fastest = c.Fastest
	results, err := checker.Verify(session.ctx, model.loaded, properties, session.options)
	if err != nil {
		return nil, err
	}
	traces := make([]*checker.Trace, len(results))
	for i, result := range results {
		traces[i] = result.Trace
	}
	explanations, err := c.Causes.explain(env, model, traces...)
	result := report.Verify{Source: model.source, Results: results, Explanations: explanations}
	return result, errors.Join(err, c.Page.write(result), unreadQueries(c.Model, unread))
}

// unreadQueries keeps a run from passing when some of what it was asked is left out.
func unreadQueries(path string, names []string) error {
	switch len(names) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s: the query %s could not be read, so it has no verdict", path, petri.Spell(names[0]))
	}
	return fmt.Errorf("%s: the query %s and %d more could not be read, so they have no verdict", path, petri.Spell(names[0]), len(names)-1)
}
