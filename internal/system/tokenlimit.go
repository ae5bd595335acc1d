package system

import "github.com/rpncheck/rpncheck/internal/petri"

// CountsTokens reports whether a limit on tokens applies to a system.
func CountsTokens(sys System) bool { return sys.Probe(petri.Quantity{Kind: petri.AllTokens}) != nil }

// LimitTokens cuts the steps that would leave more than most tokens in the marking. It returns sys itself if
// most is 0 or the limit does not apply.
//
// The result has the states of sys and none of its optional interfaces, so a search widens, packs and measures
// with sys, and only expands with this. In particular nothing is pruned: of two orders of steps that commute,
// the one that a Pruner follows may pass the limit where the other does not.
func LimitTokens(sys System, most int64) System {
	if most <= 0 {
		return sys
	}
	tokens := sys.Probe(petri.Quantity{Kind: petri.AllTokens})
	if tokens == nil {
		return sys
	}
	return tokenLimit{sys, tokens, most}
}

type tokenLimit struct {
	System
	tokens Probe
	most   int64
}

func (l tokenLimit) NewExpander() Expander { return tokenLimitExpander{l, l.System.NewExpander()} }

type tokenLimitExpander struct {
	limit tokenLimit
	inner Expander
}

func (e tokenLimitExpander) Expand(s State, out *Successors) error {
	if err := e.inner.Expand(s, out); err != nil {
		return err
	}
	kept := 0
	for i, step := range out.Steps {
		if e.limit.tokens(out.State(i)) > e.limit.most {
			out.CutOff(step)
			continue
		}
		out.Steps[kept] = step
		copy(out.State(kept), out.State(i))
		kept++
	}
	out.Steps = out.Steps[:kept]
	return nil
}
