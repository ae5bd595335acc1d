package lang

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

func (r *ptReader) invariant(place int, written *syntax.Invariant) {
	switch {
	case written == nil:
	case r.net.Class != petri.Timed:
		r.report.Errorf(written.Bound.At, "invariants are for timed-arc nets").Hintf("start the file with `net NAME: timed`")
	default:
		if high, ok := r.upperBound(written.Bound); ok {
			r.builder.limitAge(place, interval{at: written.Bound.At, high: high, openHigh: written.Relation == "<"})
		}
	}
}

func (r *ptReader) upperBound(e *syntax.Expr) (int64, bool) {
	if _, isConstant := r.lookUp(e.Text); e.Kind == syntax.Identifier && e.Text == "inf" && !isConstant {
		return petri.Forever, true
	}
	return r.integer(e)
}

func (r *ptReader) timedArcs(transition int, arcs []syntax.TimedArc) {
	for _, arc := range arcs {
		from, weight, ok := r.weighted(syntax.Weighted{Place: arc.From, Weight: arc.Weight})
		to, ages := petri.Nowhere, anyAge
		if ok && arc.To.Expr != nil {
			to, _, ok = r.weighted(syntax.Weighted{Place: arc.To})
		}
		if written := arc.Ages; ok && written != nil {
			ages = interval{at: written.At, openLow: written.OpenLow, openHigh: written.OpenHigh}
			if ages.low, ok = r.integer(written.Low); ok {
				ages.high, ok = r.upperBound(written.High)
			}
		}
		if ok {
			r.builder.addTimed(transition, from, to, weight, ages, arc.From.At)
		}
	}
}
