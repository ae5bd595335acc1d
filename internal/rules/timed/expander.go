package timed

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/system"
)

type expander struct {
	*System
	// view is the expander itself, or the tracker that it is part of.
	view view
	// marking is that of the state, less the tokens chosen so far.
	marking []ageGroup
	// holdings has an entry for each place.
	holdings []holding
	// carried are the chosen tokens of transport arcs, as they will arrive.
	carried     []ageGroup
	added, next []ageGroup
	candidates  candidates
	// emptied marks the places of a reset while it is applied.
	emptied []bool
	packed  system.State
	last    arrival
	// long, once there is one, loads the long states that are asked about outside a search.
	long *tracker

	// out is nil while the only question is whether something can fire.
	out *system.Successors
	// These are about the transition at hand. first is where its steps start in out.
	transition     int32
	first, choices int
	binding        uint64
	fires          bool
	err            error
}

// A view is what a tracker does otherwise than an expander, since it does not go through the whole marking.
type view interface {
	// fireAll adds the firings of the loaded marking to out, which may be nil.
	fireAll(out *system.Successors) (some, urgent bool)
	// addFiring adds a step, unless another of its transition has the same result.
	addFiring(r *rule, step system.Step, added []ageGroup) (isNew bool)
	// aging returns at least the groups whose age is not frozen.
	aging() []ageGroup
	// pass lets time pass in the loaded marking.
	pass(units int64)
}

// A holding is where the groups of a place are in the marking, and their sum.
type holding struct {
	from, to int32
	count    int64
}

// NewExpander implements system.System.
func (s *System) NewExpander() system.Expander { return s.newExpander() }

func (s *System) newExpander() *expander {
	e := &expander{System: s, holdings: make([]holding, len(s.places)), emptied: make([]bool, len(s.places))}
	e.view, e.candidates = e, newCandidates(len(s.rules))
	return e
}

// loaded returns an expander that has loaded s. It is quick for a long state that is much like the one before.
func (e *expander) loaded(s system.State) *expander {
	if len(s) <= shortState {
		e.load(s)
		return e
	}
	if e.long == nil {
		e.long = e.newTracker()
	}
	e.long.moveTo(s)
	return e.long.expander
}

func (e *expander) load(s system.State) {
	for _, h := range e.marking {
		e.holdings[e.place(h)] = holding{}
	}
	e.marking = e.unpack(e.marking[:0], s)
	for i, h := range e.marking {
		held := &e.holdings[e.place(h)]
		if held.count == 0 {
			held.from = int32(i)
		}
		held.to, held.count = int32(i+1), held.count+h.count
	}
}

// Expand implements system.Expander.
func (e *expander) Expand(s system.State, out *system.Successors) error {
	return e.ExpandAfter(s, system.NoArrival, out)
}

// ExpandAfter implements system.Pruner.
func (e *expander) ExpandAfter(s system.State, last system.Arrival, out *system.Successors) error {
	e.arriveBy(last)
	steps, skipped, pruned := len(out.Steps), len(out.Skipped), out.Pruned
	if e.err = nil; !isList(s) && e.expandSafe(s, out) {
		return e.err
	}
	out.Steps, out.Skipped, out.Pruned = out.Steps[:steps], out.Skipped[:skipped], pruned
	e.load(s)
	if _, urgent := e.fireAll(out); urgent || e.err != nil || e.slack() == 0 {
		return e.err
	}
	e.packed = e.pack(e.packed, e.older(e.marking, 1))
	e.addDelay(out)
	return e.err
}

// addDelay adds the step to the packed state, which is one unit later.
func (e *expander) addDelay(out *system.Successors) {
	units := int64(1)
	if e.reduced {
		e.load(e.packed)
		units += e.runOn()
	}
	out.Add(system.Step{Kind: system.Delay, Binding: uint64(units)}, e.packed)
}

func (e *expander) fireAll(out *system.Successors) (some, urgent bool) {
	e.out, e.err = out, nil
	e.findCandidates()
	for _, word := range e.candidates.words {
		for both := e.candidates.in(word); both != 0; both &= both - 1 {
			t := word*64 + int32(bits.TrailingZeros64(both))
			if e.fire(t) {
				some, urgent = true, urgent || e.rules[t].Timed.Urgent
			}
		}
	}
	return some, urgent
}

func (e *expander) fire(t int32) bool {
	r := &e.rules[t]
	for _, need := range r.needs {
		if e.holdings[need.key].count < need.count {
			return false
		}
	}
	if !r.plain && e.obstacle(r).format != "" {
		return false
	}
	if e.transition, e.choices, e.binding, e.fires = t, 0, 0, false; e.out != nil {
		e.first = len(e.out.Steps)
	}
	e.choose(r, 0)
	return e.fires
}

// obstacle returns why the counts forbid a transition whatever the ages, if they do.
func (e *expander) obstacle(r *rule) blocker {
	for _, arc := range r.Read {
		if e.holdings[arc.Place].count < arc.Weight {
			return blocker{"it needs %[2]d in %[1]s", arc.Place, arc.Weight}
		}
	}
	for _, arc := range r.Inhibit {
		if e.holdings[arc.Place].count >= arc.Weight {
			return blocker{"it is inhibited while %s holds %d or more", arc.Place, arc.Weight}
		}
	}
	for _, limit := range r.limits {
		if e.holdings[limit.place].count > limit.most {
			return blocker{"it would leave more in %s than its capacity of %d", limit.place, e.net.Places[limit.place].Capacity}
		}
	}
	return blocker{}
}

// A blocker is a sentence about a place and a number.
type blocker struct {
	format string
	place  int
	number int64
}
