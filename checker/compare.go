package checker

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/checker/internal/eval"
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
}

var errOneStrategy = errors.New("a store keeps one model under one strategy, so it serves explore and verify only")

var stricterThan = map[lang.Strategy]lang.Strategy{
	lang.Backtrack: lang.Forward, lang.Causal: lang.Backtrack, lang.OutOfCausal: lang.Causal, lang.Collective: lang.Causal,
}

// Compare explores and verifies a net under each of its strategies, the strictest first.
func Compare(ctx context.Context, net *lang.Net, properties []props.Property, opts Options) ([]Comparison, error) {
	if opts.Store != nil {
		return nil, errOneStrategy
	}
	var rows []Comparison
	done := map[lang.Strategy]*checking{}
	for _, opts.Strategy = range statespace.Strategies(net) {
		c, err := newChecking(net, opts)
		if err != nil {
			return nil, err
		}
		var row Comparison
		if row.Summary, err = statespace.Explore(ctx, net, opts.Options); err != nil {
			return nil, err
		}
		if row.Results, err = Verify(ctx, net, properties, opts); err != nil {
			return nil, err
		}
		if stricter := done[stricterThan[opts.Strategy]]; stricter != nil {
			row.Than = stricter.opts.Strategy
			if row.Adds, row.Witness, err = c.beyond(ctx, stricter); err != nil {
				return nil, statespace.Spell(net, err)
			}
		}
		rows, done[opts.Strategy] = append(rows, row), c
	}
	return rows, nil
}

// beyond looks for a marking that a stricter strategy never reaches.
func (c *checking) beyond(ctx context.Context, stricter *checking) (verdict props.Verdict, trace *Trace, err error) {
	if folded, _ := statespace.Fold(c.sys, false); folded != nil {
		// Forward steps alone reach all its markings, and every strategy takes those.
		return props.Fails, nil, nil
	}
	known, listed, err := statespace.CollectMarkings(ctx, stricter.viewFor(eval.Needs{}).sys, c.opts.Options)
	if err != nil {
		return props.Unknown, nil, err
	}
	defer func() { err = errors.Join(err, known.Close()) }()
	if !listed.Complete {
		return props.Unknown, nil, nil
	}
	added := &quarry{goal: known.Lacks, onMarkings: true}
	switch err := c.hunt(ctx, c.sys, []*quarry{added}); {
	case err != nil:
		return props.Unknown, nil, err
	case added.witness != nil:
		trace, err = c.replay(added.witness.Steps, added.goal)
		return props.Holds, trace, err
	case added.absent:
		return props.Fails, nil, nil
	}
	return props.Unknown, nil, nil
}
