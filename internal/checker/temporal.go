package checker

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/internal/ctl"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/ltl"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
)

// under returns the state formula beneath these operators, if f is of that shape.
func under(f *formula.Formula, ops ...formula.Op) (formula.Property, bool) {
	for _, op := range ops {
		if f.Op != op {
			return formula.Property{}, false
		}
		f = f.Args[0]
	}
	return formula.Property{Formula: f}, !formula.Temporal(f)
}

func (c *checking) planCTL(property formula.Property, p *plan) {
	if simpler, ok := under(property.Formula, formula.ExistsFinally); ok {
		c.planReachable(simpler, p)
	} else if simpler, ok := under(property.Formula, formula.AllGlobally); ok {
		c.planInvariant(simpler, p)
	} else if simpler, ok := under(property.Formula, formula.AllGlobally, formula.ExistsFinally); ok {
		c.planHome(simpler, p)
	} else {
		c.studyCTL(p, property.Formula, "the initial state satisfies it", "the initial state does not satisfy it")
	}
}

func (c *checking) studyCTL(p *plan, f *formula.Formula, holds, fails string) {
	p.study = &study{formula: f, examine: func(ctx context.Context, g *search.Graph, atoms *formula.Atoms) error {
		verdict, path := ctl.Check(ctx, g, f, atoms)
		trace, err := c.replayPath(g, path)
		p.result.settle(verdict, trace, map[formula.Verdict]string{formula.Holds: holds, formula.Fails: fails}[verdict])
		return err
	}}
}

const byRetreat = "every run can be undone to the start"

func (c *checking) planHome(property formula.Property, p *plan) {
	const holds, fails = "such a state can be reached from every reachable state", "the run ends where no such state can be reached any more"
	if !AlwaysRetreats(c.sys) {
		c.studyCTL(p, formula.Make(formula.AllGlobally, formula.Make(formula.ExistsFinally, property.Formula)), holds, fails)
		return
	}
	seekEach(p, []*formula.Formula{property.Formula}, func(lacking []int, why string) {
		if len(lacking) == 0 {
			p.result.settle(formula.Holds, nil, holds+", since one is reachable and "+byRetreat)
		} else {
			p.result.settle(formula.Fails, c.emptyTrace(), because("no reachable state satisfies it", why))
		}
	})
}

func (c *checking) emptyTrace() *Trace {
	r, _ := c.rerun(nil) // The same strategy has made c.sys, and no step can fail.
	return r.trace
}

func (c *checking) planLTL(property formula.Property, p *plan) {
	f := property.Formula
	fairness := ltl.Fairness{Transitions: c.opts.Fair, Forward: c.opts.FairForward}
	// A prefix that nothing can mend is a violation too, but a higher bound may yield a whole lasso.
	var prefix *Trace
	p.study = c.ltlStudy(p, f, fairness, &prefix)
	// Every run goes on fairly somehow, so G f is an invariant, which may be exact where a graph is not.
	always, isInvariant := under(f, formula.Globally)
	if isInvariant {
		c.planInvariant(always, p)
	}
	asInvariant := p.conclude
	p.conclude = func(ctx context.Context) error {
		// Forward steps depend on the marking alone, so a cycle of them is a run under every strategy.
		if len(rules.Strategies(c.net)) > 1 && c.strategy() != petri.Forward && formula.NeedsOf(f).OnlyMarkings() {
			forward, err := rules.New(c.net, petri.Forward)
			if err != nil {
				return err
			}
			limit := p.result.Reason
			fairness.ForwardGraph = true
			p.study = c.ltlStudy(p, f, fairness, &prefix)
			if err := c.studyGraphs(ctx, forward, []*plan{p}, nil); err != nil || p.result.Verdict != formula.Unknown {
				return err
			}
			p.result.Reason = limit
		}
		if prefix != nil {
			p.result.settle(formula.Fails, prefix, violatedByPrefix)
		} else if isInvariant {
			return asInvariant(ctx)
		}
		return nil
	}
}

func (c *checking) strategy() petri.Strategy {
	if c.opts.Strategy == petri.DefaultStrategy {
		return c.net.Strategy
	}
	return c.opts.Strategy
}

const violatedByPrefix = "every run that starts with these steps violates it"

func (c *checking) ltlStudy(p *plan, f *formula.Formula, fairness ltl.Fairness, prefix **Trace) *study {
	run, labels := "run", fairness.Forward || fairness.Transitions != ltl.Unfair
	if labels {
		run = "fair run"
	}
	return &study{formula: f, labels: labels, examine: func(ctx context.Context, g *search.Graph, atoms *formula.Atoms) error {
		verdict, path, err := ltl.Check(ctx, g, f, atoms, fairness)
		switch {
		case errors.Is(err, ltl.ErrTooLarge):
			p.result.Reason = err.Error()
			return nil
		case verdict == formula.Holds:
			p.result.settle(verdict, nil, "every "+run+" satisfies it")
		case verdict == formula.Fails && !path.Lasso:
			if *prefix, err = c.replayPath(g, path); g.Whole < g.Len() {
				p.result.settle(verdict, *prefix, violatedByPrefix)
			}
		case verdict == formula.Fails:
			p.result.settle(verdict, nil, "a "+run+" violates it")
			if p.result.Trace, err = c.replayPath(g, path); err == nil {
				err = c.confirmViolation(p, f, g, path)
			}
		}
		return err
	}}
}

// confirmViolation reads the formula directly on the replayed lasso.
func (c *checking) confirmViolation(p *plan, f *formula.Formula, g *search.Graph, path *graphs.Path) error {
	steps, err := g.Steps(path.Edges)
	if err != nil {
		return err
	}
	r, err := c.rerun(nil)
	if err != nil {
		return err
	}
	var atoms formula.Atoms
	atoms.Add(f)
	letters := make([][]bool, max(len(steps), path.Loop+1))
	for i := range letters {
		letters[i] = make([]bool, len(atoms.List))
		for j, atom := range atoms.List {
			if letters[i][j], err = r.Meets(p.goal(atom), false); err != nil {
				return err
			}
		}
		if i < len(steps) {
			if err := r.Advance(steps[i]); err != nil {
				return err
			}
		}
	}
	if ltl.HoldsOn(f, &atoms, letters, path.Loop) {
		return errBadTrace
	}
	return nil
}
