package pt

import (
	"sync"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A System is a place/transition net in one packing.
type System struct {
	*rules
	system.Irreducible
	layout
	start system.State
	// These are made on first use, since a search needs one or the other.
	flat    func() *flatTables
	placeAt func() []int32
}

// New returns the system of a net.
func New(net *petri.Net) *System {
	r := compile(net)
	return r.system(r.firstPacking())
}

func (r *rules) system(packing system.Packing) *System {
	s := &System{rules: r, layout: newLayout(packing)}
	s.start = s.Initial()
	s.flat = sync.OnceValue(func() *flatTables { return &flatTables{s.newEnablingTables(), s.newFiring()} })
	s.placeAt = sync.OnceValue(s.placesOfBits)
	return s
}

// Initial implements system.System.
func (s *System) Initial() system.State {
	state := make(system.State, s.firstWords)
	for p, place := range s.net.Places {
		if s.changing[p] {
			s.fields[p].Set(state, uint64(place.Tokens))
		}
	}
	return state
}

// count returns the tokens in a place.
func (s *System) count(state system.State, place int) int64 {
	if !s.changing[place] {
		return s.net.Places[place].Tokens
	}
	return s.get(state, place)
}

func (s *System) unpack(state system.State) marking {
	m := make(marking, len(s.fields))
	for p := range m {
		m[p] = s.count(state, p)
	}
	return m
}

// Probe implements system.System.
func (s *System) Probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.AllTokens {
		extremes := s.ProbeExtremes()
		return func(state system.State) int64 {
			_, sum := extremes(state)
			return sum
		}
	}
	return probe(q, s.start, func(place int) system.Probe {
		if field := s.fields[place]; s.changing[place] && s.extensionsOf(place) == nil {
			return func(state system.State) int64 { return int64(field.Get(state)) }
		}
		return func(state system.State) int64 { return s.count(state, place) }
	})
}

// Vectors implements system.Vectorial.
func (r *rules) Vectors() system.Vectors { return system.Vectors{Initial: r.initial(), Rules: r.all} }

// VectorsOf returns the rules of a net's arcs as arithmetic, whatever else restricts its steps.
func VectorsOf(net *petri.Net) *system.Vectors { return new(compile(net).Vectors()) }
