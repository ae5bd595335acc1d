// Package timed has the firing rule of timed-arc nets in discrete time, after Valero, "Strong
// Behavioral Similarities in Timed-Arc Petri Nets".
//
// A marking is a sorted list of groups, each the tokens of one age in one place. Ages stop growing
// where no arc or invariant tells them apart, so a bounded net has finitely many states. Markings
// with at most one token in a place are packed as a bit field per place instead.
package timed

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/enabling"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A System is a timed-arc net whose ages stop at the point where no arc tells them apart.
type System struct {
	system.Irreducible
	net *petri.Net
	// reduced lets a delay run on until something can fire.
	reduced bool
	places  []place
	rules   []rule
	// safeRules has an entry for each rule, if there are cells.
	safeRules []safeRule
	// sources are the transitions that need nothing.
	sources transitionSets
	// index is built when the first tracker needs it.
	index func() *enabling.Index[test]
	packing
	initial system.State
}

type place struct {
	// frozen is the age at which tokens stay, and maxAge the invariant, or petri.Forever.
	frozen, maxAge int64
	// neededBy are the transitions that need this place first or last.
	neededBy transitionSets
	// openings are the lower bounds of the arcs that start here, in order.
	openings []int64
}

type rule struct {
	*petri.Transition
	arcs  []petri.TimedArc
	fresh []ageGroup
	// needs are the least counts, with a place for a key.
	needs  []ageGroup
	limits []limit
	// changes are the places that it takes from, adds to or empties, in order.
	changes []int
	footprint
	// plain says that only its arcs and needs decide whether it fires; mayRepeat that two choices of tokens may have one result.
	plain, mayRepeat bool
}

// A limit is the most tokens that a place may hold before a firing, if it is to stay within its capacity.
type limit struct {
	place int
	most  int64
}

// New returns the system of a timed-arc or place/transition net.
func New(net *petri.Net, reduced bool) *System {
	s := &System{net: net, reduced: reduced, places: make([]place, len(net.Places))}
	for p, declared := range net.Places {
		s.places[p] = place{frozen: 1, maxAge: petri.Forever}
		if declared.Timed.MaxAge != nil {
			s.places[p].frozen, s.places[p].maxAge = *declared.Timed.MaxAge+1, *declared.Timed.MaxAge
		}
	}
	s.rules = make([]rule, len(net.Transitions))
	for t := range net.Transitions {
		s.rules[t] = s.newRule(&net.Transitions[t])
	}
	for p := range s.places {
		slices.Sort(s.places[p].openings)
		s.places[p].openings = slices.Compact(s.places[p].openings)
	}
	s.indexNeeds()
	s.index = sync.OnceValue(s.newIndex)
	s.carryFreezingBack()
	oldest := slices.MaxFunc(s.places, func(a, b place) int { return cmp.Compare(a.frozen, b.frozen) }).frozen
	s.ageBits = uint(bits.Len64(uint64(oldest)))
	s.keyBits = s.ageBits + uint(bits.Len(uint(len(s.places))))
	for t := range s.rules {
		r := &s.rules[t]
		for _, arc := range r.Fresh() {
			r.fresh = append(r.fresh, ageGroup{s.key(arc.Place, 0), arc.Weight})
		}
		slices.SortFunc(r.fresh, byKey)
	}
	var start []ageGroup
	for p, declared := range net.Places {
		if declared.Tokens > 0 {
			start = append(start, ageGroup{s.key(p, 0), declared.Tokens})
		}
	}
	s.choosePacking(start)
	return s
}

// shortState is the most words for which it is cheap to read a whole state.
const shortState = 32

// choosePacking uses cells where the net starts as a safe one, and they take not much more room than a list.
func (s *System) choosePacking(start []ageGroup) {
	s.width = len(s.pack(nil, start))
	if s.fitsCells(start) {
		s.cells = newCells(s.places, min(2*s.width+2, shortState))
	}
	if s.cells != nil {
		s.width = len(s.cells.marks)
		for t := range s.rules {
			s.safeRules = append(s.safeRules, s.newSafeRule(&s.rules[t]))
		}
	}
	s.initial = s.pack(nil, start)
}

func (s *System) newRule(t *petri.Transition) rule {
	r := rule{Transition: t, arcs: slices.Clone(t.Timed.Arcs), mayRepeat: len(t.Reset) > 0 || len(t.Timed.Arcs) > len(t.In)}
	if s.net.Class != petri.Timed {
		for _, arc := range t.In {
			r.arcs = append(r.arcs, petri.TimedArc{From: arc.Place, To: petri.Nowhere, Weight: arc.Weight, Max: petri.Forever})
		}
	}
	for i := range r.arcs {
		arc := &r.arcs[i]
		from := &s.places[arc.From]
		from.frozen, from.openings = max(from.frozen, arc.Min+1), append(from.openings, arc.Min)
		if arc.To != petri.Nowhere {
			arc.Max, r.mayRepeat = min(arc.Max, s.places[arc.To].maxAge), true
		}
		if arc.Max != petri.Forever {
			from.frozen = max(from.frozen, arc.Max+1)
		}
	}
	r.changes = slices.Clone(t.Reset)
	for _, arc := range slices.Concat(t.In, t.Out) {
		r.changes = append(r.changes, arc.Place)
	}
	slices.Sort(r.changes)
	r.changes = slices.Compact(r.changes)
	for _, arc := range slices.Concat(t.In, t.Read) {
		r.needs = append(r.needs, ageGroup{uint64(arc.Place), arc.Weight})
	}
	r.limits, r.footprint = s.limitsOf(t), footprintOf(&r)
	r.plain = len(t.Inhibit)+len(r.limits) == 0
	return r
}

func (s *System) limitsOf(t *petri.Transition) (limits []limit) {
	if !slices.ContainsFunc(t.Out, func(arc petri.Arc) bool { return s.net.Places[arc.Place].Capacity > 0 }) {
		return nil
	}
	taken := map[int]int64{}
	for _, arc := range t.In {
		taken[arc.Place] = arc.Weight
	}
	for _, place := range t.Reset {
		taken[place] = system.Unlimited
	}
	for _, arc := range t.Out {
		switch capacity := s.net.Places[arc.Place].Capacity; {
		case capacity == 0:
		case arc.Weight > capacity:
			limits = append(limits, limit{arc.Place, -1})
		case arc.Weight > taken[arc.Place]:
			limits = append(limits, limit{arc.Place, capacity - arc.Weight + taken[arc.Place]})
		}
	}
	return limits
}

// carryFreezingBack keeps the ages that a place further along a transport arc tells apart.
func (s *System) carryFreezingBack() {
	feeders := make([][]int, len(s.places))
	for _, r := range s.rules {
		for _, arc := range r.arcs {
			if arc.To != petri.Nowhere && arc.Max == petri.Forever {
				feeders[arc.To] = append(feeders[arc.To], arc.From)
			}
		}
	}
	// Starting with the oldest, no place is raised twice.
	order := make([]int, len(s.places))
	for p := range order {
		order[p] = p
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(s.places[b].frozen, s.places[a].frozen) })
	for _, to := range order {
		for queue := []int{to}; len(queue) > 0; queue = queue[1:] {
			for _, from := range feeders[queue[0]] {
				if frozen := s.places[queue[0]].frozen; s.places[from].frozen < frozen {
					s.places[from].frozen, queue = frozen, append(queue, from)
				}
			}
		}
	}
}

// Initial implements system.System.
func (s *System) Initial() system.State { return slices.Clone(s.initial) }

// Relaxed implements system.Reducible: In and Out are the net without its times.
func (s *System) Relaxed() *system.Vectors { return pt.VectorsOf(s.net) }

// Probe implements system.System.
func (s *System) Probe(q petri.Quantity) system.Probe {
	switch q.Kind {
	case petri.TokenCount:
		return func(state system.State) int64 { return s.countIn(state, q.Place) }
	case petri.AllTokens:
		return s.countAll
	case petri.PlaceAtInitial:
		return func(state system.State) int64 {
			return system.Truth(s.countIn(state, q.Place) == s.net.Places[q.Place].Tokens)
		}
	case petri.AtInitial:
		return func(state system.State) int64 { return system.Truth(system.Equal(state, s.initial)) }
	case petri.Dead:
		return s.probeDead()
	default:
		return nil
	}
}
