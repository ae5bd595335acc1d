package structural

import (
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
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
	deadlock bool
	origins  [][]int
}

// A transition stands for a sequence of the original's.
type transition struct {
	system.Rule
	origin []int
	gone   bool
}

type reducer struct {
	initial     []int64
	transitions []*transition
	visible     []bool
	deadlock    bool
	// touching has the transitions with a need or an effect on each place, as of the last index.
	touching [][]*transition
	changed  bool
}

// shrink returns nil if no rule applies, or ctx ends.
func shrink(ctx context.Context, v system.Vectors, target *formula.Formula) *shrunk {
	r := &reducer{initial: v.Initial, visible: make([]bool, len(v.Initial)), deadlock: target.Op == formula.Deadlock || target.Op == formula.Stuck}
	if !r.deadlock {
		if target = r.overCounts(v, target); target == nil {
			return nil
		}
	}
	for t, rule := range v.Rules {
		r.transitions = append(r.transitions, &transition{Rule: system.Rule{Needs: slices.Clone(rule.Needs), Effects: slices.Clone(rule.Effects)}, origin: []int{t}})
	}
	const mostRounds = 64
	rounds := 0
	for r.changed = true; r.changed && rounds < mostRounds; rounds++ {
		r.changed = false
		for _, rule := range []func(){r.dropDead, r.slice, r.dropImpliedPlaces, r.dropTwinTransitions, r.agglomerate} {
			if timeslice.Poll(ctx) != nil {
				return nil
			}
			r.index()
			rule()
		}
	}
	if rounds == 1 {
		return nil
	}
	r.index()
	n := &shrunk{Net: r.build(), Target: target, original: v, deadlock: r.deadlock}
	for _, t := range r.transitions {
		n.origins = append(n.origins, t.origin)
	}
	return n
}

// overCounts rewrites enabled(t) in terms of places, and marks the places that f reads. It
// returns nil for a formula that reads them all.
func (r *reducer) overCounts(v system.Vectors, f *formula.Formula) *formula.Formula {
	switch f.Op {
	case formula.Deadlock, formula.Stuck:
		return nil
	case formula.Measure:
		if f.Quantity.Kind != petri.TokenCount && f.Quantity.Kind != petri.PlaceAtInitial {
			return nil
		}
		r.visible[f.Quantity.Place] = true
	case formula.Enabled:
		all := formula.Make(formula.And)
		for _, n := range v.Rules[f.Transition].Needs {
			r.visible[n.Place] = true
			count := &formula.Formula{Op: formula.Measure, Quantity: petri.Quantity{Kind: petri.TokenCount, Place: n.Place}}
			all.Args = append(all.Args, formula.Make(formula.GreaterOrEqual, count, &formula.Formula{Op: formula.Number, Value: n.Least}))
			if n.Most < system.Unlimited {
				all.Args = append(all.Args, formula.Make(formula.LessOrEqual, count, &formula.Formula{Op: formula.Number, Value: n.Most}))
			}
		}
		return all
	default:
	}
	rewritten := *f
	rewritten.Args = make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		if rewritten.Args[i] = r.overCounts(v, arg); rewritten.Args[i] == nil {
			return nil
		}
	}
	return &rewritten
}

func (r *reducer) index() {
	r.transitions = slices.DeleteFunc(r.transitions, func(t *transition) bool { return t.gone })
	r.touching = make([][]*transition, len(r.initial))
	for _, t := range r.transitions {
		for _, place := range t.places() {
			r.touching[place] = append(r.touching[place], t)
		}
	}
}

func (t *transition) places() (places []int) {
	for _, n := range t.Needs {
		places = append(places, n.Place)
	}
	for _, e := range t.Effects {
		places = append(places, e.Place)
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func (t *transition) effectOn(place int) system.Effect {
	if i := slices.IndexFunc(t.Effects, func(e system.Effect) bool { return e.Place == place }); i >= 0 {
		return t.Effects[i]
	}
	return system.Effect{Place: place}
}

func (r *reducer) drop(t *transition) { t.gone, r.changed = true, true }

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

// longestLifted is the longest run that is worth replaying and showing.
const longestLifted = 1 << 22

// lift turns a run to the target into one of the original net. Towards a deadlock, that ends with
// the steps which the shrunk net put off for ever. It returns nil if the run is too long, or ctx ends.
func (n *shrunk) lift(ctx context.Context, run []system.Step) *question.Run {
	counts, lifted := slices.Clone(n.original.Initial), []system.Step{}
	fire := func(t int) bool {
		lifted = append(lifted, system.Step{Transition: int32(t)})
		for _, e := range n.original.Rules[t].Effects {
			if e.Reset {
				counts[e.Place] = 0
			}
			counts[e.Place] += e.Add
		}
		return len(lifted) <= longestLifted && (len(lifted)%1024 != 0 || timeslice.Poll(ctx) == nil)
	}
	for _, step := range run {
		for _, t := range n.origins[step.Transition] {
			if !fire(t) {
				return nil
			}
		}
	}
	for before := -1; n.deadlock && before < len(lifted); {
		before = len(lifted)
		for t, rule := range n.original.Rules {
			for rule.Enabled(counts) {
				if !fire(t) {
					return nil
				}
			}
		}
	}
	return &question.Run{Steps: lifted}
}
