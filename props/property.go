// Package props turns the text of a property into a tree that is resolved against
// a net. It knows no algorithm.
package props

import "github.com/rpncheck/rpncheck/lang"

// A Property is a question about a whole system.
type Property struct {
	// Name is the name that the model gives the property, or else its text.
	Name string
	Kind Kind
	// Formula is the argument of the kinds that take one.
	Formula *Formula
}

// A Kind says what a Property asks.
type Kind int

// The kinds of property.
const (
	DeadlockFree Kind = iota
	Reachable
	Invariant
)

// A Formula is a well-typed tree over one state. Its depth is bounded, so it is
// safe to recurse on.
type Formula struct {
	Op   Op
	Args []*Formula
	// Value belongs to Number.
	Value int64
	// Quantity belongs to Measure.
	Quantity lang.Quantity
	// Transition belongs to Enabled and Undoable.
	Transition int
}

// An Op is the operator at the root of a Formula.
type Op int

// The operators. And, Or and Add take any number of arguments; Not and Negate
// one; the rest from Implies on take two. Divide and Remainder truncate towards zero.
const (
	False Op = iota
	True
	Number
	Measure
	Enabled
	Undoable
	Deadlock
	Stuck
	Not
	Negate
	And
	Or
	Add
	Implies
	Subtract
	Multiply
	Divide
	Remainder
	Equal
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
)
