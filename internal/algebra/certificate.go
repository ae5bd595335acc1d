package algebra

import (
	"math"
	"math/big"
	"slices"
)

// confirm checks a certificate exactly and returns the clause that it proves. It is sound for any
// weights: it takes only those of the defined variables, and derives the rest of the equation.
func (s *simplex) confirm(weights []float64) (clause, bool) {
	exact, ok := s.integers(weights)
	if !ok {
		return nil, false
	}
	expanded := make([]big.Int, len(exact))
	for v := range exact {
		expanded[v].Set(&exact[v])
	}
	var total, product, small big.Int
	for _, d := range slices.Backward(s.definitions) {
		weight := &expanded[d.variable]
		if weight.Sign() == 0 {
			continue
		}
		if !s.work.spend(100 + 50*len(d.terms)) {
			return nil, false
		}
		for _, t := range d.terms {
			expanded[t.variable].Add(&expanded[t.variable], product.Mul(weight, small.SetInt64(t.factor)))
		}
		total.Add(&total, product.Mul(weight, small.SetInt64(d.constant)))
		weight.SetInt64(0)
	}
	// The variables, weighted by exact less expanded, always add up to total.
	var conflict clause
	for v := range exact {
		weight := exact[v].Sub(&exact[v], &expanded[v])
		if weight.Sign() == 0 {
			continue
		}
		b, missing := s.upper[v], int64(noUpper)
		if weight.Sign() < 0 {
			b, missing = s.lower[v], noLower
		}
		if b.value == missing {
			return nil, false
		}
		total.Sub(&total, product.Mul(weight, small.SetInt64(b.value)))
		if b.reason != always {
			conflict = append(conflict, b.reason.not())
		}
	}
	return conflict, total.Sign() > 0
}

// integers scales the weights of the defined variables to whole numbers. The others get zero.
func (s *simplex) integers(weights []float64) ([]big.Int, bool) {
	s.work.spend(30 * len(weights))
	scale := 1.0
	for _, d := range s.definitions {
		if scale *= denominator(weights[d.variable] * scale); scale > 1e15 {
			return nil, false
		}
	}
	exact := make([]big.Int, len(weights))
	for _, d := range s.definitions {
		weight := math.Round(weights[d.variable] * scale)
		if math.IsNaN(weight) || math.Abs(weight) > largest {
			return nil, false
		}
		exact[d.variable].SetInt64(int64(weight))
	}
	return exact, true
}

// denominator returns that of the first continued fraction that comes close to x.
func denominator(x float64) float64 {
	previous, current := 0.0, 1.0
	for rest := x; current < 1e9 && math.Abs(x*current-math.Round(x*current)) > tolerance; {
		rest = 1 / (rest - math.Floor(rest))
		previous, current = current, math.Floor(rest)*current+previous
	}
	return current
}
