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
	sources []transitionBits
	packing
	initial system.State
}

type place struct {
	// frozen is the age at which tokens stay, and maxAge the invariant, or petri.Forever.
	frozen, maxAge int64
	// neededBy are the transitions that need this place first or last.
	neededBy []transitionBits
	// openings are the lower bounds of the arcs that start here.
	openings []int64
}

// transitionBits are one word of two sets of transitions.
type transitionBits struct {
	word        int32
	first, last uint64
}

func withTransition(sets []transitionBits, t int32, first, last uint64) []transitionBits {
	if len(sets) == 0 || sets[len(sets)-1].word != t/64 {
		sets = append(sets, transitionBits{word: t / 64})
	}
	sets[len(sets)-1].first |= first << (t % 64)
	sets[len(sets)-1].last |= last << (t % 64)
	return sets
}

type rule struct {
	*petri.Transition
	arcs  []petri.TimedArc
	fresh []ageGroup
	// needs are the least counts, with a place for a key.
	needs []ageGroup
	// limited are the places with a capacity that it adds to.
	limited []int
	// emptied marks the places of Reset.
	emptied []bool
	// plain says that only its arcs and needs decide whether it fires; mayRepeat that two choices of tokens may have one result.
	plain, mayRepeat bool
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
	for t := range net.Transitions {
		s.addRule(&net.Transitions[t])
	}
	s.carryFreezingBack()
	oldest := slices.MaxFunc(s.places, func(a, b place) int { return cmp.Compare(a.frozen, b.frozen) }).frozen
	s.ageBits = uint(bits.Len64(uint64(oldest)))
	s.keyBits = s.ageBits + uint(bits.Len(uint(len(s.places))))
	for t := range s.rules {
		r := &s.rules[t]
		for _, arc := range r.Fresh() {
			r.fresh = append(r.fresh, ageGroup{s.key(arc.Place, 0), arc.Weight})
		}
	}
	var start []ageGroup
	for p, declared := range net.Places {
		start = append(start, ageGroup{s.key(p, 0), declared.Tokens})
	}
	s.choosePacking(start)
	return s
}

// choosePacking uses cells where the net starts as a safe one, and they take not much more room than a list.
func (s *System) choosePacking(start []ageGroup) {
	const mostWords = 32
	s.width = len(s.pack(nil, start))
	if s.fitsCells(start) {
		s.cells = newCells(s.places, min(2*s.width+2, mostWords))
	}
	if s.cells != nil {
		s.width = len(s.cells.marks)
		for t := range s.rules {
			s.safeRules = append(s.safeRules, s.newSafeRule(&s.rules[t]))
		}
	}
	s.initial = s.pack(nil, start)
}

func (s *System) addRule(t *petri.Transition) {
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
	for _, arc := range t.Out {
		if s.net.Places[arc.Place].Capacity > 0 {
			r.limited = append(r.limited, arc.Place)
		}
	}
	for _, place := range t.Reset {
		r.emptied = append(r.emptied, make([]bool, max(place+1-len(r.emptied), 0))...)
		r.emptied[place] = true
	}
	for _, arc := range slices.Concat(t.In, t.Read) {
		r.needs = append(r.needs, ageGroup{uint64(arc.Place), arc.Weight})
	}
	r.plain = len(t.Inhibit)+len(r.limited) == 0
	if index := int32(len(s.rules)); len(r.needs) == 0 {
		s.sources = withTransition(s.sources, index, 1, 1)
	} else {
		first, last := &s.places[r.needs[0].key], &s.places[r.needs[len(r.needs)-1].key]
		first.neededBy = withTransition(first.neededBy, index, 1, 0)
		last.neededBy = withTransition(last.neededBy, index, 0, 1)
	}
	s.rules = append(s.rules, r)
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
	for to := range s.places {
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
