package eval

import (
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// OverCounts rewrites enabled(t) in terms of places, and marks the places that f reads. It
// returns nil for a formula that reads them all.
func OverCounts(v system.Vectors, f *formula.Formula, read []bool) *formula.Formula {
	switch f.Op {
	case formula.Deadlock, formula.Stuck:
		return nil
	case formula.Measure:
		if f.Quantity.Kind != petri.TokenCount && f.Quantity.Kind != petri.PlaceAtInitial {
			return nil
		}
		read[f.Quantity.Place] = true
	case formula.Enabled:
		all := formula.Make(formula.And)
		for _, n := range v.Rules[f.Transition].Needs {
			read[n.Place] = true
			count := &formula.Formula{Op: formula.Measure, Quantity: petri.Quantity{Kind: petri.TokenCount, Place: n.Place}}
			all.Args = append(all.Args, formula.Make(formula.GreaterOrEqual, count, &formula.Formula{Op: formula.Number, Value: n.Least}))
			if n.Most < system.Unlimited {
				all.Args = append(all.Args, formula.Make(formula.LessOrEqual, count, &formula.Formula{Op: formula.Number, Value: n.Most}))
			}
		}
		return all
	default:
	}
	rewritten := *f
	rewritten.Args = make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		if rewritten.Args[i] = OverCounts(v, arg, read); rewritten.Args[i] == nil {
			return nil
		}
	}
	return &rewritten
}
