// Package pt holds the rules of place/transition nets.
//
// A state has a bit field per place. The widths are a guess: a step that overflows one
// stops the search, which starts again with wider fields.
package pt

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/lang"
)

const unlimited = math.MaxInt64

// A need is the range of counts in one place that a transition accepts. Every kind of
// arc, and the capacity, come down to this.
type need struct {
	place       int
	least, most int64
}

// An effect adds to a place, or with reset replaces its count.
type effect struct {
	place int
	reset bool
	add   int64
}

type rule struct {
	needs   []need
	effects []effect
}

type rules struct {
	net *lang.Net
	all []rule
	// ceilings has a proved bound for each place, or unlimited.
	ceilings []int64
	// changing marks the places that some transition changes.
	changing []bool
}

func compile(net *lang.Net) *rules {
	r := &rules{net: net, ceilings: make([]int64, len(net.Places)), changing: make([]bool, len(net.Places))}
	for p, place := range net.Places {
		r.ceilings[p] = place.Tokens
	}
	for i := range net.Transitions {
		t := compileRule(net, &net.Transitions[i])
		r.all = append(r.all, t)
		for _, e := range t.effects {
			r.changing[e.place] = true
			r.ceilings[e.place] = max(r.ceilings[e.place], t.leavesAtMost(e))
		}
	}
	return r
}

func compileRule(net *lang.Net, t *lang.Transition) (r rule) {
	type use struct {
		need
		effect
		put int64
	}
	uses := map[int]*use{}
	of := func(place int) *use {
		if uses[place] == nil {
			uses[place] = &use{need: need{place, 0, unlimited}, effect: effect{place: place}}
		}
		return uses[place]
	}
	for _, arc := range t.In {
		u := of(arc.Place)
		u.least, u.add = arc.Weight, -arc.Weight
	}
	for _, arc := range t.Out {
		u := of(arc.Place)
		u.put, u.add = arc.Weight, u.add+arc.Weight
	}
	for _, arc := range t.Read {
		u := of(arc.Place)
		u.least = max(u.least, arc.Weight)
	}
	for _, arc := range t.Inhibit {
		of(arc.Place).most = arc.Weight - 1
	}
	for _, place := range t.Reset {
		u := of(place)
		u.reset, u.add = true, u.put
	}
	for _, place := range slices.Sorted(maps.Keys(uses)) {
		u := uses[place]
		if capacity := net.Places[place].Capacity; capacity > 0 && u.add > capacity {
			u.most = -1
		} else if capacity > 0 && u.add > 0 && !u.reset {
			u.most = min(u.most, capacity-u.add)
		}
		if u.least > 0 || u.most < unlimited {
			r.needs = append(r.needs, u.need)
		}
		if u.reset || u.add != 0 {
			r.effects = append(r.effects, u.effect)
		}
	}
	return r
}

func (r *rule) needOf(place int) need {
	if i, found := slices.BinarySearchFunc(r.needs, place, func(n need, place int) int { return n.place - place }); found {
		return r.needs[i]
	}
	return need{place, 0, unlimited}
}

// leavesAtMost bounds the count that an effect can raise its place to.
func (r *rule) leavesAtMost(e effect) int64 {
	switch most := r.needOf(e.place).most; {
	case most < 0 || e.add <= 0:
		return 0
	case e.reset:
		return e.add
	default:
		return saturatingAdd(most, e.add)
	}
}

func saturatingAdd(a, b int64) int64 { return a + min(b, unlimited-a) }

// A marking has a count for each place.
type marking []int64

func (r *rules) initial() marking {
	m := make(marking, len(r.net.Places))
	for p, place := range r.net.Places {
		m[p] = place.Tokens
	}
	return m
}

func (n need) met(count int64) bool { return n.least <= count && count <= n.most }

func (r *rule) enabled(m marking) bool {
	for _, n := range r.needs {
		if !n.met(m[n.place]) {
			return false
		}
	}
	return true
}

// fire changes m by an enabled transition.
func (r *rules) fire(t int, m marking) error {
	for _, e := range r.all[t].effects {
		if e.reset {
			m[e.place] = 0
		}
		if m[e.place] += e.add; m[e.place] < 0 {
			return fmt.Errorf("firing %s would put more than 2^63-1 tokens in place %s",
				lang.Spell(r.net.Transitions[t].Name), lang.Spell(r.net.Places[e.place].Name))
		}
	}
	return nil
}
