package pt

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A tracker finds the enabled transitions of a large net from the places that have changed.
//
// A disabled transition waits on one place whose need is not met, as a clause of a SAT solver watches a literal, and is
// looked at again only when that place changes. So a place that every transition needs does not wake them all each time.
type tracker struct {
	*System
	placeAt []int32
	// awake are the transitions that wait on no place.
	awake bitfield.Set
	// firstWaiting has a transition for each place, and nextWaiting the next one there, or none.
	firstWaiting, nextWaiting []int32
	changes                   []system.Change
}

const none = -1

// NewTracker implements system.Tracked.
func (s *System) NewTracker() system.Tracker {
	k := &tracker{
		System: s, placeAt: s.placeAt(), awake: bitfield.NewSet(len(s.all)),
		firstWaiting: slices.Repeat([]int32{none}, len(s.fields)), nextWaiting: make([]int32, len(s.all)),
	}
	for t := range s.all {
		k.awake.Put(t, true)
	}
	return k
}

func (k *tracker) Track(s system.State, changes []system.Change, last system.Arrival, out *system.Successors) (err error) {
	for _, c := range changes {
		for flip := c.Flip; flip != 0; flip &= flip - 1 {
			place := k.placeAt[64*c.Word+bits.TrailingZeros64(flip)]
			for t := k.firstWaiting[place]; t != none; t = k.nextWaiting[t] {
				k.awake.Put(int(t), true)
			}
			k.firstWaiting[place] = none
		}
	}
	arrival, prunes := last.Transition()
	for t := k.awake.Next(0); t >= 0; t = k.awake.Next(t + 1) {
		step := system.Step{Transition: int32(t)}
		if k.waits(t, s) {
			continue
		} else if prunes && k.yields(t, arrival, s) {
			out.Prune(step)
			continue
		}
		var fits bool
		if k.changes, fits = k.appendChanges(k.changes[:0], s, &k.all[t]); !fits {
			err = system.ErrOutgrown
		}
		out.AddChanged(step, k.changes)
	}
	return err
}

// waits makes a transition wait, if it is disabled.
func (k *tracker) waits(t int, s system.State) bool {
	for _, n := range k.all[t].Needs {
		if !n.Met(k.count(s, n.Place)) {
			k.awake.Put(t, false)
			k.nextWaiting[t], k.firstWaiting[n.Place] = k.firstWaiting[n.Place], int32(t)
			return true
		}
	}
	return false
}
