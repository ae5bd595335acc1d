package build

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// mostTime is the largest number in an interval or invariant.
const mostTime = 1_000_000_000

// An Interval of ages is as it was written, perhaps with open ends.
type Interval struct {
	At                source.Pos
	Low, High         int64
	OpenLow, OpenHigh bool
}

// AnyAge is the interval [0,inf).
var AnyAge = Interval{High: petri.Forever}

// wholeAges returns the first and last whole age of an interval.
func (b *PT) wholeAges(i Interval) (low, high int64) {
	low, high = i.Low, i.High
	if i.OpenLow {
		low++
	}
	if i.OpenHigh && high != petri.Forever {
		high--
	}
	switch {
	case i.Low < 0 || i.High < 0:
		b.report.Errorf(i.At, "an age cannot be negative")
	case i.Low > mostTime || i.High > mostTime && i.High != petri.Forever:
		b.report.Errorf(i.At, "times are limited to %d", mostTime).Hintf("use a larger unit of time, or inf for no limit")
	case i.Low > i.High || i.Low == i.High && low > high:
		b.report.Errorf(i.At, "no age at all lies within these bounds").Hintf("the lower bound comes first, and an open bound is left out")
	case low > high:
		b.report.Warnf(i.At, "no whole age lies in this interval, so the transition never fires, though it could in dense time").Hintf("double all times")
		return 1, 0
	case (low != i.Low || high != i.High) && !b.warnedOfOpenBounds:
		b.warnedOfOpenBounds = true
		b.report.Warnf(i.At, "time is discrete, so an open bound stands for the next whole age; with dense time the net may reach more").
			Hintf("closed bounds reach the same markings in both")
	}
	return low, high
}

// AddTimed adds an in arc, or a transport arc if to is not petri.Nowhere.
func (b *PT) AddTimed(transition, from, to int, weight int64, ages Interval, at source.Pos) {
	arc, t := petri.TimedArc{From: from, To: to, Weight: weight}, &b.Net.Transitions[transition]
	arc.Min, arc.Max = b.wholeAges(ages)
	t.Timed.Arcs = append(t.Timed.Arcs, arc)
	if b.Add(In, transition, from, weight, at); to != petri.Nowhere {
		b.Add(Out, transition, to, weight, at)
	}
}

// LimitAge gives a place its invariant.
func (b *PT) LimitAge(index int, ages Interval) {
	place := &b.Net.Places[index]
	if _, most := b.wholeAges(ages); place.Timed.MaxAge != nil && *place.Timed.MaxAge != most {
		b.report.Errorf(ages.At, "place %s already has the invariant <= %d", source.Show(place.Name), *place.Timed.MaxAge)
	} else if most != petri.Forever {
		place.Timed.MaxAge = &most
	}
}

// IsLimited reports whether some age lies outside the interval.
func (i Interval) IsLimited() bool { return i.Low != 0 || i.OpenLow || i.High != petri.Forever }
