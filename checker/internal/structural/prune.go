package structural

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// dropDead removes the transitions with a need that nothing which can fire could ever mend.
func (r *reducer) dropDead() {
	rules := make([]system.Rule, len(r.transitions))
	for i, t := range r.transitions {
		rules[i] = t.Rule
	}
	for i, hopeful := range system.NewProspects(rules, len(r.initial)).From(r.initial) {
		if !hopeful && r.keeps != liveness {
			r.drop(r.transitions[i])
		}
	}
}

// dropImpliedPlaces cuts off the places that never block a step: those whose needs are always
// met, constant ones among them, and those that hold at least as much as a place with the same arcs.
func (r *reducer) dropImpliedPlaces() {
	poorest := map[string]int{}
	arcs := make([]string, len(r.initial))
	for place, touching := range r.touching {
		if arcs[place] = r.arcsOf(place); len(touching) > 0 && r.plain(place) {
			if other, known := poorest[arcs[place]]; !known || r.initial[place] < r.initial[other] {
				poorest[arcs[place]] = place
			}
		}
	}
	for place, touching := range r.touching {
		twin, hasTwin := poorest[arcs[place]]
		if r.visible[place] || len(touching) == 0 || !r.neverBlocks(place) && (!hasTwin || twin == place) {
			continue
		}
		for _, t := range touching {
			t.Needs = slices.DeleteFunc(t.Needs, func(n system.Need) bool { return n.Place == place })
			t.Effects, t.touched = slices.DeleteFunc(t.Effects, func(e system.Effect) bool { return e.Place == place }), nil
		}
		r.changed, r.stale = true, true
	}
}

func (r *reducer) arcsOf(place int) string {
	var key []byte
	for _, t := range r.touching[place] {
		key = appendArcs(key, t, place, t.number)
	}
	return string(key)
}

// appendArcs adds to a key the arcs between a transition and a place, under a number.
func appendArcs(key []byte, t *transition, place, number int) []byte {
	n, e := t.NeedOf(place), t.effectOn(place)
	for _, value := range [...]int64{int64(number), n.Least, system.Unlimited - n.Most, e.Add, system.Truth(e.Reset)} {
		key = binary.AppendVarint(key, value)
	}
	return key
}

// plain reports whether more tokens in a place never do harm.
func (r *reducer) plain(place int) bool {
	return !slices.ContainsFunc(r.touching[place], func(t *transition) bool {
		return t.NeedOf(place).Most < system.Unlimited || t.effectOn(place).Reset
	})
}

func (r *reducer) neverBlocks(place int) bool {
	least, most := r.initial[place], r.initial[place]
	for _, t := range r.touching[place] {
		e := t.effectOn(place)
		if e.Add < 0 || e.Reset {
			least = 0
		}
		if e.Add > 0 {
			most = system.Unlimited
		}
	}
	return !slices.ContainsFunc(r.touching[place], func(t *transition) bool { return !t.NeedOf(place).Met(least) || !t.NeedOf(place).Met(most) })
}

func (r *reducer) dropTwinTransitions() {
	seen := map[string]bool{}
	var key []byte
	for _, t := range r.transitions {
		key = key[:0]
		for _, place := range t.places() {
			key = appendArcs(key, t, place, place)
		}
		if seen[string(key)] {
			r.drop(t)
		}
		seen[string(key)] = true
	}
}
