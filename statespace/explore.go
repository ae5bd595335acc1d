package statespace

import (
	"context"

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
}

// Explore builds the state space of a net, with no reduction, and counts it. A context
// that ends makes the summary incomplete; it is not an error.
func Explore(ctx context.Context, net *lang.Net, opts Options) (Summary, error) {
	strategy, err := resolve(net, opts.Strategy)
	if err != nil {
		return Summary{}, err
	}
	sys, err := New(net, strategy)
	if err != nil {
		return Summary{}, err
	}
	out, err := SearchWithin(ctx, sys, Query{countMarkings: true}, opts)
	if err != nil {
		return Summary{}, Spell(net, err)
	}
	return Summary{strategy, out.States, out.Edges, out.markings, out.Complete, out.Limit, out.MaxFires}, nil
}
