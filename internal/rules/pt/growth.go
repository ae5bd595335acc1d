package pt

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// Every pair of markings is compared within the first allPairs steps of a run, and the
// last marking with all.
const allPairs = 256

// mostTries limits the loops tested for one end, as each costs its length.
const mostTries = 16

// FindPump implements system.Growing. It looks for a marking that strictly covers an
// earlier one, which by Dickson's lemma every long enough run through new markings has.
func (s *System) FindPump(start system.State, run []system.Step) *system.Pump {
	var suspect *system.Pump
	first := s.unpack(start)
	w := &window{first: first, end: slices.Clone(first), m: slices.Clone(first), isTouched: make([]bool, len(first))}
	for i, step := range run {
		if s.fire(int(step.Transition), w.end) != nil {
			break
		}
		for _, e := range s.all[step.Transition].Effects {
			if !w.isTouched[e.Place] {
				w.isTouched[e.Place], w.touched = true, append(w.touched, e.Place)
			}
		}
		if i >= allPairs && i < len(run)-1 {
			continue
		}
		if pump := s.pumpTo(w, run[:i+1]); pump != nil && pump.Proved {
			return pump
		} else if suspect == nil {
			suspect = pump
		}
	}
	return suspect
}

// A window has the markings at the start of a run, at its end and in between. They differ only in the touched places.
type window struct {
	first, end, m marking
	touched       []int
	isTouched     []bool
}

// pumpTo compares the marking at the end of a run with each one before it.
func (s *System) pumpTo(w *window, run []system.Step) (found *system.Pump) {
	m, end := w.m, w.end
	// A place with a ceiling cannot grow for ever, so it must be the same.
	spoils := func(p int) int64 {
		return system.Truth(m[p] > end[p] || m[p] < end[p] && s.ceilings[p] < unlimited)
	}
	var spoiled int64
	for _, p := range w.touched {
		m[p] = w.first[p]
		spoiled += spoils(p)
	}
	for from, tries := 0, 0; from < len(run) && tries < mostTries; from++ {
		if spoiled == 0 && slices.ContainsFunc(w.touched, func(p int) bool { return m[p] != end[p] }) {
			if pump := s.pump(m, end, run, from); found == nil || pump.Proved {
				found = pump
			}
			tries++
		}
		t := int(run[from].Transition)
		for _, e := range s.all[t].Effects {
			spoiled -= spoils(e.Place)
		}
		_ = s.fire(t, m) // FindPump has fired the same run.
		for _, e := range s.all[t].Effects {
			spoiled += spoils(e.Place)
		}
	}
	return found
}

// pump tests run[from:], which leads from before to the larger marking after. It can be
// repeated for ever if no upper limit looks at a place that gains, and a place then
// grows for ever unless the loop resets it.
func (s *System) pump(before, after marking, run []system.Step, from int) *system.Pump {
	pump := &system.Pump{From: from, To: len(run), Proved: true}
	resets := map[int]bool{}
	for _, step := range run[from:] {
		t := &s.all[step.Transition]
		for _, n := range t.Needs {
			pump.Proved = pump.Proved && (n.Most == unlimited || after[n.Place] == before[n.Place])
		}
		for _, e := range t.Effects {
			resets[e.Place] = resets[e.Place] || e.Reset
		}
	}
	var gains []int
	for p := range after {
		if after[p] > before[p] {
			if gains = append(gains, p); !resets[p] {
				pump.Places = append(pump.Places, p)
			}
		}
	}
	if pump.Proved = pump.Proved && len(pump.Places) > 0; !pump.Proved {
		pump.Places = gains
	}
	return pump
}
