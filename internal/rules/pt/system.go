package pt

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A System is a place/transition net in one packing.
type System struct {
	*rules
	system.Irreducible
	// fields is empty for a place that never changes.
	fields         []bitfield.Field
	words          int
	start          system.State
	enablingTables enablingTables
	firing         firing
	// waste adds up what restarts have cost since all the fields were last widened.
	waste int64
}

// New returns the system of a net.
func New(net *petri.Net) *System {
	r := compile(net)
	return r.system(r.guessPeaks(), 0)
}

func (r *rules) system(peaks marking, waste int64) *System {
	s := &System{rules: r, waste: waste}
	s.fields, s.words = r.layOut(peaks)
	s.enablingTables, s.firing, s.start = s.newEnablingTables(), s.newFiring(), s.Initial()
	return s
}

// Initial implements system.System.
func (s *System) Initial() system.State {
	state := make(system.State, s.words)
	for p, place := range s.net.Places {
		if s.changing[p] {
			s.fields[p].Set(state, uint64(place.Tokens))
		}
	}
	return state
}

func (s *System) unpack(state system.State) marking {
	m := s.initial()
	for p, field := range s.fields {
		if s.changing[p] {
			m[p] = int64(field.Get(state))
		}
	}
	return m
}

// Probe implements system.System.
func (s *System) Probe(q petri.Quantity) system.Probe {
	return probe(q, s.start, func(place int) system.Probe {
		field, constant := s.fields[place], int64(0)
		if !s.changing[place] {
			constant = s.net.Places[place].Tokens
		}
		return func(state system.State) int64 { return constant + int64(field.Get(state)) }
	})
}

// Each restart counts as between leastWaste and mostWaste states. At tooMuchWaste it is
// cheaper to widen every field than to learn about them one by one.
const leastWaste, mostWaste, tooMuchWaste = 1_000, 20_000, 60_000

// Widen implements system.Growing.
func (s *System) Widen(full system.State, searched int64) (system.System, error) {
	m, peaks := s.unpack(full), make(marking, len(s.fields))
	waste := s.waste + min(max(searched, leastWaste), mostWaste)
	for p, field := range s.fields {
		if peaks[p] = int64(field.Max); waste >= tooMuchWaste {
			peaks[p] = max(peaks[p], min(widened(peaks[p], max(bits.Len64(field.Max)/2, 1)), s.ceilings[p]))
		}
	}
	for t := range s.all {
		if !s.all[t].Enabled(m) {
			continue
		}
		next := slices.Clone(m)
		if err := s.fire(t, next); err != nil {
			return nil, err
		}
		for _, e := range s.all[t].Effects {
			if count := next[e.Place]; count > int64(s.fields[e.Place].Max) {
				peaks[e.Place] = max(peaks[e.Place], min(widened(count, bits.Len64(uint64(count))/2), s.ceilings[e.Place]))
			}
		}
	}
	s.sample(m, peaks)
	return s.system(peaks, waste%tooMuchWaste), nil
}

// Vectors implements system.Vectorial.
func (r *rules) Vectors() system.Vectors { return system.Vectors{Initial: r.initial(), Rules: r.all} }

// VectorsOf returns the rules of a net's arcs as arithmetic, whatever else restricts its steps.
func VectorsOf(net *petri.Net) *system.Vectors { return new(compile(net).Vectors()) }
