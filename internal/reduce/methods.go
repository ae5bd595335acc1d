// Package reduce chooses stubborn sets for a formula, and names the ways of answering
// without the whole space.
package reduce

import (
	"context"
	"slices"
)

// A Method is a way of answering without the whole space. Its value is how reports name it.
type Method string

// The methods.
const (
	Stubborn      Method = "stubborn sets"
	Structural    Method = "structural reduction"
	Algebra       Method = "linear algebra"
	Walks         Method = "random walks"
	Symmetry      Method = "symmetry"
	Approximation Method = "over-approximation"
)

type onlyKey struct{}

// Only returns a context under which a check uses just these methods, even on a small
// net, and no plain search. It lets tests hold each against the plain search.
func Only(ctx context.Context, methods ...Method) context.Context {
	return context.WithValue(ctx, onlyKey{}, methods)
}

// Restricted reports whether the context comes from Only.
func Restricted(ctx context.Context) bool { return ctx.Value(onlyKey{}) != nil }

// Allows reports whether a method may be used.
func Allows(ctx context.Context, method Method) bool {
	methods, restricted := ctx.Value(onlyKey{}).([]Method)
	return !restricted || slices.Contains(methods, method)
}
