package trial

import (
	"context"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

func box(net *petri.Net) *lang.Net { return new(lang.Net(opaque.Hide(net))) }

func boxAll[B opaque.Boxed[T], T any](net *petri.Net, values []T) (boxes []B) {
	for _, value := range values {
		boxes = append(boxes, B(opaque.Hide(opaque.Resolved[T]{Value: value, Net: net})))
	}
	return boxes
}

// Verify is checker.Verify.
func Verify(ctx context.Context, net *petri.Net, properties []formula.Property, opts checker.Options) ([]checker.Result, error) {
	return checker.Verify(ctx, box(net), boxAll[props.Property](net, properties), opts)
}

// Compare is checker.Compare.
func Compare(ctx context.Context, net *petri.Net, properties []formula.Property, opts checker.Options) ([]checker.Comparison, error) {
	return checker.Compare(ctx, box(net), boxAll[props.Property](net, properties), opts)
}

// Test is checker.Test.
func Test(ctx context.Context, net *petri.Net, expectations []formula.Expectation, opts checker.Options) ([]checker.Outcome, error) {
	return checker.Test(ctx, box(net), boxAll[props.Expectation](net, expectations), opts)
}

// A System is a checker.System.
type System struct {
	Net      *petri.Net
	Strategy petri.Strategy
}

// Equiv is checker.Equiv.
func Equiv(ctx context.Context, both [2]System, opts checker.Options) (checker.Equivalence, error) {
	return checker.Equiv(ctx, checker.System{Net: box(both[0].Net), Strategy: both[0].Strategy}, checker.System{Net: box(both[1].Net), Strategy: both[1].Strategy}, opts)
}

// Explore is statespace.Explore.
func Explore(ctx context.Context, net *petri.Net, opts statespace.Options) (statespace.Summary, error) {
	return statespace.Explore(ctx, box(net), opts)
}

// ExploreReduced is statespace.ExploreReduced.
func ExploreReduced(ctx context.Context, net *petri.Net, opts statespace.Options) (statespace.Summary, error) {
	return statespace.ExploreReduced(ctx, box(net), opts)
}
