package data

import (
	"cmp"
	"math"
	"slices"
)

// A Function is an operator or a built-in function.
type Function struct {
	Name string
	// Takes describes the arguments, for messages.
	Takes string
	// arity is 0 for any number of arguments.
	arity int
	// least is the kind of number that the arguments are widened to, at least.
	least Scalar
	// shape gives the result for arguments that share one scalar.
	shape func(args []Shape) (result Shape, fits bool)
	run   func(result Value, args []Value) error
}

// Call applies f, or returns nil if the arguments do not fit it.
func (f *Function) Call(args ...*Expr) *Expr {
	if len(args) == 0 || f.arity != 0 && len(args) != f.arity {
		return nil
	}
	scalar := f.least
	for _, arg := range args {
		if arg.Shape.Numeric() != args[0].Shape.Numeric() || !arg.Shape.Numeric() && f.least > Truth {
			return nil
		}
		scalar = max(scalar, arg.Shape.Scalar)
	}
	e := &Expr{Op: Apply, Function: f}
	var shapes []Shape
	for _, arg := range args {
		e.Args, shapes = append(e.Args, Widened(arg, scalar)), append(shapes, arg.Shape.Of(scalar))
	}
	var fits bool
	if e.Shape, fits = f.shape(shapes); !fits {
		return nil
	}
	return e
}

// The operators that have no name in Operators.
var (
	Negate = &Function{"-", "a number, vector or matrix", 1, Int, alike, func(result Value, args []Value) (err error) {
		for i := 0; i < len(result.Ints) && err == nil; i++ {
			result.Ints[i], err = subtractInts(0, args[0].Ints[i])
		}
		for i, n := range args[0].Numbers {
			result.Numbers[i] = -n
		}
		return err
	}}
	Vector = &Function{"[", "up to 256 numbers", 0, Int, func(args []Shape) (Shape, bool) {
		return Shape{Scalar: args[0].Scalar, Length: len(args)}, allScalars(args) && len(args) <= MaxLength
	}, func(result Value, args []Value) error {
		for i, arg := range args {
			copy(result.Ints[min(i, len(result.Ints)):], arg.Ints)
			copy(result.Numbers[min(i, len(result.Numbers)):], arg.Numbers)
		}
		return nil
	}}
)

// Operators are the infix operators, and not.
var Operators = byName(
	&Function{"not", "a truth value", 1, Truth, func(args []Shape) (Shape, bool) { return args[0], args[0].Scalar == Truth },
		func(result Value, args []Value) error { result.Ints[0] = 1 - args[0].Ints[0]; return nil }},
	arithmetic("+", "two numbers, or two vectors or matrices of one size", alike, addInts, func(a, b complex128) complex128 { return a + b }),
	arithmetic("-", "two numbers, or two vectors or matrices of one size", alike, subtractInts, func(a, b complex128) complex128 { return a - b }),
	arithmetic("*", "a number and a number, vector or matrix; for two vectors there are dot and outer", func(args []Shape) (Shape, bool) {
		if args[0].Length == 0 {
			return args[1], true
		}
		return args[0], args[1].Length == 0
	}, multiplyInts, func(a, b complex128) complex128 { return a * b }),
	dividing(arithmetic("/", "a number, vector or matrix and then a number", func(args []Shape) (Shape, bool) { return args[0], args[1].Length == 0 },
		func(a, b int64) (int64, error) { return unless(a == math.MinInt64 && b == -1, a/b) }, func(a, b complex128) complex128 { return a / b })),
	dividing(arithmetic("%", "two ints", func(args []Shape) (Shape, bool) { return args[0], allScalars(args) && args[0].Scalar == Int },
		func(a, b int64) (int64, error) { return a % b, nil }, nil)),
	equality("==", true), equality("!=", false),
	ordering("<", -1, -1), ordering("<=", -1, 0), ordering(">", 1, 1), ordering(">=", 0, 1),
)

func byName(functions ...*Function) map[string]*Function {
	named := map[string]*Function{}
	for _, f := range functions {
		named[f.Name] = f
	}
	return named
}

func alike(args []Shape) (Shape, bool) { return args[0], args[0] == args[len(args)-1] }

func allScalars(args []Shape) bool {
	return !slices.ContainsFunc(args, func(s Shape) bool { return s.Length > 0 })
}

func ordered(args []Shape) bool { return allScalars(args) && args[0].Scalar != Complex }

// arithmetic works element by element; a scalar goes with every element.
func arithmetic(name, takes string, shape func([]Shape) (Shape, bool), onInts func(a, b int64) (int64, error), onNumbers func(a, b complex128) complex128) *Function {
	return &Function{name, takes, 2, Int, shape, func(result Value, args []Value) (err error) {
		a, b := args[0], args[1]
		for i := 0; i < len(result.Ints) && err == nil; i++ {
			result.Ints[i], err = onInts(a.Ints[i%len(a.Ints)], b.Ints[i%len(b.Ints)])
		}
		for i := range result.Numbers {
			result.Numbers[i] = onNumbers(a.Numbers[i%len(a.Numbers)], b.Numbers[i%len(b.Numbers)])
		}
		return err
	}}
}

func dividing(f *Function) *Function {
	run := f.run
	f.run = func(result Value, args []Value) error {
		if slices.Contains(args[1].Ints, 0) || slices.Contains(args[1].Numbers, 0) {
			return errDivision
		}
		return run(result, args)
	}
	return f
}

func equality(name string, want bool) *Function {
	return &Function{name, "two values of one kind and size", 2, Truth,
		func(args []Shape) (Shape, bool) { return Shape{Scalar: Truth}, args[0] == args[1] },
		func(result Value, args []Value) error {
			equal := slices.Equal(args[0].Ints, args[1].Ints) && slices.Equal(args[0].Numbers, args[1].Numbers)
			result.Ints[0] = truth(equal == want)
			return nil
		}}
}

func ordering(name string, least, most int) *Function {
	return &Function{name, "two ints or reals; for a complex number or a vector there is abs", 2, Int,
		func(args []Shape) (Shape, bool) { return Shape{Scalar: Truth}, ordered(args) },
		func(result Value, args []Value) error {
			order := compare(args[0], args[1])
			result.Ints[0] = truth(least <= order && order <= most)
			return nil
		}}
}

func compare(a, b Value) int {
	if len(a.Ints) > 0 {
		return cmp.Compare(a.Ints[0], b.Ints[0])
	}
	return cmp.Compare(real(a.Numbers[0]), real(b.Numbers[0]))
}

func addInts(a, b int64) (int64, error)      { return unless((a+b > a) != (b > 0), a+b) }
func subtractInts(a, b int64) (int64, error) { return unless((a-b < a) != (b > 0), a-b) }
func multiplyInts(a, b int64) (int64, error) {
	return unless(a != 0 && (a*b/a != b || a == -1 && b == math.MinInt64), a*b)
}

func unless(overflow bool, value int64) (int64, error) {
	if overflow {
		return 0, errOverflow
	}
	return value, nil
}
