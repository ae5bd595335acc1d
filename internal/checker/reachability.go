package checker

import (
	"cmp"
	"context"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A question is a property that turns on whether some state can be reached.
type question struct {
	target *formula.Formula
	// holdsIfFound gives the verdict; found and absent put the two answers into words.
	holdsIfFound  bool
	found, absent string
}

func (c *checking) ask(p *plan, ask question) {
	q := p.seek(ask.target)
	p.conclude = func(ctx context.Context) error {
		switch {
		case q.witness != nil:
			run, note, err := c.hasten(ctx, q)
			if err != nil {
				return err
			}
			trace, err := c.replay(run, q.goal)
			if err != nil {
				return err
			}
			p.result.settle(verdictOf(ask.holdsIfFound), trace, because(ask.found+" "+trace.when(), note))
		case q.found:
			p.result.settle(verdictOf(ask.holdsIfFound), nil, because(ask.found, q.reason))
		case q.absent:
			p.result.settle(verdictOf(!ask.holdsIfFound), nil, because(ask.absent, q.reason))
		default:
			p.result.Reason = q.reason
		}
		return nil
	}
}

// hasten returns the run to a quarry, which is the fastest if the options ask for that.
func (c *checking) hasten(ctx context.Context, q *quarry) (run []system.Step, note string, err error) {
	if !c.opts.Fastest {
		return q.witness.Steps, "", nil
	}
	sys, _ := withFirings(c.sys, formula.NeedsOf(q.target))
	run, limit, err := search.Fastest(ctx, sys, q.goal, q.witness.Steps, c.opts.Options)
	if limit != "" {
		return run, "a faster run may exist, since " + limit, err
	}
	return run, "no run is faster", err
}

func (c *checking) planReachable(property formula.Property, p *plan) {
	c.ask(p, question{property.Formula, true, "such a state is reached", "no reachable state satisfies it"})
}

func (c *checking) planInvariant(property formula.Property, p *plan) {
	c.ask(p, question{formula.Make(formula.Not, property.Formula), false, "it is false in a state reached", "it is true in every reachable state"})
}

func (c *checking) planSafe(_ formula.Property, p *plan) {
	crowded := formula.Make(formula.Or)
	for place := range c.net.Places {
		crowded.Args = append(crowded.Args, formula.Make(formula.Greater, tokensIn(place), number(1)))
	}
	c.ask(p, question{crowded, false, "a place holds two tokens or more", "no place ever holds two tokens"})
}

func (c *checking) planDeadlockFree(_ formula.Property, p *plan) {
	ask := question{formula.Make(formula.Deadlock), false, "a deadlock is reached", "no reachable state is a deadlock"}
	c.ask(p, ask)
	q, conclude := p.quarries[0], p.conclude
	if !AlwaysRetreats(c.sys) {
		p.conclude = func(ctx context.Context) error {
			err := conclude(ctx)
			if p.result.Trace != nil {
				p.result.Reason = because(p.result.Reason, c.properEnd(p.result.Trace))
			}
			return err
		}
		return
	}
	p.quarries, p.result.States = nil, 1
	p.conclude = func(ctx context.Context) error {
		player, err := play.NewPlayer(c.net, c.opts.Strategy)
		if err != nil {
			return err
		}
		if q.found, err = player.Meets(q.goal, false); err != nil {
			return &system.RunError{Err: err}
		}
		if q.absent = !q.found; q.found {
			q.witness = &search.Witness{}
		}
		q.reason = "the latest step can always be undone, so only the initial state could be one. " +
			"To find states with no way forward, ask reachable(stuck)"
		return conclude(ctx)
	}
}

// seekEach plans to find a state for each of some formulas. It concludes with those that
// have none, as soon as there is one such or all have a state.
func seekEach(p *plan, targets []*formula.Formula, conclude func(lacking []int, why string)) {
	for _, target := range targets {
		p.seek(target).untraced = true
	}
	p.conclude = func(context.Context) error {
		var lacking []int
		why := ""
		for i, q := range p.quarries {
			if q.absent {
				lacking, why = append(lacking, i), cmp.Or(why, q.reason)
			}
		}
		if open := stillOpen(p.quarries); len(open) > 0 && len(lacking) == 0 {
			p.result.Reason = cmp.Or(p.result.Reason, open[0].reason)
		} else {
			conclude(lacking, why)
		}
		return nil
	}
}

func (c *checking) planStableMarking(_ formula.Property, p *plan) {
	changed := make([]*formula.Formula, len(c.net.Places))
	for place := range changed {
		changed[place] = formula.Make(formula.Not, measure(petri.Quantity{Kind: petri.PlaceAtInitial, Place: place}))
	}
	seekEach(p, changed, func(stable []int, why string) {
		if len(stable) == 0 {
			p.result.settle(formula.Fails, nil, "every place changes in some run")
		} else {
			p.result.settle(formula.Holds, nil, because(c.net.Places[stable[0]].Name+" never changes", why))
		}
	})
}

func measure(q petri.Quantity) *formula.Formula {
	return &formula.Formula{Op: formula.Measure, Quantity: q}
}
func number(n int64) *formula.Formula { return &formula.Formula{Op: formula.Number, Value: n} }
func enabled(t int) *formula.Formula  { return &formula.Formula{Op: formula.Enabled, Transition: t} }

func tokensIn(places ...int) *formula.Formula {
	sum := formula.Make(formula.Add)
	for _, place := range places {
		sum.Args = append(sum.Args, measure(petri.Quantity{Kind: petri.TokenCount, Place: place}))
	}
	if len(places) == 1 {
		return sum.Args[0]
	}
	return sum
}
