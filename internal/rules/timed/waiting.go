package timed

import (
	"sync"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// slack is the time that the invariants let pass.
func (e *expander) slack() int64 {
	slack := int64(petri.Forever)
	for _, h := range e.view.aging() {
		if most := e.places[e.place(h)].maxAge; most != petri.Forever {
			slack = min(slack, most-e.age(h))
		}
	}
	return slack
}

// older returns some groups as they are some units later.
func (e *expander) older(groups []ageGroup, units int64) []ageGroup {
	e.next = e.next[:0]
	for _, h := range groups {
		h.key += uint64(min(units, e.places[e.place(h)].frozen-e.age(h)))
		e.next = appendGroup(e.next, h)
	}
	return e.next
}

func (e *expander) aging() []ageGroup { return e.marking }

func (e *expander) pass(units int64) {
	e.packed = e.pack(e.packed, e.older(e.marking, units))
	e.load(e.packed)
}

// nextOpening is the time until a token reaches the lower bound of an arc, before which nothing new can fire.
func (e *expander) nextOpening() int64 {
	wait := int64(petri.Forever)
	for _, h := range e.view.aging() {
		for _, opening := range e.places[e.place(h)].openings {
			if opening > e.age(h) {
				wait = min(wait, opening-e.age(h))
				break
			}
		}
	}
	return wait
}

// waitForFiring lets time pass until something can fire, or until it is clear that nothing will.
func (e *expander) waitForFiring() (units int64, fires bool) {
	for {
		// Too many choices to try is no proof that none works.
		if fires, _ = e.view.fireAll(nil); fires || e.err != nil {
			return units, true
		}
		wait := e.nextOpening()
		if wait == petri.Forever || wait > e.slack() {
			return units, false
		}
		e.view.pass(wait)
		units += wait
	}
}

// runOn lets time pass until something can fire, time stops or every age is frozen.
func (e *expander) runOn() int64 {
	units, fires := e.waitForFiring()
	if fires {
		return units
	}
	var rest int64
	for _, h := range e.view.aging() {
		rest = max(rest, e.places[e.place(h)].frozen-e.age(h))
	}
	rest = min(rest, e.slack())
	e.view.pass(rest)
	return units + rest
}

func (s *System) probeDead() system.Probe {
	expanders := sync.Pool{New: func() any { return s.newExpander() }}
	return func(state system.State) int64 {
		e := expanders.Get().(*expander)
		defer expanders.Put(e)
		_, fires := e.loaded(state).waitForFiring()
		return system.Truth(!fires)
	}
}

// waitAtMost stops early where an invariant or an urgent transition stops time.
func (e *expander) waitAtMost(units int64) (passed int64) {
	for passed < units && e.slack() > 0 {
		if _, urgent := e.view.fireAll(nil); urgent {
			break
		}
		wait := min(units-passed, e.slack(), e.nextOpening())
		e.view.pass(wait)
		passed += wait
	}
	return passed
}
