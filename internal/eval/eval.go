// Package eval compiles state formulas into closures over packed states, so that a search tests a state
// without unpacking it. The system supplies a probe for each quantity, and each operator becomes a closure
// over those of its arguments. Overflow and division by zero are errors that name the property.
package eval

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Errors of arithmetic in a property.
var (
	ErrDivision = errors.New("division by zero")
	ErrOverflow = errors.New("a number does not fit in 64 bits")
	ErrExponent = errors.New("an exponent is negative")
)

// A term is a compiled formula. Truths are 1 and 0.
type term func(s system.State, next *system.Successors) (int64, error)

// Predicate returns the test for states of sys that satisfy f. sys must be able to measure
// every quantity in f.
// Its errors name the property.
func Predicate(sys system.System, f *formula.Formula, property string) system.Predicate {
	t := compile(sys, f)
	return func(s system.State, next *system.Successors) (bool, error) {
		value, err := t(s, next)
		if err != nil {
			return false, fmt.Errorf("property %s: %w", property, err)
		}
		return value != 0, nil
	}
}

// Goal is Predicate for any system.
func Goal(f *formula.Formula, property string) system.Goal {
	return func(sys system.System) system.Predicate { return Predicate(sys, f, property) }
}

// Number returns the value of f in states of sys.
func Number(sys system.System, f *formula.Formula) func(system.State, *system.Successors) (int64, error) {
	return compile(sys, f)
}

func compile(sys system.System, f *formula.Formula) term {
	if quick := shortcut(sys, f); quick != nil {
		return quick
	}
	args := make([]term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = compile(sys, arg)
	}
	if f.Op == formula.Deadlock || f.Op == formula.Stuck {
		if dead := sys.Probe(petri.Quantity{Kind: petri.Dead}); dead != nil {
			return func(s system.State, next *system.Successors) (int64, error) {
				return truth(!next.Has(system.Fire, system.AnyTransition) && dead(s) != 0), nil
			}
		}
	}
	switch f.Op {
	case formula.False:
		return constant(0)
	case formula.True:
		return constant(1)
	case formula.Number:
		return constant(f.Value)
	case formula.Measure:
		probe := sys.Probe(f.Quantity)
		return func(s system.State, _ *system.Successors) (int64, error) { return probe(s), nil }
	case formula.Enabled:
		return hasStep(system.Fire, f)
	case formula.Undoable:
		return hasStep(system.Undo, f)
	case formula.Deadlock:
		return onSteps((*system.Successors).Empty)
	case formula.Stuck:
		return onSteps(func(next *system.Successors) bool { return !next.Has(system.Fire, system.AnyTransition) })
	case formula.Not:
		return not(args[0])
	case formula.And:
		return firstThatIs(0, args)
	case formula.Or:
		return firstThatIs(1, args)
	case formula.Implies:
		return firstThatIs(1, []term{not(args[0]), args[1]})
	case formula.Negate:
		return fold(formula.Subtract, []term{constant(0), args[0]})
	case formula.Abs:
		return absolute(args[0])
	case formula.If:
		return choice(args[0], args[1], args[2])
	default:
		return fold(f.Op, args)
	}
}

func absolute(arg term) term {
	return func(s system.State, next *system.Successors) (int64, error) {
		value, err := arg(s, next)
		if err != nil || value >= 0 {
			return value, err
		}
		return apply(formula.Subtract, 0, value)
	}
}

func choice(test, yes, no term) term {
	return func(s system.State, next *system.Successors) (int64, error) {
		switch holds, err := test(s, next); {
		case err != nil:
			return 0, err
		case holds != 0:
			return yes(s, next)
		}
		return no(s, next)
	}
}

func power(base, exponent int64) (result int64, err error) {
	if exponent < 0 {
		return 0, ErrExponent
	}
	// From here on only the parity counts: any base but -1, 0 and 1 has overflowed.
	result, exponent = 1, min(exponent, 64+exponent%2)
	for ; exponent > 0 && err == nil; exponent-- {
		result, err = apply(formula.Multiply, result, base)
	}
	return result, err
}

func constant(value int64) term {
	return func(system.State, *system.Successors) (int64, error) { return value, nil }
}

func onSteps(test func(*system.Successors) bool) term {
	return func(_ system.State, next *system.Successors) (int64, error) { return truth(test(next)), nil }
}

func hasStep(kind system.StepKind, f *formula.Formula) term {
	if f.Binding == nil {
		return onSteps(func(next *system.Successors) bool { return next.Has(kind, f.Transition) })
	}
	step := system.Step{Transition: int32(f.Transition), Kind: kind, Binding: uint64(f.Value)}
	return onSteps(func(next *system.Successors) bool {
		return slices.Contains(next.Steps, step) || slices.Contains(next.Skipped, step)
	})
}

func not(arg term) term {
	return func(s system.State, next *system.Successors) (int64, error) {
		value, err := arg(s, next)
		return 1 - value, err
	}
}

// firstThatIs stops at the argument that decides, so a guard can keep a later one from dividing by zero.
func firstThatIs(decisive int64, args []term) term {
	return func(s system.State, next *system.Successors) (int64, error) {
		for _, arg := range args {
			if value, err := arg(s, next); err != nil || value == decisive {
				return decisive, err
			}
		}
		return 1 - decisive, nil
	}
}

func fold(op formula.Op, args []term) term {
	if len(args) == 0 {
		return constant(0)
	}
	return func(s system.State, next *system.Successors) (int64, error) {
		left, err := args[0](s, next)
		for i := 1; i < len(args) && err == nil; i++ {
			var right int64
			if right, err = args[i](s, next); err == nil {
				left, err = apply(op, left, right)
			}
		}
		return left, err
	}
}

func apply(op formula.Op, a, b int64) (int64, error) {
	switch op {
	case formula.Add:
		return unless((a+b > a) != (b > 0), a+b)
	case formula.Subtract:
		return unless((a-b < a) != (b > 0), a-b)
	case formula.Multiply:
		return unless(a != 0 && (a*b/a != b || a == -1 && b == math.MinInt64), a*b)
	case formula.Divide, formula.Remainder:
		if b == 0 {
			return 0, ErrDivision
		}
		if op == formula.Remainder {
			return a % b, nil
		}
		return unless(a == math.MinInt64 && b == -1, a/b)
	case formula.Min:
		return min(a, b), nil
	case formula.Max:
		return max(a, b), nil
	case formula.Power:
		return power(a, b)
	default:
		return truth(compare(op, a, b)), nil
	}
}

func compare(op formula.Op, a, b int64) bool {
	switch op {
	case formula.Equal:
		return a == b
	case formula.NotEqual:
		return a != b
	case formula.Less:
		return a < b
	case formula.LessOrEqual:
		return a <= b
	case formula.Greater:
		return a > b
	case formula.GreaterOrEqual:
		return a >= b
	default:
		panic("eval: not a state formula")
	}
}

func unless(overflow bool, value int64) (int64, error) {
	if overflow {
		return 0, ErrOverflow
	}
	return value, nil
}

func truth(fact bool) int64 {
	if fact {
		return 1
	}
	return 0
}
