// Package pt has the firing rule of place/transition nets, with capacities and with read, inhibitor
// and reset arcs.
//
// A state has a bit field per place. Tables indexed by a few neighbouring fields give the enabled
// transitions, and a firing changes all the fields of a word at once. The widths come from place
// invariants, or else are a guess. A field that overflows gets an extension after all the others, which
// is zero in every state so far, so nothing that is stored has to change.
package pt

import (
	"fmt"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

const unlimited = system.Unlimited

type (
	need   = system.Need
	effect = system.Effect
	rule   = system.Rule
)

type rules struct {
	net *petri.Net
	all []rule
	// ceilings has a proved bound for each place, or unlimited.
	ceilings []int64
	// changing marks the places that some transition changes.
	changing []bool
	// These serve pruning, and are made on first use.
	commutation func() *commutation
	ranks       func() []int32
}

func compile(net *petri.Net) *rules {
	r := &rules{net: net, ceilings: make([]int64, len(net.Places)), changing: make([]bool, len(net.Places))}
	for p, place := range net.Places {
		r.ceilings[p] = place.Tokens
	}
	for i := range net.Transitions {
		t := compileRule(net, &net.Transitions[i])
		r.all = append(r.all, t)
		for _, e := range t.Effects {
			r.changing[e.Place] = true
			r.ceilings[e.Place] = max(r.ceilings[e.Place], leavesAtMost(t, e))
		}
	}
	r.ranks = sync.OnceValue(r.flowRanks)
	r.commutation = sync.OnceValue(r.newCommutation)
	return r
}

func compileRule(net *petri.Net, t *petri.Transition) (r rule) {
	type use struct {
		need
		effect
		put int64
	}
	uses := make([]use, 0, 8)
	for _, arcs := range [...][]petri.Arc{t.In, t.Out, t.Read, t.Inhibit} {
		for _, arc := range arcs {
			uses = append(uses, use{need: need{Place: arc.Place, Most: unlimited}, effect: effect{Place: arc.Place}})
		}
	}
	for _, place := range t.Reset {
		uses = append(uses, use{need: need{Place: place, Most: unlimited}, effect: effect{Place: place}})
	}
	slices.SortFunc(uses, func(a, b use) int { return a.need.Place - b.need.Place })
	uses = slices.Compact(uses)
	of := func(place int) *use {
		i, _ := slices.BinarySearchFunc(uses, place, func(u use, place int) int { return u.need.Place - place })
		return &uses[i]
	}
	for _, arc := range t.In {
		u := of(arc.Place)
		u.Least, u.Add = arc.Weight, -arc.Weight
	}
	for _, arc := range t.Out {
		u := of(arc.Place)
		u.put, u.Add = arc.Weight, u.Add+arc.Weight
	}
	for _, arc := range t.Read {
		u := of(arc.Place)
		u.Least = max(u.Least, arc.Weight)
	}
	for _, arc := range t.Inhibit {
		of(arc.Place).Most = arc.Weight - 1
	}
	for _, place := range t.Reset {
		u := of(place)
		u.Reset, u.Add = true, u.put
	}
	for _, u := range uses {
		if capacity := net.Places[u.need.Place].Capacity; capacity > 0 && u.Add > capacity {
			u.Most = -1
		} else if capacity > 0 && u.Add > 0 && !u.Reset {
			u.Most = min(u.Most, capacity-u.Add)
		}
		if u.Least > 0 || u.Most < unlimited {
			r.Needs = append(r.Needs, u.need)
		}
		if u.Reset || u.Add != 0 {
			r.Effects = append(r.Effects, u.effect)
		}
	}
	return r
}

// leavesAtMost bounds the count that an effect can raise its place to.
func leavesAtMost(r rule, e effect) int64 {
	switch most := r.NeedOf(e.Place).Most; {
	case most < 0 || e.Add <= 0:
		return 0
	case e.Reset:
		return e.Add
	default:
		return saturatingAdd(most, e.Add)
	}
}

func saturatingAdd(a, b int64) int64 { return a + min(b, unlimited-a) }

// A marking has a count for each place.
type marking = []int64

func (r *rules) initial() marking {
	m := make(marking, len(r.net.Places))
	for p, place := range r.net.Places {
		m[p] = place.Tokens
	}
	return m
}

// fire changes m by an enabled transition.
func (r *rules) fire(t int, m marking) error {
	for _, e := range r.all[t].Effects {
		if e.Reset {
			m[e.Place] = 0
		}
		if m[e.Place] += e.Add; m[e.Place] < 0 {
			return fmt.Errorf("firing %s would put %w in place %s",
				petri.Spell(r.net.Transitions[t].Name), system.ErrTooManyTokens, petri.Spell(r.net.Places[e.Place].Name))
		}
	}
	return nil
}
