// Package opaque lets the public packages pass the engine's values to each other without promising what is in
// them. A public type such as lang.Net is defined as a Box, so it has none of the methods of one. Only code
// that may import this package can convert it back and open it.
package opaque

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Box hides a value. A public type that is defined as one has no field or method to reach it by.
type Box[T any] struct{ value T }

// The boxes beneath lang.Net, props.Property and props.Expectation.
type (
	Net         = Box[*petri.Net]
	Property    = Box[Resolved[formula.Property]]
	Expectation = Box[Resolved[formula.Expectation]]
)

// Resolved is a value with the net that its indices refer to.
type Resolved[T any] struct {
	Value T
	Net   *petri.Net
}

// Hide boxes a value.
func Hide[T any](value T) Box[T] { return Box[T]{value} }

// Open returns the value in the box.
func (b Box[T]) Open() T { return b.value }

// Boxed is a public property or expectation.
type Boxed[T any] interface{ ~struct{ value Resolved[T] } }

// AreAbout reports whether all were resolved against this net.
func AreAbout[B Boxed[T], T any](net *petri.Net, boxes []B) bool {
	return !slices.ContainsFunc(boxes, func(box B) bool { return Box[Resolved[T]](box).value.Net != net })
}

// Values opens them.
func Values[B Boxed[T], T any](boxes []B) (values []T) {
	for _, box := range boxes {
		values = append(values, Box[Resolved[T]](box).value.Value)
	}
	return values
}
