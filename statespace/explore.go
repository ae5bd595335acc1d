package statespace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/lang"
)

// A Summary counts a state space. An edge is a state with a step enabled in it.
type Summary struct {
	Strategy                lang.Strategy
	States, Edges, Markings int64
	// Complete says that the counts are those of the whole system; if not, Reason says why.
	Complete bool
	Reason   string
	// MaxFires is the bound under which steps were cut, or 0.
	MaxFires int
	// Growth is set if the net has been proved unbounded.
	Growth *Growth
	// MaxTokens is the limit on tokens under which steps were cut, or 0.
	MaxTokens int64
}

// Growth proves a net unbounded: after Steps, the part from Loop on can be repeated
// for ever, and each round adds to Places.
type Growth struct {
	Places []string
	Steps  []string
	Loop   int
}

// Explore builds the state space of a net, with no reduction, and counts it. A context
// that ends makes the summary incomplete; it is not an error.
func Explore(ctx context.Context, net *lang.Net, opts Options) (Summary, error) {
	return explore(ctx, opaque.Net(*net).Open(), search.WholeSpace, opts, rules.New)
}

// ExploreReduced is Explore for the reduced graph of a timed-arc net, in which a delay runs on
// through the states where nothing can fire.
func ExploreReduced(ctx context.Context, net *lang.Net, opts Options) (Summary, error) {
	return explore(ctx, opaque.Net(*net).Open(), search.ReducedSpace, opts, func(net *petri.Net, _ petri.Strategy) (system.System, error) {
		return rules.NewTimed(net, true)
	})
}

func explore(ctx context.Context, net *petri.Net, space string, opts Options, systemOf func(*petri.Net, petri.Strategy) (system.System, error)) (Summary, error) {
	strategy, err := rules.Resolve(net, opts.Strategy)
	if err != nil {
		return Summary{}, err
	}
	sys, err := systemOf(net, strategy)
	if err != nil {
		return Summary{}, err
	}
	out, err := search.Count(ctx, net, sys, space, opts)
	if err != nil {
		return Summary{}, play.SpellError(net, err)
	}
	summary := Summary{strategy, out.States, out.Edges, out.Markings, out.Complete, out.Limit, out.MaxFires, nil, out.MaxTokens}
	if summary.Growth, err = growthOf(net, out); summary.Growth != nil {
		summary.Reason += "; there is no end to the tokens in " + strings.Join(summary.Growth.Places, ", ")
	}
	return summary, err
}

// growthOf replays the pump of an outcome, if it has a proved one, with a second round.
func growthOf(net *petri.Net, out search.Outcome) (*Growth, error) {
	run, loop, places := out.Pump()
	if run == nil {
		return nil, nil
	}
	player, err := play.NewPlayer(net, petri.Forward)
	if err != nil {
		return nil, err
	}
	for _, step := range slices.Concat(run, run[loop:]) {
		if err := player.Advance(step); err != nil {
			return nil, fmt.Errorf("replaying the run that pumps the net: %w", err)
		}
	}
	stem := play.JoinDelays(run[:loop])
	return &Growth{net.PlaceNames(places), play.StepNames(net, slices.Concat(stem, play.JoinDelays(run[loop:]))), len(stem)}, nil
}
