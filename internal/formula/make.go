package formula

import "github.com/rpncheck/rpncheck/internal/petri"

// Make returns a formula with this operator at its root.
func Make(op Op, args ...*Formula) *Formula { return &Formula{Op: op, Args: args} }

// Constant returns a number.
func Constant(n int64) *Formula { return &Formula{Op: Number, Value: n} }

// Of returns the value of a quantity.
func Of(q petri.Quantity) *Formula { return &Formula{Op: Measure, Quantity: q} }

// CanFire says that a transition is enabled.
func CanFire(t int) *Formula { return &Formula{Op: Enabled, Transition: t} }

// AnyCanFire says that at least one of the transitions is enabled.
func AnyCanFire(transitions []int) *Formula {
	switch len(transitions) {
	case 0:
		return Make(False)
	case 1:
		return CanFire(transitions[0])
	}
	some := Make(Or)
	for _, t := range transitions {
		some.Args = append(some.Args, CanFire(t))
	}
	return some
}

// Tokens returns the number of tokens in some places together.
func Tokens(places ...int) *Formula {
	sum := Make(Add)
	for _, place := range places {
		sum.Args = append(sum.Args, Of(petri.Quantity{Kind: petri.TokenCount, Place: place}))
	}
	if len(places) == 1 {
		return sum.Args[0]
	}
	return sum
}
