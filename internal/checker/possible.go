package checker

import "github.com/rpncheck/rpncheck/internal/props"

// planPossible looks for a run that satisfies f as a counterexample to ltl(not f).
func (c *checking) planPossible(property props.Property, p *plan) {
	c.planLTL(props.Property{Kind: props.LTL, Formula: &props.Formula{Op: props.Not, Args: []*props.Formula{property.Formula}}}, p)
}

// concludePossible turns the answer to ltl(not f) into that to possible(f).
func concludePossible(r *Result) {
	switch r.Verdict {
	case props.Holds:
		r.settle(props.Fails, nil, "no run satisfies it")
	case props.Fails:
		reason := "a run satisfies it"
		if r.Reason == violatedByPrefix {
			reason = "every run that starts with these steps satisfies it"
		}
		r.settle(props.Holds, r.Trace, reason)
	}
}
