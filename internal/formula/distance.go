package formula

import "github.com/rpncheck/rpncheck/internal/petri"

// A FiringSum is a constant and a weight for the firings of each transition.
type FiringSum struct {
	Constant int64
	Weights  map[int]int64
}

// MostWeight limits the numbers of a FiringSum, so that no run that fits in memory makes it overflow.
const MostWeight = 1_000_000_000

// FiringSumOf reads a number as a FiringSum, if it is one.
func FiringSumOf(f *Formula) (sum FiringSum, ok bool) {
	sum.Weights = map[int]int64{}
	ok = sum.add(f, 1)
	return sum, ok
}

func (s *FiringSum) add(f *Formula, factor int64) bool {
	small := func(n int64) bool { return -MostWeight <= n && n <= MostWeight }
	switch {
	case !small(factor):
		return false
	case f.Op == Number:
		s.Constant += factor * f.Value
		return small(f.Value) && small(s.Constant)
	case f.Op == Measure && f.Quantity.Kind == petri.Fired:
		s.Weights[f.Quantity.Transition] += factor
		return small(s.Weights[f.Quantity.Transition])
	case f.Op == Negate:
		return s.add(f.Args[0], -factor)
	case f.Op == Subtract:
		return s.add(f.Args[0], factor) && s.add(f.Args[1], -factor)
	case f.Op == Multiply:
		for i, arg := range f.Args {
			if NeedsOf(arg).OnlyMarkings() {
				by, ok := FiringSumOf(arg)
				return ok && s.add(f.Args[1-i], factor*by.Constant)
			}
		}
	case f.Op == Add:
		for _, arg := range f.Args {
			if !s.add(arg, factor) {
				return false
			}
		}
		return true
	}
	return false
}
