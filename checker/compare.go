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
	// Infinite says that the space is known to be so. Only the start of it has then been counted.
	Infinite bool
	// AllMarkings says that Markings is exact, though the summary may be incomplete.
	AllMarkings bool
	// NotRun says that the context ended before the space was explored. The counts are then 0.
	NotRun  bool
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
		if subjects[opts.Strategy], err = newSubject(ctx, openNet(net), opts); err != nil {
			return nil, err
		}
		for _, property := range opened {
			verdicts.add(subjects[opts.Strategy], property)
		}
	}
	cyclic := -1
	if len(strategies) > 1 && opts.MaxFires == 0 {
		// A run of forward steps that never ends leaves ever longer histories.
		cyclic = verdicts.add(subjects[petri.Forward], formula.Property{Kind: formula.CTL, Formula: formula.Make(formula.ExistsGlobally, formula.Make(formula.Not, formula.Make(formula.Stuck)))})
	}
	results, err := verdicts.run(ctx, methods, opts)
	if err != nil {
		return nil, err
	}
	rows, counts := make([]Comparison, len(strategies)), newCounter(net)
	for i, strategy := range strategies {
		row := &rows[i]
		row.Results, row.Than = slices.Clone(results[i*len(opened):(i+1)*len(opened)]), stricterThan[strategy]
		row.Infinite = i > 0 && cyclic >= 0 && results[cyclic].Verdict == formula.Holds
		if err = row.count(ctx, counts, subjects[strategy]); err == nil && i > 0 {
			err = row.findAdded(ctx, subjects[strategy], subjects[row.Than], rows[slices.Index(strategies, row.Than)].Infinite)
		}
		if err != nil {
			return nil, play.SpellError(openNet(net), err)
		}
	}
	return rows, nil
}

// sampledStates is how much of an infinite space is counted, for a lower bound on its markings.
// Round a short cycle, the histories are as long as that.
const sampledStates = 2000

func (row *Comparison) count(ctx context.Context, counts counter, s *subject) (err error) {
	if row.NotRun = ctx.Err() != nil; row.NotRun {
		row.Strategy, row.Reason = s.opts.Strategy, context.Cause(ctx).Error()
		return nil
	}
	limits := s.opts.Options
	if row.Infinite {
		limits = s.whole().Sample(sampledStates).Limits
	}
	if row.Summary, err = counts.explore(ctx, limits); row.Infinite {
		row.Reason = "forward steps can go round a cycle, so the histories have no end"
	}
	// Under --max-fires, the counts are meant to be those within the bound.
	if row.AllMarkings = row.Complete; err != nil || row.Complete || limits.MaxFires > 0 || row.Strategy == petri.Forward {
		return err
	}
	markings, exact, err := counts.markings(ctx, s)
	if exact {
		row.Markings, row.AllMarkings = markings, true
	}
	return err
}

// findAdded looks for a marking that a stricter strategy never reaches.
func (row *Comparison) findAdded(ctx context.Context, s, stricter *subject, stricterIsInfinite bool) (err error) {
	if s.forwardStepsSuffice() {
		// Every strategy takes those.
		row.Adds = formula.Fails
		return nil
	}
	var known *search.MarkingSet
	if stricterIsInfinite && !stricter.forwardStepsSuffice() {
		markings, listed, err := stricter.census(ctx)
		if !listed || err != nil {
			return err
		}
		known = search.NewMarkingSet(markings)
	} else if known, err = search.CollectMarkings(ctx, stricter.markings().System, s.opts.Options); known == nil {
		return err
	}
	defer func() { err = errors.Join(err, known.Close()) }()
	result, err := s.alone(ctx, func(c *check) (Result, error) {
		exact := s.whole().Derive(s.net, s.opts.Strategy, s.whole().System)
		exact.Allows = question.Exact
		g := goal{about(c, exact, &question.Reach{Test: known.Lacks, OnMarkings: true, Monotone: true})}
		c.Ask(g.Reach)
		return c.concludeGoal(g, wording{holdsIfFound: true})
	})
	if err != nil || result.Verdict == formula.Holds && result.Trace == nil {
		return err
	}
	if row.Adds, row.Witness = result.Verdict, result.Trace; row.Witness != nil && s.opts.ListAdded {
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
