package search

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Summary counts a state space. An edge is a state with a step enabled in it.
type Summary struct {
	Strategy                petri.Strategy
	States, Edges, Markings int64
	// Complete says that the counts are those of the whole system; if not, Reason says why.
	Complete bool
	Reason   string
	// MaxFires is the bound under which steps were cut, or 0.
	MaxFires int
	// Growth is set if the net has been proved unbounded.
	Growth *Growth
}

// Explore builds the state space of a net, with no reduction, and counts it. A context
// that ends makes the summary incomplete; it is not an error.
func Explore(ctx context.Context, net *petri.Net, opts Options) (Summary, error) {
	return explore(ctx, net, opts)
}

// ExploreReduced is Explore for the reduced graph of a timed net, in which a delay runs on
// through the states where nothing can fire.
func ExploreReduced(ctx context.Context, net *petri.Net, opts Options) (Summary, error) {
	sys, err := rules.NewTimed(net, true)
	if err == nil {
		opts.Strategy, err = rules.Resolve(net, opts.Strategy)
	}
	if err != nil {
		return Summary{}, err
	}
	return summarise(ctx, net, sys, Query{Space: "reduced"}, opts)
}

// explore shows every state, but not its steps, to the watchers, which are goals that are never met.
func explore(ctx context.Context, net *petri.Net, opts Options, watchers ...system.Goal) (Summary, error) {
	strategy, err := rules.Resolve(net, opts.Strategy)
	if err != nil {
		return Summary{}, err
	}
	sys, err := rules.New(net, strategy)
	if err != nil {
		return Summary{}, err
	}
	opts.Strategy = strategy
	return summarise(ctx, net, sys, Query{Goals: watchers, Space: WholeSpace, GoalsIgnoreSteps: true}, opts)
}

func summarise(ctx context.Context, net *petri.Net, sys system.System, q Query, opts Options) (Summary, error) {
	q.countMarkings, q.StopIfUnbounded = true, true
	out, err := SearchWithin(ctx, sys, q, opts)
	if err != nil {
		return Summary{}, play.SpellError(net, err)
	}
	growth, err := out.growth(net)
	if growth != nil {
		out.Limit += "; there is no end to the tokens in " + strings.Join(growth.Places, ", ")
	}
	return Summary{opts.Strategy, out.States, out.Edges, out.markings, out.Complete, out.Limit, out.MaxFires, growth}, err
}

// Extremes are the most tokens seen in one place and in one marking.
type Extremes struct {
	InPlace, InMarking int64
}

// Measure is Explore for a place/transition net, and finds its extremes as well.
func Measure(ctx context.Context, net *petri.Net, opts Options) (Summary, Extremes, error) {
	var inPlace, inMarking atomic.Int64
	summary, err := explore(ctx, net, opts, func(sys system.System) system.Predicate {
		weigher, ok := sys.(system.Vectorial)
		if !ok {
			return func(system.State, *system.Successors) (bool, error) {
				return false, errors.New("only the tokens of place/transition nets can be weighed")
			}
		}
		weigh := weigher.ProbeExtremes()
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
	return summary, Extremes{inPlace.Load(), inMarking.Load()}, err
}

func raise(record *atomic.Int64, value int64) {
	for old := record.Load(); value > old && !record.CompareAndSwap(old, value); {
		old = record.Load()
	}
}

// MarkedPlaces lists the places that hold tokens in each state, in breadth-first order, and the limit that stopped it, if any.
func MarkedPlaces(ctx context.Context, net *petri.Net, opts Options) (markings [][]string, limit string, err error) {
	opts.Workers = 1
	summary, err := explore(ctx, net, opts, func(sys system.System) system.Predicate {
		probes := make([]system.Probe, len(net.Places))
		for place := range probes {
			probes[place] = sys.Probe(petri.Quantity{Kind: petri.TokenCount, Place: place})
		}
		// The search may start again, in another packing.
		markings = nil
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
	return markings, summary.Reason, err
}
