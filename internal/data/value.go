// Package data holds the values on tokens and the typed expressions of conditions.
package data

import (
	"fmt"
	"strconv"
	"strings"
)

// A Scalar is a kind of single value. Each kind of number converts to the later ones.
type Scalar int

// The scalars.
const (
	None Scalar = iota
	Truth
	Int
	Real
	Complex
)

var scalarNames = []string{"no data", "truth value", "int", "real", "complex"}

func (s Scalar) String() string { return scalarNames[s] }

// A Shape is a type of value: a scalar, a vector of Length of them, or a square matrix.
type Shape struct {
	Scalar Scalar
	Length int
	Square bool
}

// MaxLength limits vectors and the sides of matrices.
const MaxLength = 256

func (s Shape) size() int {
	if s.Square {
		return s.Length * s.Length
	}
	return max(s.Length, 1)
}

// Numeric reports whether s is made of numbers.
func (s Shape) Numeric() bool { return s.Scalar >= Int }

// Of returns s with another scalar.
func (s Shape) Of(scalar Scalar) Shape { return Shape{scalar, s.Length, s.Square} }

func (s Shape) String() string {
	switch {
	case s.Square:
		return fmt.Sprintf("%s matrix of side %d", s.Scalar, s.Length)
	case s.Length > 0:
		return fmt.Sprintf("%s[%d]", s.Scalar, s.Length)
	}
	return s.Scalar.String()
}

// A Value has Ints if it is made of truths or whole numbers, and otherwise Numbers.
type Value struct {
	Ints    []int64
	Numbers []complex128
}

// Zero returns the value of a shape that is all zeros.
func Zero(s Shape) Value {
	if s.Scalar <= Int {
		return Value{Ints: make([]int64, s.size())}
	}
	return Value{Numbers: make([]complex128, s.size())}
}

// Spell writes a scalar or vector so that it reads back exactly.
func (v Value) Spell(s Shape) string {
	parts := make([]string, s.size())
	for i := range parts {
		switch s.Scalar {
		case Truth:
			parts[i] = strconv.FormatBool(v.Ints[i] != 0)
		case Int:
			// The least int has no literal.
			parts[i] = strings.Replace(strconv.FormatInt(v.Ints[i], 10), "-9223372036854775808", "-9223372036854775807 - 1", 1)
		case Real:
			parts[i] = spellReal(real(v.Numbers[i]))
		default:
			parts[i] = strings.Replace(spellReal(real(v.Numbers[i]))+" + "+spellReal(imag(v.Numbers[i]))+"i", "+ -", "- ", 1)
		}
	}
	if s.Length == 0 {
		return parts[0]
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func spellReal(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}
