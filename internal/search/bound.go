package search

import (
	"context"
	"fmt"

	"github.com/rpncheck/rpncheck/internal/system"
)

// defaultBudget is the work, as Successors.Work counts it, that raising the bound may
// take: a few seconds, or at most 20 million edges. It is not measured in time, so
// that a verdict is the same on every machine. A search that cuts nothing has no budget.
const defaultBudget = 100_000_000

// SearchWithin searches sys under the bound of the options. If they give none, it
// raises the bound until nothing is cut, all goals are found or the budget is spent.
func SearchWithin(ctx context.Context, sys system.System, q Query, opts Options) (Outcome, error) {
	return raiseBound(sys, q, opts, func(sys system.System, q Query) (Outcome, error) { return Search(ctx, sys, q, opts) })
}

func raiseBound(sys system.System, q Query, opts Options, attempt func(system.System, Query) (Outcome, error)) (Outcome, error) {
	bounder, ok := sys.(system.Bounder)
	if !ok {
		return attempt(sys, q)
	}
	if opts.MaxFires > 0 {
		q.maxFires = opts.MaxFires
		return attempt(bounder.Bounded(opts.MaxFires), q)
	}
	var covered Outcome
	witnesses := make([]*Witness, len(q.Goals))
	goals := q.Goals
	if !q.Tireless {
		q.budget = defaultBudget
	}
	for q.maxFires = bounder.FirstBound(); ; q.maxFires += max(1, q.maxFires/2) {
		q.Goals = unmet(goals, witnesses)
		out, err := attempt(bounder.Bounded(q.maxFires), q)
		if err != nil {
			return out, err
		}
		fillIn(witnesses, out.Witnesses)
		out.Witnesses = witnesses
		if out.stop != exhausted || out.Complete || q.FirstBoundOnly {
			return out.orLastCovered(covered), nil
		}
		covered, q.endless = out, true
		if !q.Tireless {
			q.budget = max(q.budget-out.work, 1)
		}
	}
}

// orLastCovered prefers, once the budget is spent, the counts of the last bound that was searched in full.
func (o Outcome) orLastCovered(covered Outcome) Outcome {
	switch {
	case o.Limit == "":
	case covered.MaxFires == 0 && o.stop == budgetSpent:
		o.Limit += " before any bound was covered; give --max-fires to search without a budget"
	case o.stop == budgetSpent:
		covered.Limit = fmt.Sprintf("%s; --max-fires %d was covered in full and cut off longer histories", o.Limit, covered.MaxFires)
		return covered
	case covered.MaxFires > 0:
		o.Limit += fmt.Sprintf("; --max-fires %d was covered in full", covered.MaxFires)
	}
	return o
}

func unmet(goals []system.Goal, witnesses []*Witness) (open []system.Goal) {
	for i, goal := range goals {
		if witnesses[i] == nil {
			open = append(open, goal)
		}
	}
	return open
}

// fillIn puts the results of the unmet goals into the gaps of witnesses.
func fillIn(witnesses, results []*Witness) {
	for i := range witnesses {
		if witnesses[i] == nil {
			witnesses[i], results = results[0], results[1:]
		}
	}
}

// Shorten looks for a shorter run to a goal than one found under a bound, which a run
// that repeats a step more often may be. Unless thorough, it gives up after the default budget.
func Shorten(ctx context.Context, sys system.System, goal system.Goal, found *Witness, thorough bool, opts Options) (*Witness, error) {
	if found.Shortest || opts.MaxFires > 0 {
		return found, nil
	}
	q := Query{Goals: []system.Goal{goal}, MaxLevels: len(found.Steps), endless: true}
	if !thorough {
		q.budget = defaultBudget
	}
	out, err := Search(ctx, sys, q, opts)
	if err != nil {
		return nil, err
	}
	if out.Witnesses[0] != nil {
		return out.Witnesses[0], nil
	}
	return &Witness{found.Steps, out.stop == levelLimit || out.stop == exhausted}, nil
}
