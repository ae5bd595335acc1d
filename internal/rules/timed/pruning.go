package timed

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A footprint has a bit for each place that a transition uses, and for each that it changes. Places 64 apart
// share a bit, which can only hide that two transitions are independent.
type footprint struct{ uses, changes uint64 }

func footprintOf(r *rule) (f footprint) {
	for _, place := range r.changes {
		f.changes |= 1 << (place % 64)
	}
	f.uses = f.changes
	for _, arc := range slices.Concat(r.Read, r.Inhibit) {
		f.uses |= 1 << (arc.Place % 64)
	}
	return f
}

// An arrival is the firing that led to a state. The zero value prunes nothing.
type arrival struct {
	footprint
	transition int32
}

func (e *expander) arriveBy(last system.Arrival) {
	e.last = arrival{}
	if t, known := last.Transition(); known {
		e.last = arrival{e.rules[t].footprint, int32(t)}
	}
}

// prunes reports whether a transition could as well have fired before the last one, and comes first in the net.
//
// A firing takes no time, and depends on nothing but the tokens in the places that it uses. So two firings commute
// if neither changes a place that the other uses. Urgency and invariants only stop delays, which are never pruned.
func (a *arrival) prunes(t int32, f footprint) bool {
	return t < a.transition && a.changes&f.uses|a.uses&f.changes == 0
}
