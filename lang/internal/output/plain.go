package output

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// PlainTransitions returns the transitions for a format that has only in and out arcs, and numbers
// of 32 bits. It turns read arcs into loops, and refuses whatever else restricts or changes a firing.
func (t *Text) PlainTransitions() ([]petri.Transition, error) {
	checkSize := func(number int64) {
		if number > math.MaxInt32 {
			t.Warn("some numbers are above 2^31-1, which other tools may misread")
		}
	}
	for _, place := range t.Net.Places {
		if checkSize(place.Tokens); place.Capacity > 0 {
			return nil, fmt.Errorf("place %s has a capacity; use .net, .pnml or .rpn", source.Show(place.Name))
		}
	}
	plain := slices.Clone(t.Net.Transitions)
	for i := range plain {
		transition := &plain[i]
		if err := RefuseResets(*transition); err != nil {
			return nil, err
		}
		if len(transition.Inhibit) > 0 {
			return nil, fmt.Errorf("transition %s has an inhibitor arc; use .net, .pnml or .rpn", source.Show(transition.Name))
		}
		if len(transition.Read) > 0 {
			t.Warn("read arcs are written as loops, which allow the same runs but less concurrency")
			if err := loopReads(transition); err != nil {
				return nil, err
			}
		}
		for _, arc := range slices.Concat(transition.In, transition.Out) {
			checkSize(arc.Weight)
		}
	}
	return plain, nil
}

// RefuseResets is for a format that has no reset arcs.
func RefuseResets(t petri.Transition) error {
	if len(t.Reset) > 0 {
		return fmt.Errorf("transition %s has a reset arc; use .pnml or .rpn", source.Show(t.Name))
	}
	return nil
}

// loopReads takes and returns what a read arc needs beyond the tokens that are taken anyway.
func loopReads(t *petri.Transition) error {
	in, out := Weights(t.In), Weights(t.Out)
	for _, arc := range t.Read {
		extra := max(0, arc.Weight-in[arc.Place])
		if extra > math.MaxInt64-out[arc.Place] {
			return fmt.Errorf("a loop of transition %s would weigh more than 2^63-1", source.Show(t.Name))
		}
		in[arc.Place] += extra
		out[arc.Place] += extra
	}
	t.In, t.Out, t.Read = Arcs(in), Arcs(out), nil
	return nil
}

// Weights returns the weight of the arc at each place.
func Weights(arcs []petri.Arc) map[int]int64 {
	weights := make(map[int]int64, len(arcs))
	for _, arc := range arcs {
		weights[arc.Place] = arc.Weight
	}
	return weights
}

// Arcs returns an arc for each weight above 0, in the order of the places.
func Arcs(weights map[int]int64) (arcs []petri.Arc) {
	for place, weight := range weights {
		if weight > 0 {
			arcs = append(arcs, petri.Arc{Place: place, Weight: weight})
		}
	}
	slices.SortFunc(arcs, func(a, b petri.Arc) int { return a.Place - b.Place })
	return arcs
}

// InitialMarking returns the marked places with their tokens.
func (t *Text) InitialMarking() (marking []petri.Arc) {
	for i, place := range t.Net.Places {
		if place.Tokens > 0 {
			marking = append(marking, petri.Arc{Place: i, Weight: place.Tokens})
		}
	}
	return marking
}

// Names returns the names of the places and of the transitions, for a format that has no second name for them.
func (t *Text) Names() (places, transitions []string) {
	const aliases = "the ids that places and transitions have besides their names"
	for _, place := range t.Net.Places {
		t.Lose(place.Alias != "", aliases)
		places = append(places, place.Name)
	}
	for _, transition := range t.Net.Transitions {
		t.Lose(transition.Alias != "", aliases)
		transitions = append(transitions, transition.Name)
	}
	return places, transitions
}

// Rename gives each name a spelling of its own. Those that legal leaves alone come first, and the
// others get a number where they would clash.
func Rename(names []string, legal func(string) string) []string {
	spelt, taken := make([]string, len(names)), make(map[string]bool, len(names))
	for i, name := range names {
		if legal(name) == name && !taken[name] {
			spelt[i], taken[name] = name, true
		}
	}
	copies := map[string]int{}
	for i, name := range names {
		if spelt[i] != "" {
			continue
		}
		base := legal(name)
		for spelt[i] = base; taken[spelt[i]]; spelt[i] = legal(base + "_" + strconv.Itoa(copies[base]+1)) {
			copies[base]++
		}
		taken[spelt[i]] = true
	}
	return spelt
}
