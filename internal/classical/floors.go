package classical

import (
	"context"
	"slices"
	"sort"
	"sync"

	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Of returns a net without guards that is bisimilar to net, and notes on which theorems gave it.
func Of(ctx context.Context, net *petri.Net) (translated *petri.Net, notes []string, err error) {
	seen := sync.OnceValue(func() map[Direction]int64 { return floorsBySearch(ctx, net) })
	return Translate(net, func(d Direction) (int64, bool) {
		// A sum that only grows stops being counted at its largest bound.
		cell := net.History.Cells[d.Cell]
		if floors := seen(); floors != nil && (!cell.Monotone || -floors[d] < cell.Largest) {
			return floors[d], true
		}
		return floorByAlgebra(ctx, net, Weights(net.History, d))
	})
}

const distanceStates = 1_000_000

// floorsBySearch gives the exact synchronic distances, or nil if the net has too many states.
func floorsBySearch(ctx context.Context, net *petri.Net) map[Direction]int64 {
	floors := map[Direction]int64{}
	watch := func(sys system.System) system.Predicate {
		probes := make([]system.Probe, len(net.History.Cells))
		for cell := range probes {
			probes[cell] = sys.Probe(petri.Quantity{Kind: petri.MonitorCell, Place: cell})
		}
		return func(s system.State, _ *system.Successors) (bool, error) {
			for cell, probe := range probes {
				value := probe(s)
				for _, sign := range []int64{1, -1} {
					d := Direction{Cell: cell, Sign: sign}
					floors[d] = min(floors[d], sign*value)
				}
			}
			return false, nil
		}
	}
	sys, err := rules.New(net, petri.Forward)
	if err != nil {
		return nil
	}
	out, err := search.Search(ctx, sys, search.Query{Goals: []system.Goal{watch}}, search.Options{Workers: 1, MaxStates: distanceStates})
	if err != nil || !out.Complete {
		return nil
	}
	return floors
}

// floorByAlgebra counts gains and losses in two more places of the net without its guards,
// and looks for the least lead of the losses that the state equation rules out.
func floorByAlgebra(ctx context.Context, net *petri.Net, weights []int64) (floor int64, known bool) {
	counting := petri.Net{Class: petri.PlaceTransition, Strategy: petri.Forward, Places: append(slices.Clone(net.Places), petri.Place{}, petri.Place{})}
	gains, losses := len(net.Places), len(net.Places)+1
	for i, t := range net.Transitions {
		if weights[i] > 0 {
			t.Out = append(slices.Clone(t.Out), petri.Arc{Place: gains, Weight: weights[i]})
		} else if weights[i] < 0 {
			t.Out = append(slices.Clone(t.Out), petri.Arc{Place: losses, Weight: -weights[i]})
		}
		counting.Transitions = append(counting.Transitions, t)
	}
	sys, err := rules.New(&counting, petri.Forward)
	if err != nil {
		return 0, false
	}
	vectors := sys.(system.Vectorial).Vectors()
	ruledOut := func(lead int) bool {
		_, proved := algebra.Unreachable(ctx, vectors, formula.Make(formula.Greater, formula.Tokens(losses), formula.Make(formula.Add, formula.Tokens(gains), formula.Constant(int64(lead)))))
		return proved
	}
	const farthest = 1 << 20
	if !ruledOut(farthest) {
		return 0, false
	}
	return -int64(sort.Search(farthest, ruledOut)), true
}
