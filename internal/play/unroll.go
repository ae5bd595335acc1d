package play

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An Unrolling is the first states of a system in words, in breadth-first order.
type Unrolling struct {
	States []UnrolledState
	// Overflow is the depth at which there were too many states, or 0.
	Overflow int
}

// An UnrolledState is Open if it has steps that were not followed.
type UnrolledState struct {
	Marking         system.Marking
	Depth           int
	Steps           []system.Step
	Targets         []int
	Open, MeetsGoal bool
}

// Unroll follows runs of up to depth steps, or with 0 of any length, until it has most states. The goal may be nil.
func Unroll(ctx context.Context, net *petri.Net, strategy petri.Strategy, depth, most int, goal system.Goal) (u Unrolling, err error) {
	narrator, err := rules.NewNarrator(net, strategy)
	if err != nil {
		return u, err
	}
	return UnrollSystem(ctx, narrator, depth, most, goal)
}

// UnrollSystem is Unroll for any system that can describe its states.
func UnrollSystem(ctx context.Context, narrator system.Narrator, depth, most int, goal system.Goal) (u Unrolling, err error) {
	var states []system.State
	numbers, expander := map[string]int{}, narrator.NewExpander()
	var meets system.Predicate
	if goal != nil {
		meets = goal(narrator)
	}
	number := func(s system.State, depth int) int {
		key := fmt.Sprint(system.Trim(s, 0))
		if _, known := numbers[key]; !known {
			numbers[key], states = len(states), append(states, slices.Clone(s))
			u.States = append(u.States, UnrolledState{Marking: narrator.Describe(s), Depth: depth, Open: true})
		}
		return numbers[key]
	}
	number(narrator.Initial(), 0)
	for i := 0; i < len(states) && u.Overflow == 0; i++ {
		var next system.Successors
		state := u.States[i]
		if err = cmp.Or(context.Cause(ctx), expander.Expand(states[i], &next)); err == nil && meets != nil {
			state.MeetsGoal, err = meets(states[i], &next)
		}
		if err != nil {
			return u, err
		}
		state.Open = false
		for j, step := range next.Steps {
			if _, known := numbers[fmt.Sprint(system.Trim(next.State(j), 0))]; !known && depth > 0 && state.Depth == depth {
				state.Open = true
			} else {
				state.Steps, state.Targets = append(state.Steps, step), append(state.Targets, number(next.State(j), state.Depth+1))
			}
		}
		if u.States[i] = state; len(states) > most {
			u.Overflow = state.Depth + 1
		}
	}
	return u, nil
}
