package checker

import (
	"github.com/rpncheck/rpncheck/internal/formula"
)

// planPossible looks for a run that satisfies f as a counterexample to ltl(not f).
func (c *checking) planPossible(property formula.Property, p *plan) {
	c.planLTL(formula.Property{Kind: formula.LTL, Formula: &formula.Formula{Op: formula.Not, Args: []*formula.Formula{property.Formula}}}, p)
}

// concludePossible turns the answer to ltl(not f) into that to possible(f).
func concludePossible(r *Result) {
	switch r.Verdict {
	case formula.Holds:
		r.settle(formula.Fails, nil, "no run satisfies it")
	case formula.Fails:
		reason := "a run satisfies it"
		if r.Reason == violatedByPrefix {
			reason = "every run that starts with these steps satisfies it"
		}
		r.settle(formula.Holds, r.Trace, reason)
	}
}
