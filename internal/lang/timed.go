package lang

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// mostTime is the largest number in an interval or invariant.
const mostTime = 1_000_000_000

// An interval is as it was written, perhaps with open ends.
type interval struct {
	at                source.Pos
	low, high         int64
	openLow, openHigh bool
}

var anyAge = interval{high: petri.Forever}

// wholeAges returns the first and last whole age of an interval.
func (b *ptBuilder) wholeAges(i interval) (low, high int64) {
	low, high = i.low, i.high
	if i.openLow {
		low++
	}
	if i.openHigh && high != petri.Forever {
		high--
	}
	switch {
	case i.low < 0 || i.high < 0:
		b.report.Errorf(i.at, "an age cannot be negative")
	case i.low > mostTime || i.high > mostTime && i.high != petri.Forever:
		b.report.Errorf(i.at, "times are limited to %d", mostTime).Hintf("use a larger unit of time, or inf for no limit")
	case i.low > i.high || i.low == i.high && low > high:
		b.report.Errorf(i.at, "no age at all lies within these bounds").Hintf("the lower bound comes first, and an open bound is left out")
	case low > high:
		b.report.Warnf(i.at, "no whole age lies in this interval, so the transition never fires, though it could in dense time").Hintf("double all times")
		return 1, 0
	case (low != i.low || high != i.high) && !b.warnedOfOpenBounds:
		b.warnedOfOpenBounds = true
		b.report.Warnf(i.at, "time is discrete, so an open bound stands for the next whole age; with dense time the net may reach more").
			Hintf("closed bounds reach the same markings in both")
	}
	return low, high
}

func (b *ptBuilder) addTimed(transition, from, to int, weight int64, ages interval, at source.Pos) {
	arc, t := petri.TimedArc{From: from, To: to, Weight: weight}, &b.net.Transitions[transition]
	arc.Min, arc.Max = b.wholeAges(ages)
	t.Timed.Arcs = append(t.Timed.Arcs, arc)
	if b.add(listEntry{inList, transition, from}, weight, at); to != petri.Nowhere {
		b.add(listEntry{outList, transition, to}, weight, at)
	}
}

func (b *ptBuilder) limitAge(index int, ages interval) {
	place := &b.net.Places[index]
	if _, most := b.wholeAges(ages); place.Timed.MaxAge != nil && *place.Timed.MaxAge != most {
		b.report.Errorf(ages.at, "place %s already has the invariant <= %d", source.Show(place.Name), *place.Timed.MaxAge)
	} else if most != petri.Forever {
		place.Timed.MaxAge = &most
	}
}
