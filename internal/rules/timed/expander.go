package timed

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

type expander struct {
	*System
	// marking is that of the state, less the tokens chosen so far.
	marking []ageGroup
	// holdings has an entry for each place.
	holdings []holding
	// carried are the chosen tokens of transport arcs, as they will arrive.
	carried     []ageGroup
	added, next []ageGroup
	// candidates are the transitions whose first and last needed places are marked.
	candidates []struct{ first, last uint64 }
	packed     system.State

	// out is nil while the only question is whether something can fire.
	out *system.Successors
	// These are about the transition at hand. first is where its steps start in out.
	transition     int32
	first, choices int
	fires          bool
	err            error
}

// A holding is where the groups of a place are in the marking, and their sum.
type holding struct {
	from, to int32
	count    int64
}

// NewExpander implements system.System.
func (s *System) NewExpander() system.Expander { return s.newExpander() }

func (s *System) newExpander() *expander {
	return &expander{System: s, holdings: make([]holding, len(s.places)), candidates: make([]struct{ first, last uint64 }, (len(s.rules)+63)/64)}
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

func (e *expander) Expand(s system.State, out *system.Successors) error {
	before := len(out.Steps)
	if e.err = nil; !isList(s) && e.expandSafe(s, out) {
		return e.err
	}
	out.Steps = out.Steps[:before]
	e.load(s)
	if _, urgent := e.fireAll(out); urgent || e.err != nil || e.slack() == 0 {
		return e.err
	}
	e.packed = e.older(e.packed, 1)
	e.addDelay(out)
	return e.err
}

// addDelay adds the step to the packed state, which is one unit later.
func (e *expander) addDelay(out *system.Successors) {
	units := int64(1)
	if e.reduced {
		units += e.runOn()
	}
	out.Add(system.Step{Kind: system.Delay, Binding: uint64(units)}, e.packed)
}

func (e *expander) startCandidates() {
	clear(e.candidates)
	e.addCandidates(e.sources)
}

func (e *expander) addCandidates(sets []transitionBits) {
	for _, w := range sets {
		c := &e.candidates[w.word]
		c.first, c.last = c.first|w.first, c.last|w.last
	}
}

// fireAll adds the firings of the loaded marking to out, which may be nil.
func (e *expander) fireAll(out *system.Successors) (some, urgent bool) {
	e.out, e.err = out, nil
	e.startCandidates()
	for _, h := range e.marking {
		e.addCandidates(e.places[e.place(h)].neededBy)
	}
	for word, c := range e.candidates {
		for both := c.first & c.last; both != 0; both &= both - 1 {
			t := int32(word*64 + bits.TrailingZeros64(both))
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
	if e.transition, e.choices, e.fires = t, 0, false; e.out != nil {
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
	for _, place := range r.limited {
		left := e.holdings[place].count - petri.WeightAt(r.In, place)
		if slices.Contains(r.Reset, place) {
			left = 0
		}
		if capacity := e.net.Places[place].Capacity; petri.WeightAt(r.Out, place) > capacity-left {
			return blocker{"it would leave more in %s than its capacity of %d", place, capacity}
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
