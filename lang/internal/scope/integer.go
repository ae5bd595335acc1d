package scope

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/syntax"
)

// IsFunction reports whether e calls one of the functions that a whole-number expression may have.
func IsFunction(e *syntax.Expr) bool {
	return e.Kind == syntax.Call && (e.Text == "min" || e.Text == "max" || e.Text == "abs")
}

// Integer evaluates a whole-number expression.
func (s *Scope) Integer(e *syntax.Expr) (int64, bool) {
	switch isOperator := e.Kind == syntax.Operator; {
	case e.Kind == syntax.Number:
		return e.Value, true
	case e.Kind == syntax.Identifier && len(e.Args) == 0:
		return s.variable(e.Text, e.At)
	case IsFunction(e):
		return s.function(e)
	case isOperator && slices.Contains([]string{"+", "-", "*", "/", "%", "^"}, e.Text):
		if len(e.Args) > 1 {
			return s.fold(e)
		}
		if operand, ok := s.Integer(e.Args[0]); ok {
			return s.apply(e, 0, operand)
		}
	case isOperator && e.Text == "if":
		if truth, ok := s.Truth(e.Args[0]); ok && truth {
			return s.Integer(e.Args[1])
		} else if ok {
			return s.Integer(e.Args[2])
		}
	case e.IsRange():
		s.Report.Errorf(e.At, "a range stands for a list of names, and only one name may stand here").Hintf("use a loop: for i in 1..N { ... }")
	default:
		s.Report.Errorf(e.At, "expected a whole number here").Hintf("use numbers, constants, loop variables, + - * / %% ^, min, max and abs")
	}
	return 0, false
}

func (s *Scope) function(call *syntax.Expr) (int64, bool) {
	switch {
	case call.Text != "abs" && len(call.Args) >= 2:
		return s.fold(call)
	case call.Text != "abs":
		s.Report.Errorf(call.At, "%s takes two or more numbers", call.Text).Hintf("the form is: %s(N, 3)", call.Text)
	case len(call.Args) != 1:
		s.Report.Errorf(call.At, "abs takes one number").Hintf("the form is: abs(i - j)")
	default:
		value, ok := s.Integer(call.Args[0])
		if ok && value == math.MinInt64 {
			return s.overflow(call)
		}
		return max(value, -value), ok
	}
	return 0, false
}

// fold applies the operator of e to its operands, from the left.
func (s *Scope) fold(e *syntax.Expr) (int64, bool) {
	result, ok := s.Integer(e.Args[0])
	for _, arg := range e.Args[1:] {
		operand, known := s.Integer(arg)
		if ok = ok && known; ok {
			result, ok = s.apply(e, result, operand)
		}
	}
	return result, ok
}

func (s *Scope) apply(operator *syntax.Expr, a, b int64) (result int64, ok bool) {
	switch symbol := operator.Text; {
	case symbol == "min":
		return min(a, b), true
	case symbol == "max":
		return max(a, b), true
	case symbol == "+":
		result = a + b
		ok = (result > a) == (b > 0)
	case symbol == "-":
		result = a - b
		ok = (result < a) == (b > 0)
	case symbol == "*":
		result, ok = multiply(a, b)
	case symbol == "^" && b < 0:
		s.Report.Errorf(operator.At, "the exponent is %d, and it cannot be negative%s", b, s.Round()).Hintf("these are whole numbers; divide with /")
		return 0, false
	case symbol == "^":
		result, ok = raise(a, b)
	case b == 0:
		s.Report.Errorf(operator.At, "division by zero%s", s.Round())
		return 0, false
	case symbol == "/":
		result, ok = a/b, a != math.MinInt64 || b != -1
	default:
		result, ok = a%b, true
	}
	if !ok {
		return s.overflow(operator)
	}
	return result, true
}

func (s *Scope) overflow(operator *syntax.Expr) (int64, bool) {
	s.Report.Errorf(operator.At, "the result does not fit in 64 bits%s", s.Round())
	return 0, false
}

func multiply(a, b int64) (product int64, ok bool) {
	return a * b, a == 0 || a*b/a == b && (a != -1 || b != math.MinInt64)
}

func raise(base, exponent int64) (result int64, ok bool) {
	// Only 0, 1 and -1 get past 64 factors, and for them just the parity of the rest matters.
	result, ok = 1, true
	for range min(exponent, 64+exponent%2) {
		if result, ok = multiply(result, base); !ok {
			break
		}
	}
	return result, ok
}
