package search

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Count builds the space of sys, which a store knows by this name, and counts it. It shows every
// state, but not its steps, to the watchers, which are goals that are never met.
func Count(ctx context.Context, sys system.System, space string, opts Options, watchers ...system.Goal) (Outcome, error) {
	return Within(ctx, sys, Query{Goals: watchers, Space: space, GoalsIgnoreSteps: true, StopIfUnbounded: true, countMarkings: true}, opts)
}

func countNet(ctx context.Context, net *petri.Net, opts Options, watcher system.Goal) (Outcome, error) {
	sys, err := rules.New(net, opts.Strategy)
	if err != nil {
		return Outcome{}, err
	}
	out, err := Count(ctx, sys, WholeSpace, opts, watcher)
	return out, play.SpellError(net, err)
}

// Extremes are the most tokens seen in one place and in one marking.
type Extremes struct {
	InPlace, InMarking int64
}

// Measure is Count for a place/transition net, and finds its extremes as well.
func Measure(ctx context.Context, net *petri.Net, opts Options) (Outcome, Extremes, error) {
	var inPlace, inMarking atomic.Int64
	out, err := countNet(ctx, net, opts, func(sys system.System) system.Predicate {
		vectorial, ok := sys.(system.Vectorial)
		if !ok {
			return func(system.State, *system.Successors) (bool, error) {
				return false, errors.New("only the tokens of place/transition nets can be weighed")
			}
		}
		weigh := vectorial.ProbeExtremes()
		return func(s system.State, _ *system.Successors) (bool, error) {
			most, sum := weigh(s)
			if sum == math.MaxInt64 {
				return false, errors.New("a marking holds 2^63-1 tokens or more in all")
			}
			raise(&inPlace, most)
			raise(&inMarking, sum)
			return false, nil
		}
	})
	return out, Extremes{inPlace.Load(), inMarking.Load()}, err
}

func raise(record *atomic.Int64, value int64) {
	for old := record.Load(); value > old && !record.CompareAndSwap(old, value); {
		old = record.Load()
	}
}

// MarkedPlaces lists the places that hold tokens in each state, in breadth-first order, and the limit that stopped it, if any.
func MarkedPlaces(ctx context.Context, net *petri.Net, opts Options) (markings [][]string, limit string, err error) {
	opts.Workers = 1
	out, err := countNet(ctx, net, opts, func(sys system.System) system.Predicate {
		probes := make([]system.Probe, len(net.Places))
		for place := range probes {
			probes[place] = sys.Probe(petri.Quantity{Kind: petri.TokenCount, Place: place})
		}
		return func(s system.State, _ *system.Successors) (bool, error) {
			var marked []string
			for place, probe := range probes {
				if probe(s) > 0 {
					marked = append(marked, net.Places[place].Name)
				}
			}
			markings = append(markings, marked)
			return false, nil
		}
	})
	return markings, out.Limit, err
}
