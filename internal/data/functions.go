package data

import (
	"fmt"
	"math"
	"math/cmplx"
)

// Functions are the built-in functions.
var Functions = byName(
	&Function{"abs", "a number or a vector", 1, Int, func(args []Shape) (Shape, bool) {
		if args[0] == (Shape{Scalar: Int}) {
			return args[0], true
		}
		return Shape{Scalar: Real}, !args[0].Square
	}, absolute},
	extreme("min", -1), extreme("max", 1),
	onReal("sqrt", math.Sqrt), onReal("exp", math.Exp), onReal("log", math.Log), onReal("log2", math.Log2),
	elementwise("re", Real, func(n complex128) complex128 { return complex(real(n), 0) }),
	elementwise("im", Real, func(n complex128) complex128 { return complex(imag(n), 0) }),
	elementwise("conj", Complex, cmplx.Conj),
	&Function{"dot", "two vectors of one length", 2, Real, func(args []Shape) (Shape, bool) {
		return Shape{Scalar: args[0].Scalar}, twoVectors(args)
	}, func(result Value, args []Value) error {
		result.Numbers[0] = 0
		for i, n := range args[0].Numbers {
			result.Numbers[0] += n * cmplx.Conj(args[1].Numbers[i])
		}
		return nil
	}},
	&Function{"outer", "two vectors of one length", 2, Real, func(args []Shape) (Shape, bool) {
		return Shape{args[0].Scalar, args[0].Length, true}, twoVectors(args)
	}, func(result Value, args []Value) error {
		side := len(args[0].Numbers)
		for i := range result.Numbers {
			result.Numbers[i] = args[0].Numbers[i/side] * cmplx.Conj(args[1].Numbers[i%side])
		}
		return nil
	}},
	&Function{"diag", "a vector", 1, Real, func(args []Shape) (Shape, bool) {
		return Shape{args[0].Scalar, args[0].Length, true}, twoVectors(args)
	}, func(result Value, args []Value) error {
		for i, n := range args[0].Numbers {
			result.Numbers[i*len(args[0].Numbers)+i] = n
		}
		return nil
	}},
	&Function{"det", "a matrix", 1, Real, func(args []Shape) (Shape, bool) { return Shape{Scalar: args[0].Scalar}, args[0].Square }, determinant},
)

// Component returns the element of a vector at a position that it has.
func Component(vector *Expr, position int) *Expr {
	pick := &Function{Name: fmt.Sprintf("[%d]", position), run: func(result Value, args []Value) error {
		copy(result.Ints, args[0].Ints[min(position, len(args[0].Ints)):])
		copy(result.Numbers, args[0].Numbers[min(position, len(args[0].Numbers)):])
		return nil
	}}
	return &Expr{Op: Apply, Function: pick, Shape: Shape{Scalar: vector.Shape.Scalar}, Args: []*Expr{vector}}
}

func twoVectors(args []Shape) bool {
	return args[0] == args[len(args)-1] && args[0].Length > 0 && !args[0].Square
}

func absolute(result Value, args []Value) (err error) {
	if len(result.Ints) > 0 {
		if result.Ints[0] = args[0].Ints[0]; result.Ints[0] < 0 {
			result.Ints[0], err = subtractInts(0, result.Ints[0])
		}
		return err
	}
	length := 0.0
	for _, n := range args[0].Ints {
		length = math.Hypot(length, float64(n))
	}
	for _, n := range args[0].Numbers {
		length = math.Hypot(length, cmplx.Abs(n))
	}
	result.Numbers[0] = complex(length, 0)
	return nil
}

func extreme(name string, sign int) *Function {
	return &Function{name, "ints or reals", 0, Int, func(args []Shape) (Shape, bool) { return args[0], ordered(args) }, func(result Value, args []Value) error {
		best := args[0]
		for _, arg := range args {
			if compare(arg, best) == sign {
				best = arg
			}
		}
		copy(result.Ints, best.Ints)
		copy(result.Numbers, best.Numbers)
		return nil
	}}
}

func onReal(name string, f func(float64) float64) *Function {
	return &Function{name, "an int or a real", 1, Real, func(args []Shape) (Shape, bool) { return args[0], ordered(args) }, func(result Value, args []Value) error {
		x := real(args[0].Numbers[0])
		y := f(x)
		if math.IsNaN(y) || math.IsInf(y, -1) {
			return fmt.Errorf("%s is not defined for %g", name, x)
		}
		result.Numbers[0] = complex(y, 0)
		return nil
	}}
}

func elementwise(name string, gives Scalar, f func(complex128) complex128) *Function {
	return &Function{name, "a number, vector or matrix", 1, Complex, func(args []Shape) (Shape, bool) { return args[0].Of(gives), true }, func(result Value, args []Value) error {
		for i, n := range args[0].Numbers {
			result.Numbers[i] = f(n)
		}
		return nil
	}}
}

// determinant eliminates with partial pivoting.
func determinant(result Value, args []Value) error {
	var room [64]complex128
	m := append(room[:0], args[0].Numbers...)
	side, product := int(math.Sqrt(float64(len(m)))), complex(1, 0)
	for column := 0; column < side && product != 0; column++ {
		pivot := column
		for row := column + 1; row < side; row++ {
			if cmplx.Abs(m[row*side+column]) > cmplx.Abs(m[pivot*side+column]) {
				pivot = row
			}
		}
		top := m[column*side:][:side]
		if pivot != column {
			for i := range top {
				top[i], m[pivot*side+i] = m[pivot*side+i], top[i]
			}
			product = -product
		}
		product *= top[column]
		for row := column + 1; row < side && product != 0; row++ {
			factor := m[row*side+column] / top[column]
			for i := column; i < side; i++ {
				m[row*side+i] -= factor * top[i]
			}
		}
	}
	result.Numbers[0] = product
	return nil
}
