package timed

import (
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// slack is the time that the invariants let pass.
func (e *expander) slack() int64 {
	slack := int64(petri.Forever)
	for _, h := range e.marking {
		if most := e.places[e.place(h)].maxAge; most != petri.Forever {
			slack = min(slack, most-e.age(h))
		}
	}
	return slack
}

// older packs the loaded marking as it is some units later.
func (e *expander) older(dst system.State, units int64) system.State {
	next := e.next[:0]
	for _, h := range e.marking {
		h.key += uint64(min(units, e.places[e.place(h)].frozen-e.age(h)))
		next = appendGroup(next, h)
	}
	e.next = next
	return e.pack(dst, next)
}

func (e *expander) pass(units int64) {
	e.packed = e.older(e.packed, units)
	e.load(e.packed)
}

// nextOpening is the time until a token reaches the lower bound of an arc, before which nothing new can fire.
func (e *expander) nextOpening() int64 {
	wait := int64(petri.Forever)
	for _, h := range e.marking {
		for _, opening := range e.places[e.place(h)].openings {
			if opening > e.age(h) {
				wait = min(wait, opening-e.age(h))
			}
		}
	}
	return wait
}

// waitForFiring lets time pass until something can fire, or until it is clear that nothing will.
func (e *expander) waitForFiring() (units int64, fires bool) {
	for {
		// Too many choices to try is no proof that none works.
		if fires, _ = e.fireAll(nil); fires || e.err != nil {
			return units, true
		}
		wait := e.nextOpening()
		if wait == petri.Forever || wait > e.slack() {
			return units, false
		}
		e.pass(wait)
		units += wait
	}
}

// runOn lets time pass from the packed state until something can fire, time stops or every age is frozen.
func (e *expander) runOn() int64 {
	e.load(e.packed)
	units, fires := e.waitForFiring()
	if fires {
		return units
	}
	var rest int64
	for _, h := range e.marking {
		rest = max(rest, e.places[e.place(h)].frozen-e.age(h))
	}
	rest = min(rest, e.slack())
	e.pass(rest)
	return units + rest
}

func (s *System) probeDead() system.Probe {
	expanders := sync.Pool{New: func() any { return s.newExpander() }}
	return func(state system.State) int64 {
		e := expanders.Get().(*expander)
		defer expanders.Put(e)
		e.load(state)
		_, fires := e.waitForFiring()
		return system.Truth(!fires)
	}
}

// wait returns the state so many units later, if they can pass.
func (s *System) wait(state system.State, units uint64) (later system.State, ok bool) {
	e := s.newExpander()
	e.load(state)
	if e.waitAtMost(int64(units)) < int64(units) {
		return nil, false
	}
	return slices.Clone(e.older(nil, 0)), true
}

// waitAtMost stops early where an invariant or an urgent transition stops time.
func (e *expander) waitAtMost(units int64) (passed int64) {
	for passed < units && e.slack() > 0 {
		if _, urgent := e.fireAll(nil); urgent {
			break
		}
		wait := min(units-passed, e.slack(), e.nextOpening())
		e.pass(wait)
		passed += wait
	}
	return passed
}
