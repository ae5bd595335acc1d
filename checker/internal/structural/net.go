package structural

import (
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A shrunk net comes with the formula to look for in it.
type shrunk struct {
	*petri.Net
	Target *formula.Formula

	original system.Vectors
	keeps    preserved
	origins  [][]int
	rules    []system.Rule
}

// preserved says what the smaller net has in common with the original.
type preserved int

const (
	// reachability is of the counts that a formula reads.
	reachability preserved = iota
	deadlocks
	// liveness says that the original is live if the smaller net is.
	liveness
	// possibilities are what EF, AG and E[f U g] speak of, at any depth.
	possibilities
	// branches are all of CTL, and runs all of LTL, but for the operators of the next state. steps are all of both.
	branches
	runs
	steps
)

// A transition stands for a sequence of the original's.
type transition struct {
	system.Rule
	origin []int
	gone   bool
	// number is its position as of the last index, and touched remembers places.
	number  int
	touched []int
}

type reducer struct {
	initial     []int64
	transitions []*transition
	visible     []bool
	keeps       preserved
	// touching has the transitions with a need or an effect on each place, as of the last index.
	touching [][]*transition
	// changed is of this round, and stale since the last index.
	changed, stale bool
}

// shrink returns nil if no rule applies, or ctx ends.
func shrink(ctx context.Context, v system.Vectors, target *formula.Formula, keeps preserved) *shrunk {
	r := &reducer{initial: v.Initial, visible: make([]bool, len(v.Initial)), keeps: keeps, stale: true}
	if keeps != deadlocks && keeps != liveness {
		if target = eval.OverCounts(v, target, r.visible); target == nil {
			return nil
		}
	}
	for t, rule := range v.Rules {
		r.transitions = append(r.transitions, &transition{Rule: system.Rule{Needs: slices.Clone(rule.Needs), Effects: slices.Clone(rule.Effects)}, origin: []int{t}})
	}
	const patientRounds, mostRounds = 4, 64
	rounds := 0
	for r.changed = true; r.changed && rounds < mostRounds; rounds++ {
		before := len(r.transitions)
		r.changed = false
		for _, rule := range []func(){r.dropDead, r.slice, r.dropImpliedPlaces, r.dropTwinTransitions, r.agglomerate} {
			if timeslice.Poll(ctx) != nil {
				return nil
			}
			if r.stale {
				r.index()
			}
			rule()
		}
		// Each round goes over the whole net, so the last few transitions are not worth it.
		if r.index(); rounds >= patientRounds && 100*(before-len(r.transitions)) < before {
			r.changed = false
		}
	}
	if rounds == 1 {
		return nil
	}
	r.index()
	n := &shrunk{Net: r.build(), Target: target, original: v, keeps: keeps}
	for _, t := range r.transitions {
		n.origins, n.rules = append(n.origins, t.origin), append(n.rules, t.Rule)
	}
	return n
}

func (r *reducer) index() {
	r.transitions = slices.DeleteFunc(r.transitions, func(t *transition) bool { return t.gone })
	if r.stale = false; r.touching == nil {
		r.touching = make([][]*transition, len(r.initial))
	}
	for place := range r.touching {
		r.touching[place] = r.touching[place][:0]
	}
	for i, t := range r.transitions {
		t.number = i
		for _, place := range t.places() {
			r.touching[place] = append(r.touching[place], t)
		}
	}
}

func (t *transition) places() []int {
	if t.touched == nil {
		t.touched = make([]int, 0, len(t.Needs)+len(t.Effects))
		for _, n := range t.Needs {
			t.touched = append(t.touched, n.Place)
		}
		for _, e := range t.Effects {
			t.touched = append(t.touched, e.Place)
		}
		slices.Sort(t.touched)
		t.touched = slices.Compact(t.touched)
	}
	return t.touched
}

func (t *transition) effectOn(place int) system.Effect {
	if i, found := slices.BinarySearchFunc(t.Effects, place, func(e system.Effect, place int) int { return e.Place - place }); found {
		return t.Effects[i]
	}
	return system.Effect{Place: place}
}

func (r *reducer) drop(t *transition) { t.gone, r.changed, r.stale = true, true, true }

func (r *reducer) build() *petri.Net {
	net := &petri.Net{Class: petri.PlaceTransition, Strategy: petri.Forward}
	for place, tokens := range r.initial {
		net.Places = append(net.Places, petri.Place{Name: fmt.Sprint(place), Tokens: tokens})
	}
	for i, t := range r.transitions {
		built := petri.Transition{Name: fmt.Sprint(i)}
		add := func(arcs *[]petri.Arc, place int, weight int64) {
			if weight > 0 {
				*arcs = append(*arcs, petri.Arc{Place: place, Weight: weight})
			}
		}
		for _, n := range t.Needs {
			add(&built.Read, n.Place, n.Least)
			if n.Most < system.Unlimited {
				add(&built.Inhibit, n.Place, n.Most+1)
			}
		}
		for _, e := range t.Effects {
			add(&built.In, e.Place, -e.Add)
			add(&built.Out, e.Place, e.Add)
			if e.Reset {
				built.Reset = append(built.Reset, e.Place)
			}
		}
		net.Transitions = append(net.Transitions, built)
	}
	return net
}
