package cover

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// UpwardClosed reports whether f is of a form that stays true when tokens are added to
// the places that are accelerated: sums of counts held against numbers from below, and
// enabled(t), joined by and and or.
func UpwardClosed(f *props.Formula) bool { return closed(f, true) }

// closed says whether f stays true, or with rising unset stays false.
func closed(f *props.Formula, rising bool) bool {
	switch f.Op {
	case props.True, props.False:
		return true
	case props.Enabled:
		return rising
	case props.Deadlock, props.Stuck:
		return !rising
	case props.Not:
		return closed(f.Args[0], !rising)
	case props.Implies:
		return closed(f.Args[0], !rising) && closed(f.Args[1], rising)
	case props.And, props.Or:
		return !slices.ContainsFunc(f.Args, func(arg *props.Formula) bool { return !closed(arg, rising) })
	default:
		_, _, above, ok := threshold(f)
		return ok && above == rising
	}
}

// threshold reads a comparison as sum >= least, or with above unset as its negation.
func threshold(f *props.Formula) (sum *props.Formula, least int64, above, ok bool) {
	if f.Op < props.Equal || f.Op > props.GreaterOrEqual {
		return nil, 0, false, false
	}
	sum, limit, op := f.Args[0], f.Args[1], f.Op
	if sum.Op == props.Number {
		sum, limit, op = limit, sum, mirrored[op]
	}
	if limit.Op != props.Number || limit.Value >= Omega-1 || !isSum(sum) {
		return nil, 0, false, false
	}
	switch op {
	case props.GreaterOrEqual, props.Less:
		return sum, limit.Value, op == props.GreaterOrEqual, true
	case props.Greater, props.LessOrEqual:
		return sum, limit.Value + 1, op == props.Greater, true
	default:
		return sum, 1, op == props.NotEqual, limit.Value == 0
	}
}

var mirrored = map[props.Op]props.Op{
	props.Equal: props.Equal, props.NotEqual: props.NotEqual, props.Less: props.Greater,
	props.Greater: props.Less, props.LessOrEqual: props.GreaterOrEqual, props.GreaterOrEqual: props.LessOrEqual,
}

func isSum(f *props.Formula) bool {
	switch f.Op {
	case props.Add, props.Multiply:
		return !slices.ContainsFunc(f.Args, func(arg *props.Formula) bool { return !isSum(arg) })
	case props.Number:
		return f.Value >= 0
	default:
		return f.Op == props.Measure && f.Quantity.Kind == petri.TokenCount
	}
}

// Satisfies reads a formula that is UpwardClosed.
func (m Marking) Satisfies(v statespace.Vectors, f *props.Formula) bool {
	satisfied := func(arg *props.Formula) bool { return m.Satisfies(v, arg) }
	switch f.Op {
	case props.True, props.False:
		return f.Op == props.True
	case props.Enabled:
		return v.Rules[f.Transition].Enabled(m)
	case props.Deadlock, props.Stuck:
		return !slices.ContainsFunc(v.Rules, func(r statespace.Rule) bool { return r.Enabled(m) })
	case props.Not:
		return !satisfied(f.Args[0])
	case props.Implies:
		return !satisfied(f.Args[0]) || satisfied(f.Args[1])
	case props.Or:
		return slices.ContainsFunc(f.Args, satisfied)
	case props.And:
		return !slices.ContainsFunc(f.Args, func(arg *props.Formula) bool { return !satisfied(arg) })
	default:
		sum, least, above, _ := threshold(f)
		return m.value(sum) >= least == above
	}
}

func (m Marking) value(f *props.Formula) (total int64) {
	switch f.Op {
	case props.Number:
		return f.Value
	case props.Measure:
		return m[f.Quantity.Place]
	case props.Multiply:
		a, b := m.value(f.Args[0]), m.value(f.Args[1])
		if a != 0 && b > Omega/a {
			return Omega
		}
		return a * b
	default:
		for _, arg := range f.Args {
			total = add(total, m.value(arg))
		}
		return total
	}
}
