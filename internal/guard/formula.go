// Package guard has the logic of guards on histories, after van Hee, Serebrenik, Sidorova and van der
// Aalst, "History-Dependent Petri Nets".
//
// A formula counts the events that satisfy other formulas, and an Evaluator reads it on a whole
// history. A Monitor keeps only as much of a history as some guards can tell apart: weighted sums
// of firing counts, and the states of finite automata that are built as in Büchi's theorem.
package guard

import "slices"

// A Formula speaks of the events of a history. Quantifiers and temporal operators are all written with AtLeast.
type Formula struct {
	Op   Op
	Args []*Formula
	// X and Y are variables, each numbered by the depth at which it is bound.
	X, Y  int
	Label int
	// AtLeast says that the sum of Terms, and CellAtLeast that a Cell, is Bound or more.
	Terms []Term
	Bound int64
	Cell  int
}

// A Term is Factor times the number of events X that satisfy Body.
type Term struct {
	Factor int64
	X      int
	Body   *Formula

	// If the term is narrowed, only events with one of these labels can satisfy Body.
	labels   []int
	narrowed bool
}

// An Op is the operator at the root of a Formula.
type Op int

// The operators. With no arguments, And is true and Or is false. Only monitors have the last two.
const (
	And Op = iota
	Or
	Not
	HasLabel
	SameLabel
	NotAfter
	AtLeast
	CellAtLeast
	CellAccepts
)

// Make applies And, Or or Not.
func Make(op Op, args ...*Formula) *Formula { return &Formula{Op: op, Args: args} }

// Constant is true or false.
func Constant(truth bool) *Formula {
	if truth {
		return Make(And)
	}
	return Make(Or)
}

// Exists binds x.
func Exists(x int, body ...*Formula) *Formula {
	return &Formula{Op: AtLeast, Terms: []Term{{Factor: 1, X: x, Body: Make(And, body...)}}, Bound: 1}
}

// Fired says that a label has occurred so many times or more.
func Fired(label int, times int64) *Formula {
	return &Formula{Op: AtLeast, Terms: []Term{{Factor: 1, Body: &Formula{Op: HasLabel, Label: label}}}, Bound: times}
}

// Ordered says that x is y or before it, or if strict only the latter.
func Ordered(x, y int, strict bool) *Formula {
	f := &Formula{Op: NotAfter, X: x, Y: y}
	if strict {
		return Make(And, f, Make(Not, Ordered(y, x, false)))
	}
	return f
}

func (f *Formula) parts() []*Formula {
	parts := slices.Clone(f.Args)
	for _, term := range f.Terms {
		parts = append(parts, term.Body)
	}
	return parts
}

func (f *Formula) any(test func(*Formula) bool) bool {
	return test(f) || slices.ContainsFunc(f.Args, func(arg *Formula) bool { return arg.any(test) }) ||
		slices.ContainsFunc(f.Terms, func(term Term) bool { return term.Body.any(test) })
}

// free lists the variables that f does not bind, in order.
func (f *Formula) free() (variables []int) {
	switch f.Op {
	case HasLabel:
		variables = []int{f.X}
	case SameLabel, NotAfter:
		variables = []int{f.X, f.Y}
	default:
	}
	for _, arg := range f.Args {
		variables = append(variables, arg.free()...)
	}
	for _, term := range f.Terms {
		variables = append(variables, slices.DeleteFunc(term.Body.free(), func(x int) bool { return x == term.X })...)
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}
