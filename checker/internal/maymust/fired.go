package maymust

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// overCounters returns f with a counter for each sum of fired(t) that it compares, alone on the left of its
// comparison. It returns nil if f does anything else with them.
func (c *counters) overCounters(f *formula.Formula, transitions int) *formula.Formula {
	if len(formula.NeedsOf(f).Firings) == 0 {
		return f
	}
	switch compares := f.Op >= formula.Equal && f.Op <= formula.GreaterOrEqual; {
	case compares && f.Args[0].Quantity.Kind == petri.JustTaken:
		return formula.Make(f.Op, formula.Of(petri.Quantity{Kind: petri.MonitorCell, Place: c.watch(f.Args[0].Quantity)}), f.Args[1])
	case f.Op == formula.Measure:
		return nil
	case compares:
		sum := linear{weights: make([]int64, transitions)}
		if !sum.add(f.Args[0], 1) || !sum.add(f.Args[1], -1) {
			return nil
		}
		right := formula.Constant(-sum.constant)
		if len(sum.rest) > 0 {
			right = formula.Make(formula.Add, append(sum.rest, right)...)
		}
		return formula.Make(f.Op, formula.Of(petri.Quantity{Kind: petri.MonitorCell, Place: c.add(sum.weights, sum.constant)}), right)
	}
	rewritten := formula.Make(f.Op)
	for _, arg := range f.Args {
		if rewritten.Args = append(rewritten.Args, c.overCounters(arg, transitions)); slices.Contains(rewritten.Args, nil) {
			return nil
		}
	}
	return rewritten
}

// A linear sum is weights by transition and a constant, less the terms of rest.
type linear struct {
	weights  []int64
	constant int64
	rest     []*formula.Formula
}

const largestFactor = 1 << 24

// add adds a multiple of a term, and reports whether it could.
func (l *linear) add(f *formula.Formula, factor int64) bool {
	switch {
	case max(factor, -factor, f.Value, -f.Value) > largestFactor || f.Value == math.MinInt64:
		return false
	case f.Op == formula.Number:
		l.constant += factor * f.Value
		return max(l.constant, -l.constant) <= largestFactor
	case f.Op == formula.Measure && f.Quantity.Kind == petri.Fired:
		l.weights[f.Quantity.Transition] += factor
		return true
	case f.Op == formula.Add:
		return !slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !l.add(arg, factor) })
	case f.Op == formula.Subtract:
		return l.add(f.Args[0], factor) && l.add(f.Args[1], -factor)
	case f.Op == formula.Negate:
		return l.add(f.Args[0], -factor)
	case len(formula.NeedsOf(f).Firings) == 0:
		l.rest = append(l.rest, formula.Make(formula.Multiply, formula.Constant(-factor), f))
		return true
	case f.Op == formula.Multiply:
		for i, arg := range f.Args {
			if arg.Op == formula.Number && arg.Value >= -largestFactor && arg.Value <= largestFactor {
				return l.add(f.Args[1-i], factor*arg.Value)
			}
		}
	}
	return false
}
