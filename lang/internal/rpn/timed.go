package rpn

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

func (r *ptReader) invariant(place int, written *syntax.Invariant) {
	switch {
	case written == nil:
	case r.net.Class != petri.Timed:
		r.Report.Errorf(written.Bound.At, "invariants are for timed-arc nets").Hintf("start the file with `net NAME: timed`")
	default:
		if high, ok := r.upperBound(written.Bound); ok {
			r.builder.LimitAge(place, build.Interval{At: written.Bound.At, High: high, OpenHigh: written.Relation == "<"})
		}
	}
}

func (r *ptReader) upperBound(e *syntax.Expr) (int64, bool) {
	if _, isConstant := r.LookUp(e.Text); e.Kind == syntax.Identifier && e.Text == "inf" && !isConstant {
		return petri.Forever, true
	}
	return r.Integer(e)
}

func (r *ptReader) timedArcs(transition int, arcs []syntax.TimedArc) {
	for _, arc := range arcs {
		// A constant may be called max, and then what follows it is an interval.
		if weight, function := arc.AsCall(); weight != nil {
			if _, isConstant := r.LookUp(function); !isConstant {
				arc.Weight, arc.Ages = weight, nil
			}
		}
		from, weight, ok := r.weighted(syntax.Weighted{Place: arc.From, Weight: arc.Weight})
		to, ages := petri.Nowhere, build.AnyAge
		if ok && arc.To.Expr != nil {
			to, _, ok = r.weighted(syntax.Weighted{Place: arc.To})
		}
		if written := arc.Ages; ok && written != nil {
			ages = build.Interval{At: written.At, OpenLow: written.OpenLow, OpenHigh: written.OpenHigh}
			if ages.Low, ok = r.Integer(written.Low); ok {
				ages.High, ok = r.upperBound(written.High)
			}
		}
		if ok {
			r.builder.AddTimed(transition, from, to, weight, ages, arc.From.At)
		}
	}
}
