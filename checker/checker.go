// Package checker decides properties of nets. It picks the method, and says holds or
// fails only when that is true of the whole system.
package checker

import (
	"context"
	"fmt"

	"github.com/rpncheck/rpncheck/internal/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

type (
	// Options embed those of package statespace, and add NoReduce, Fastest, Fair and FairForward, which
	// mean what the flags do, and ListAdded for Compare. The zero value gives the defaults.
	Options = checker.Options
	// A Fairness says when a transition must fire forwards in the end.
	Fairness = checker.Fairness
	// A Result has the Verdict on a Property and its Reason, and perhaps a Trace and a Value.
	Result = checker.Result
	// A Trace is a run that has been replayed: its Start, its Moves and, if it is a Lasso, the index of its Loop.
	Trace = checker.Trace
	// A Comparison has the counts and Results under one Strategy. If that Adds a marking to those of
	// the stricter one, Witness leads there.
	Comparison = checker.Comparison
)

// The kinds of fairness: none, to a transition that stays enabled, and to one that is enabled again and again.
const (
	Unfair       = checker.Unfair
	WeaklyFair   = checker.WeaklyFair
	StronglyFair = checker.StronglyFair
)

// Verify returns a result for each property, in order. A context that ends makes the
// open verdicts unknown; it is not an error.
func Verify(ctx context.Context, net *lang.Net, properties []props.Property, opts Options) ([]Result, error) {
	questions, err := about(net, properties)
	if err != nil {
		return nil, err
	}
	return checker.Verify(ctx, opaque.Net(*net).Open(), questions, opts)
}

// Compare explores the net, and verifies the properties, under each strategy, the strictest first.
func Compare(ctx context.Context, net *lang.Net, properties []props.Property, opts Options) ([]Comparison, error) {
	questions, err := about(net, properties)
	if err != nil {
		return nil, err
	}
	return checker.Compare(ctx, opaque.Net(*net).Open(), questions, opts)
}

// about refuses the properties of another net, whose indices would mean something else here.
func about(net *lang.Net, properties []props.Property) (opened []formula.Property, _ error) {
	for _, property := range properties {
		question := opaque.Property(property).Open()
		if question.Net != opaque.Net(*net).Open() {
			return nil, fmt.Errorf("the property %q was not resolved against this net", question.Value.Name)
		}
		opened = append(opened, question.Value)
	}
	return opened, nil
}
