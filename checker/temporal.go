package checker

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/ltl"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/play"
)

// under returns the state formula beneath these operators, or nil if f is not of that shape.
func under(f *formula.Formula, ops ...formula.Op) *formula.Formula {
	for _, op := range ops {
		if f.Op != op {
			return nil
		}
		f = f.Args[0]
	}
	if formula.Temporal(f) {
		return nil
	}
	return f
}

func (c *check) ctl(f *formula.Formula) (Result, error) {
	if target := under(f, formula.ExistsFinally); target != nil {
		return c.reachable(target)
	} else if always := under(f, formula.AllGlobally); always != nil {
		return c.invariant(always)
	} else if target := under(f, formula.AllGlobally, formula.ExistsFinally); target != nil {
		return c.home(target)
	}
	return c.branching(f, "the initial state satisfies it", "the initial state does not satisfy it")
}

func (c *check) ctlQuestion(f *formula.Formula) *question.CTL {
	return about(c, c.whole().Counting(f), &question.CTL{Formula: f})
}

// branching decides a CTL formula as it stands.
func (c *check) branching(f *formula.Formula, holds, fails string) (Result, error) {
	q := c.ctlQuestion(f)
	c.Ask(q)
	return c.concludeCTL(q, holds, fails)
}

func (c *check) concludeCTL(q *question.CTL, holds, fails string) (Result, error) {
	truth, answered := q.Result()
	if !answered {
		return c.unknown(q)
	}
	if truth.Holds {
		fails = holds
	}
	trace, err := c.replay(truth.Run)
	return decided(truth.Holds, trace, because(fails, q.Outcome().Reason), q), err
}

// alwaysPossible is AG EF f.
func alwaysPossible(f *formula.Formula) *formula.Formula {
	return formula.Make(formula.AllGlobally, formula.Make(formula.ExistsFinally, f))
}

func (c *check) home(f *formula.Formula) (Result, error) {
	const holds = "such a state can be reached from every reachable state"
	if !c.whole().AlwaysUndoable() {
		return c.branching(alwaysPossible(f), holds, "the run ends where no such state can be reached any more")
	}
	g := c.goals(f)[0]
	switch c.Ask(g.Reach); {
	case g.found():
		return decided(true, nil, holds+", since one is reachable and "+byUndoing, g), nil
	case g.absent():
		return c.failingAtTheStart(decided(false, nil, because("no reachable state satisfies it", g.whyAbsent()), g), nil)
	}
	return c.unknown(g)
}

const violatedByPrefix = "every run that starts with these steps violates it"

// lassoStates is how far a lasso is looked for where a prefix would do as a counterexample.
const lassoStates = 30_000

func (c *check) ltl(f *formula.Formula) (Result, error) {
	fairness := question.Fairness{Transitions: c.opts.Fair, Forward: c.opts.FairForward}
	q, always := about(c, c.whole().Counting(f), &question.LTL{Formula: f, Fairness: fairness}), under(f, formula.Globally)
	if always != nil {
		q.Model = q.Model.Sample(lassoStates)
	}
	c.Ask(q)
	truth, answered := q.Result()
	if !answered && always != nil {
		// Every run goes on fairly somehow, so G f is an invariant, for which there are more methods.
		return c.invariant(always)
	} else if !answered {
		return c.unknown(q)
	}
	run := "run"
	if !fairness.Everything() {
		run = "fair run"
	}
	trace, err := c.replay(truth.Run)
	switch why := q.Outcome().Reason; {
	case err != nil:
		return Result{}, err
	case truth.Holds:
		return decided(true, nil, because("every "+run+" satisfies it", why), q), nil
	case truth.Run != nil && !truth.Run.Lasso:
		return decided(false, trace, violatedByPrefix, q), nil
	default:
		return decided(false, trace, because("a "+run+" violates it", why), q), c.confirmViolation(f, truth.Run)
	}
}

// confirmViolation reads the formula directly on a lasso, if there is one.
func (c *check) confirmViolation(f *formula.Formula, lasso *question.Run) error {
	r, err := c.record(nil)
	if err != nil || lasso == nil {
		return err
	}
	var atoms formula.Atoms
	atoms.Add(f)
	letters := make([][]bool, max(len(lasso.Steps), lasso.Loop+1))
	for i := range letters {
		if i >= play.AlwaysReplayed && c.ctx.Err() != nil {
			return context.Cause(c.ctx)
		}
		letters[i] = make([]bool, len(atoms.List))
		for j, atom := range atoms.List {
			if letters[i][j], err = r.Meets(eval.Goal(atom, c.name), false); err != nil {
				return err
			}
		}
		if i < len(lasso.Steps) {
			if err := r.Advance(lasso.Steps[i]); err != nil {
				return err
			}
		}
	}
	if ltl.HoldsOn(f, &atoms, letters, lasso.Loop) {
		return play.ErrBadTrace
	}
	return nil
}

// possible looks for a run that satisfies f as a counterexample to its negation.
func (c *check) possible(f *formula.Formula) (Result, error) {
	result, err := c.ltl(formula.Make(formula.Not, f))
	switch {
	case result.Verdict == formula.Holds:
		result.Verdict, result.Reason = formula.Fails, "no run satisfies it"
	case result.Verdict == formula.Fails && result.Reason == violatedByPrefix:
		result.Verdict, result.Reason = formula.Holds, "every run that starts with these steps satisfies it"
	case result.Verdict == formula.Fails:
		result.Verdict, result.Reason = formula.Holds, "a run satisfies it"
	}
	return result, err
}
