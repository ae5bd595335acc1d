package timed

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// FindPump implements system.Growing. A part of a run that adds tokens only hints at growth.
// It proves it if it keeps every token's age too, and adds only where nothing ever looks.
func (s *System) FindPump(start system.State, run []system.Step) *system.Pump {
	const window = 512
	skipped := max(len(run)-window, 0)
	e, state := s.newExpander(), start
	var next system.Successors
	markings := [][]ageGroup{s.unpack(nil, start)}
	for _, step := range run {
		next.Reset()
		if e.Expand(state, &next) != nil {
			return nil
		}
		state = slices.Clone(next.State(slices.Index(next.Steps, step)))
		markings = append(markings, s.unpack(nil, state))
	}
	var hint *system.Pump
	for to := skipped + 1; to < len(markings); to++ {
		for from := to - 1; from >= skipped; from-- {
			grown := s.grown(markings[from], markings[to])
			if len(grown) == 0 {
				continue
			}
			hint = &system.Pump{From: from, To: to, Places: grown}
			outside := func(m []ageGroup) []ageGroup {
				return slices.DeleteFunc(slices.Clone(m), func(h ageGroup) bool { return slices.Contains(grown, s.place(h)) })
			}
			if hint.Proved = slices.Equal(outside(markings[from]), outside(markings[to])) && !slices.ContainsFunc(grown, s.watched); hint.Proved {
				return hint
			}
		}
	}
	return hint
}

// grown lists the places that have gained tokens, or none if any has lost some.
func (s *System) grown(before, after []ageGroup) (places []int) {
	for len(before) > 0 || len(after) > 0 {
		if len(after) == 0 || len(before) > 0 && s.place(before[0]) < s.place(after[0]) {
			return nil
		}
		place, gain := s.place(after[0]), int64(0)
		for ; len(before) > 0 && s.place(before[0]) == place; before = before[1:] {
			gain -= before[0].count
		}
		for ; len(after) > 0 && s.place(after[0]) == place; after = after[1:] {
			gain += after[0].count
		}
		if gain < 0 {
			return nil
		} else if gain > 0 {
			places = append(places, place)
		}
	}
	return places
}

// watched reports whether the tokens in a place can make a difference to any step.
func (s *System) watched(place int) bool {
	declared := s.net.Places[place]
	return declared.Timed.MaxAge != nil || declared.Capacity > 0 || slices.ContainsFunc(s.rules, func(r rule) bool {
		return petri.WeightAt(r.In, place)+petri.WeightAt(r.Read, place)+petri.WeightAt(r.Inhibit, place) > 0 || slices.Contains(r.Reset, place)
	})
}

// Widen implements system.Growing. A state grows by itself here, so nothing ever outgrows the packing.
func (s *System) Widen(system.State, int64) (system.System, error) { return nil, system.ErrOutgrown }
