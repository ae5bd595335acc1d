package algebra

import "math"

// largest limits every computed number, so that adding two cannot wrap.
const largest = 1 << 61

// The bounds of a variable that has none.
const (
	noLower = math.MinInt64
	noUpper = math.MaxInt64
)

type term struct {
	variable int
	factor   int64
}

// A sum has its terms in the order of their variables, and no zero factor.
type sum struct {
	terms    []term
	constant int64
}

func single(variable int) sum { return sum{terms: []term{{variable, 1}}} }

// mix returns a*x + b*y, or false if that may be too large.
func mix(a, x, b, y int64) (int64, bool) {
	return a*x + b*y, math.Abs(float64(a)*float64(x))+math.Abs(float64(b)*float64(y)) < largest
}

// combine returns a*x + b*y, or false if that may be too large.
func combine(a int64, x sum, b int64, y sum) (sum, bool) {
	constant, ok := mix(a, x.constant, b, y.constant)
	terms := make([]term, 0, len(x.terms)+len(y.terms))
	for xs, ys := x.terms, y.terms; ok && len(xs)+len(ys) > 0; {
		var left, right term
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].variable < ys[0].variable:
			left, xs = xs[0], xs[1:]
		case len(xs) == 0 || ys[0].variable < xs[0].variable:
			right, ys = ys[0], ys[1:]
		default:
			left, right, xs, ys = xs[0], ys[0], xs[1:], ys[1:]
		}
		var factor int64
		if factor, ok = mix(a, left.factor, b, right.factor); factor != 0 {
			terms = append(terms, term{max(left.variable, right.variable), factor})
		}
	}
	return sum{terms, constant}, ok
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// divisor returns the greatest common divisor of the factors.
func (s sum) divisor() (d int64) {
	for _, t := range s.terms {
		d = gcd(d, t.factor)
	}
	return d
}

func (s sum) divideFactors(d int64) {
	for i := range s.terms {
		s.terms[i].factor /= d
	}
}

// floorDivide needs a positive divisor.
func floorDivide(a, d int64) int64 {
	if a%d < 0 {
		return a/d - 1
	}
	return a / d
}
