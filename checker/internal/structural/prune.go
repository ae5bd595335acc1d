package structural

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/system"
)

// dropDead removes the transitions with a need that nothing which can fire could ever mend.
func (r *reducer) dropDead() {
	raised, lowered := make([]bool, len(r.initial)), make([]bool, len(r.initial))
	alive := map[*transition]bool{}
	hopeless := func(n system.Need) bool {
		return n.Least > n.Most || n.Least > r.initial[n.Place] && !raised[n.Place] || n.Most < r.initial[n.Place] && !lowered[n.Place]
	}
	for work := slices.Clone(r.transitions); len(work) > 0; work = work[1:] {
		t := work[0]
		if alive[t] || slices.ContainsFunc(t.Needs, hopeless) {
			continue
		}
		alive[t] = true
		for _, e := range t.Effects {
			if raises, lowers := e.Add > 0, e.Add < 0 || e.Reset; raises && !raised[e.Place] || lowers && !lowered[e.Place] {
				raised[e.Place], lowered[e.Place] = raised[e.Place] || raises, lowered[e.Place] || lowers
				work = append(work, r.touching[e.Place]...)
			}
		}
	}
	for _, t := range r.transitions {
		if !alive[t] {
			r.drop(t)
		}
	}
}

// slice keeps the transitions that change what the formula reads, and those that can help one that is kept.
func (r *reducer) slice() {
	if r.deadlock {
		return
	}
	type wish struct {
		place  int
		rising bool
	}
	var work []wish
	wished, kept := map[wish]bool{}, map[*transition]bool{}
	add := func(w wish, matters bool) {
		if matters && !wished[w] {
			wished[w], work = true, append(work, w)
		}
	}
	for place, visible := range r.visible {
		add(wish{place, true}, visible)
		add(wish{place, false}, visible)
	}
	for ; len(work) > 0; work = work[1:] {
		w := work[0]
		for _, t := range r.touching[w.place] {
			if e := t.effectOn(w.place); kept[t] || !e.Reset && (e.Add == 0 || e.Add > 0 != w.rising) {
				continue
			}
			kept[t] = true
			for _, n := range t.Needs {
				add(wish{n.Place, true}, n.Least > 0)
				add(wish{n.Place, false}, n.Most < system.Unlimited)
			}
		}
	}
	for _, t := range r.transitions {
		if !kept[t] {
			r.drop(t)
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
			t.Effects = slices.DeleteFunc(t.Effects, func(e system.Effect) bool { return e.Place == place })
		}
		r.changed = true
	}
}

func (r *reducer) arcsOf(place int) string {
	var text strings.Builder
	for _, t := range r.touching[place] {
		n, e := t.NeedOf(place), t.effectOn(place)
		fmt.Fprintf(&text, "%p %d %d %d %t;", t, n.Least, n.Most, e.Add, e.Reset)
	}
	return text.String()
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
	for _, t := range r.transitions {
		key := fmt.Sprint(t.Rule)
		if seen[key] {
			r.drop(t)
		}
		seen[key] = true
	}
}
