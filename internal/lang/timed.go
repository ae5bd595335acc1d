package lang

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
)

// Forever is the upper end of an interval that has none.
const Forever = math.MaxInt64

// mostTime is the largest number in an interval or invariant.
const mostTime = 1_000_000_000

// A TimedArc takes Weight tokens with an age from Min to Max. A transport arc carries
// them To a place with their ages; for any other, To is Nowhere.
type TimedArc struct {
	From, To int
	Weight   int64
	// Min is above Max if open bounds leave no whole age.
	Min, Max int64
}

// Scale divides all times of a timed net by their greatest common divisor, and returns that too.
func Scale(net *Net) (scaled *Net, divisor int64) {
	copied := *net
	copied.Places, copied.Transitions = slices.Clone(net.Places), slices.Clone(net.Transitions)
	var times []*int64
	for i := range copied.Places {
		if place := &copied.Places[i]; place.MaxAge != nil {
			place.MaxAge = new(*place.MaxAge)
			times = append(times, place.MaxAge)
		}
	}
	for i := range copied.Transitions {
		t := &copied.Transitions[i]
		t.Timed = slices.Clone(t.Timed)
		for j := range t.Timed {
			if times = append(times, &t.Timed[j].Min); t.Timed[j].Max != Forever {
				times = append(times, &t.Timed[j].Max)
			}
		}
	}
	for _, time := range times {
		for rest := *time; rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	divisor = max(divisor, 1)
	for _, time := range times {
		*time /= divisor
	}
	return &copied, divisor
}

// An interval is as it was written, perhaps with open ends.
type interval struct {
	at                source.Pos
	low, high         int64
	openLow, openHigh bool
}

var anyAge = interval{high: Forever}

// wholeAges returns the first and last whole age of an interval.
func (b *ptBuilder) wholeAges(i interval) (low, high int64) {
	low, high = i.low, i.high
	if i.openLow {
		low++
	}
	if i.openHigh && high != Forever {
		high--
	}
	switch {
	case i.low < 0 || i.high < 0:
		b.report.Errorf(i.at, "an age cannot be negative")
	case i.low > mostTime || i.high > mostTime && i.high != Forever:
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
	arc, t := TimedArc{From: from, To: to, Weight: weight}, &b.net.Transitions[transition]
	arc.Min, arc.Max = b.wholeAges(ages)
	t.Timed = append(t.Timed, arc)
	if b.add(listEntry{inList, transition, from}, weight, at); to != Nowhere {
		b.add(listEntry{outList, transition, to}, weight, at)
	}
}

func (b *ptBuilder) limitAge(index int, ages interval) {
	place := &b.net.Places[index]
	if _, most := b.wholeAges(ages); place.MaxAge != nil && *place.MaxAge != most {
		b.report.Errorf(ages.at, "place %s already has the invariant <= %d", source.Show(place.Name), *place.MaxAge)
	} else if most != Forever {
		place.MaxAge = &most
	}
}

// Fresh returns the out arcs without what transport arcs carry.
func (t *Transition) Fresh() []Arc {
	carried := map[int]int64{}
	for _, arc := range t.Timed {
		carried[arc.To] += arc.Weight
	}
	var fresh []Arc
	for _, arc := range t.Out {
		if arc.Weight -= carried[arc.Place]; arc.Weight > 0 {
			fresh = append(fresh, arc)
		}
	}
	return fresh
}
