package timed

import (
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/system"
)

// FindPump implements system.Growing. A part of a run that adds tokens only hints at growth.
// It proves it if it keeps every token's age too, and adds only where nothing ever looks.
func (s *System) FindPump(start system.State, run []system.Step) *system.Pump {
	const window = 512
	skipped := max(len(run)-window, 0)
	markings := s.lastMarkings(start, run, skipped)
	var hint *system.Pump
	var grown []int
	watched := sync.OnceValue(s.watchedPlaces)
	for to := 1; to < len(markings); to++ {
		for from := to - 1; from >= 0; from-- {
			if grown = s.grown(grown[:0], markings[from], markings[to]); len(grown) == 0 {
				continue
			}
			hint = &system.Pump{From: skipped + from, To: skipped + to, Places: slices.Clone(grown)}
			outside := func(m []ageGroup) []ageGroup {
				return slices.DeleteFunc(slices.Clone(m), func(h ageGroup) bool {
					_, inside := slices.BinarySearch(grown, s.place(h))
					return inside
				})
			}
			hint.Proved = !slices.ContainsFunc(grown, func(place int) bool { return watched()[place] }) &&
				slices.Equal(outside(markings[from]), outside(markings[to]))
			if hint.Proved {
				return hint
			}
		}
	}
	return hint
}

// lastMarkings returns the markings of a run from some step on, without the places that are the same in all. If a step fails, there are none.
func (s *System) lastMarkings(start system.State, run []system.Step, skipped int) [][]ageGroup {
	lists := *s
	lists.cells = nil
	t := lists.newTracker()
	t.moveTo(lists.pack(nil, s.unpack(nil, start)))
	var next system.Successors
	var steps [][]system.Change
	var changed []int
	for i, step := range run {
		if next.Reset(); t.list(system.NoArrival, &next) != nil {
			return nil
		}
		changes := next.Changes(slices.Index(next.Steps, step))
		if t.move(changes); i >= skipped {
			steps, changed = append(steps, slices.Clone(changes)), append(changed, t.changed...)
		}
	}
	slices.Sort(changed)
	changed = slices.Compact(changed)
	markings := make([][]ageGroup, len(steps)+1)
	for i := range slices.Backward(markings) {
		if markings[i] = slices.Clone(t.groupsOf(changed)); i > 0 {
			t.move(steps[i-1])
		}
	}
	return markings
}

// grown appends the places that have gained tokens to an empty list, or none if any has lost some.
func (s *System) grown(places []int, before, after []ageGroup) []int {
	for len(before) > 0 || len(after) > 0 {
		if len(after) == 0 || len(before) > 0 && s.place(before[0]) < s.place(after[0]) {
			return places[:0]
		}
		place, gain := s.place(after[0]), int64(0)
		for ; len(before) > 0 && s.place(before[0]) == place; before = before[1:] {
			gain -= before[0].count
		}
		for ; len(after) > 0 && s.place(after[0]) == place; after = after[1:] {
			gain += after[0].count
		}
		if gain < 0 {
			return places[:0]
		} else if gain > 0 {
			places = append(places, place)
		}
	}
	return places
}

// watchedPlaces marks the places whose tokens can make a difference to some step.
func (s *System) watchedPlaces() []bool {
	watched := make([]bool, len(s.places))
	for p, declared := range s.net.Places {
		watched[p] = declared.Timed.MaxAge != nil || declared.Capacity > 0
	}
	for _, r := range s.rules {
		for _, arc := range slices.Concat(r.In, r.Read, r.Inhibit) {
			watched[arc.Place] = true
		}
		for _, place := range r.Reset {
			watched[place] = true
		}
	}
	return watched
}
