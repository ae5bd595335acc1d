package checker

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Comparison is one strategy's view of a net.
type Comparison struct {
	search.Summary
	Results []Result
	// Adds says whether this strategy reaches a marking that the stricter one, Than,
	// does not; Witness is a shortest run to one. The first strategy has no Than.
	Adds    formula.Verdict
	Than    petri.Strategy
	Witness *Trace
	// Added lists such markings if the options ask for that, and AllAdded says that it has them all.
	Added    []system.Marking
	AllAdded bool
}

var errOneStrategy = errors.New("a store keeps one model under one strategy, so it serves explore and verify only")

var stricterThan = map[petri.Strategy]petri.Strategy{
	petri.Backtrack: petri.Forward, petri.Causal: petri.Backtrack, petri.OutOfCausal: petri.Causal, petri.Collective: petri.Causal,
}

// Compare explores and verifies a net under each of its strategies, the strictest first.
func Compare(ctx context.Context, net *petri.Net, properties []formula.Property, opts Options) ([]Comparison, error) {
	if opts.Store != nil {
		return nil, errOneStrategy
	}
	var rows []Comparison
	done := map[petri.Strategy]*checking{}
	for _, opts.Strategy = range rules.Strategies(net) {
		c, err := newChecking(net, opts)
		if err != nil {
			return nil, err
		}
		var row Comparison
		if row.Summary, err = search.Explore(ctx, net, opts.Options); err != nil {
			return nil, err
		}
		if row.Results, err = Verify(ctx, net, properties, opts); err != nil {
			return nil, err
		}
		if stricter := done[stricterThan[opts.Strategy]]; stricter != nil {
			row.Than = stricter.opts.Strategy
			if err = c.beyond(ctx, stricter, &row); err != nil {
				return nil, play.SpellError(net, err)
			}
		}
		rows, done[opts.Strategy] = append(rows, row), c
	}
	return rows, nil
}

// beyond looks for a marking that a stricter strategy never reaches.
func (c *checking) beyond(ctx context.Context, stricter *checking, row *Comparison) (err error) {
	if folded, _ := Fold(c.sys, false); folded != nil {
		// Forward steps alone reach all its markings, and every strategy takes those.
		row.Adds = formula.Fails
		return nil
	}
	known, listed, err := search.CollectMarkings(ctx, stricter.viewFor(formula.Needs{}).sys, c.opts.Options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, known.Close()) }()
	if !listed.Complete {
		return nil
	}
	added := &quarry{goal: known.Lacks, onMarkings: true}
	switch err = c.hunt(ctx, c.sys, []*quarry{added}); {
	case err != nil:
	case added.witness != nil:
		row.Adds = formula.Holds
		if row.Witness, err = c.replay(added.witness.Steps, added.goal); err == nil && c.opts.ListAdded {
			c.listAdded(ctx, added.goal, row)
		}
	case added.absent:
		row.Adds = formula.Fails
	}
	return err
}

const mostAdded, mostUnrolled = 200, 20_000

// listAdded lists what it can, since the verdict does not depend on it.
func (c *checking) listAdded(ctx context.Context, isAdded system.Goal, row *Comparison) {
	u, err := play.Unroll(ctx, c.net, c.opts.Strategy, 0, mostUnrolled, isAdded)
	seen := map[string]bool{}
	for _, state := range u.States {
		if text := state.Marking.String(); state.MeetsGoal && !seen[text] && len(seen) < mostAdded {
			seen[text], row.Added = true, append(row.Added, state.Marking)
		}
	}
	row.AllAdded = err == nil && u.Overflow == 0 && len(seen) < mostAdded
}
