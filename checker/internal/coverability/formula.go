package coverability

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// upwardClosed reports whether f is of a form that stays true when tokens are added to
// the places that are accelerated: sums of counts held against numbers from below, and
// enabled(t), joined by and and or.
func upwardClosed(f *formula.Formula) bool { return closed(f, true) }

// closed says whether f stays true, or with rising unset stays false.
func closed(f *formula.Formula, rising bool) bool {
	switch f.Op {
	case formula.True, formula.False:
		return true
	case formula.Enabled:
		return rising
	case formula.Deadlock, formula.Stuck:
		return !rising
	case formula.Not:
		return closed(f.Args[0], !rising)
	case formula.Implies:
		return closed(f.Args[0], !rising) && closed(f.Args[1], rising)
	case formula.And, formula.Or:
		return !slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !closed(arg, rising) })
	default:
		_, _, above, ok := threshold(f)
		return ok && above == rising
	}
}

// threshold reads a comparison as sum >= least, or with above unset as its negation.
func threshold(f *formula.Formula) (sum *formula.Formula, least int64, above, ok bool) {
	if f.Op < formula.Equal || f.Op > formula.GreaterOrEqual {
		return nil, 0, false, false
	}
	sum, limit, op := f.Args[0], f.Args[1], f.Op
	if sum.Op == formula.Number {
		sum, limit, op = limit, sum, mirrored[op]
	}
	if limit.Op != formula.Number || limit.Value >= omega-1 || !isSum(sum) {
		return nil, 0, false, false
	}
	switch op {
	case formula.GreaterOrEqual, formula.Less:
		return sum, limit.Value, op == formula.GreaterOrEqual, true
	case formula.Greater, formula.LessOrEqual:
		return sum, limit.Value + 1, op == formula.Greater, true
	default:
		return sum, 1, op == formula.NotEqual, limit.Value == 0
	}
}

var mirrored = map[formula.Op]formula.Op{
	formula.Equal: formula.Equal, formula.NotEqual: formula.NotEqual, formula.Less: formula.Greater,
	formula.Greater: formula.Less, formula.LessOrEqual: formula.GreaterOrEqual, formula.GreaterOrEqual: formula.LessOrEqual,
}

func isSum(f *formula.Formula) bool {
	switch f.Op {
	case formula.Add, formula.Multiply:
		return !slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !isSum(arg) })
	case formula.Number:
		return f.Value >= 0
	default:
		return f.Op == formula.Measure && f.Quantity.Kind == petri.TokenCount
	}
}

// satisfies reads a formula that is upwardClosed.
func (m marking) satisfies(v system.Vectors, f *formula.Formula) bool {
	satisfied := func(arg *formula.Formula) bool { return m.satisfies(v, arg) }
	switch f.Op {
	case formula.True, formula.False:
		return f.Op == formula.True
	case formula.Enabled:
		return v.Rules[f.Transition].Enabled(m)
	case formula.Deadlock, formula.Stuck:
		return !slices.ContainsFunc(v.Rules, func(r system.Rule) bool { return r.Enabled(m) })
	case formula.Not:
		return !satisfied(f.Args[0])
	case formula.Implies:
		return !satisfied(f.Args[0]) || satisfied(f.Args[1])
	case formula.Or:
		return slices.ContainsFunc(f.Args, satisfied)
	case formula.And:
		return !slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !satisfied(arg) })
	default:
		sum, least, above, _ := threshold(f)
		return m.value(sum) >= least == above
	}
}

func (m marking) value(f *formula.Formula) (total int64) {
	switch f.Op {
	case formula.Number:
		return f.Value
	case formula.Measure:
		return m[f.Quantity.Place]
	case formula.Multiply:
		a, b := m.value(f.Args[0]), m.value(f.Args[1])
		if a != 0 && b > omega/a {
			return omega
		}
		return a * b
	default:
		for _, arg := range f.Args {
			total = add(total, m.value(arg))
		}
		return total
	}
}
