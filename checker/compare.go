package checker

import (
	"context"
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// A Comparison is one strategy's view of a net.
type Comparison struct {
	statespace.Summary
	Results []Result
	// Adds says whether this strategy reaches a marking that the stricter one, Than,
	// does not; Witness is a shortest run to one. The first strategy has no Than.
	Adds    props.Verdict
	Than    lang.Strategy
	Witness *Trace
	// Added lists such markings if the options ask for that, and AllAdded says that it has them all.
	Added    []statespace.Marking
	AllAdded bool
}

var stricterThan = map[petri.Strategy]petri.Strategy{
	petri.Backtrack: petri.Forward, petri.Causal: petri.Backtrack, petri.OutOfCausal: petri.Causal, petri.Collective: petri.Causal,
}

// Compare verifies the properties, and explores the net, under each of its strategies, the strictest first.
func Compare(ctx context.Context, net *lang.Net, properties []props.Property, opts Options) ([]Comparison, error) {
	if opts.Store != nil {
		return nil, search.ErrOneStrategy
	}
	opened, err := open(net, properties)
	if err != nil {
		return nil, err
	}
	var verdicts batch
	strategies, subjects := rules.Strategies(openNet(net)), map[petri.Strategy]*subject{}
	for _, opts.Strategy = range strategies {
		if subjects[opts.Strategy], err = newSubject(openNet(net), opts); err != nil {
			return nil, err
		}
		for _, property := range opened {
			verdicts.add(subjects[opts.Strategy], property)
		}
	}
	results, err := verdicts.run(ctx, methods, opts)
	if err != nil {
		return nil, err
	}
	rows, counts := make([]Comparison, len(strategies)), counter{net, map[countKey]statespace.Summary{}}
	for i, strategy := range strategies {
		row := &rows[i]
		row.Results, row.Than = slices.Clone(results[i*len(opened):(i+1)*len(opened)]), stricterThan[strategy]
		if row.Summary, err = counts.of(ctx, subjects[strategy], false); err == nil && i > 0 {
			err = row.findAdded(ctx, subjects[strategy], subjects[row.Than])
		}
		if err != nil {
			return nil, play.SpellError(openNet(net), err)
		}
	}
	return rows, nil
}

// findAdded looks for a marking that a stricter strategy never reaches.
func (row *Comparison) findAdded(ctx context.Context, s, stricter *subject) (err error) {
	if s.forwardStepsSuffice() {
		// Every strategy takes those.
		row.Adds = formula.Fails
		return nil
	}
	known, listed, err := search.CollectMarkings(ctx, stricter.markings().System, s.opts.Options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, known.Close()) }()
	if !listed.Complete {
		return nil
	}
	var b batch
	b.addPlan(s, "a new marking", func(c *check) (Result, error) {
		g := goal{Reach: about(c, s.model(s.whole().System, ""), &question.Reach{Test: known.Lacks, OnMarkings: true})}
		g.Model.Allows = question.Exact
		c.Ask(g.Reach)
		return c.concludeGoal(g, wording{holdsIfFound: true})
	})
	results, err := b.run(ctx, methods, s.opts)
	if err != nil || results[0].Verdict == formula.Holds && results[0].Trace == nil {
		return err
	}
	if row.Adds, row.Witness = results[0].Verdict, results[0].Trace; row.Witness != nil && s.opts.ListAdded {
		row.listAdded(ctx, s, known.Lacks)
	}
	return nil
}

const mostAdded, mostUnrolled = 200, 20_000

// listAdded lists what it can, since the verdict does not depend on it.
func (row *Comparison) listAdded(ctx context.Context, s *subject, isAdded system.Goal) {
	u, err := play.Unroll(ctx, s.net, s.opts.Strategy, 0, mostUnrolled, isAdded)
	seen := map[string]bool{}
	for _, state := range u.States {
		if text := state.Marking.String(); state.MeetsGoal && !seen[text] && len(seen) < mostAdded {
			seen[text], row.Added = true, append(row.Added, state.Marking)
		}
	}
	row.AllAdded = err == nil && u.Overflow == 0 && len(seen) < mostAdded
}
