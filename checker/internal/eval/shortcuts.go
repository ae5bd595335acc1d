package eval

import (
	"slices"

	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// shortcut compiles the two shapes that large generated formulas are made of, or returns nil.
func shortcut(sys statespace.System, f *props.Formula) term {
	switch {
	case f.Op == props.Or && len(f.Args) > 1 && all(f.Args, props.Enabled):
		return anyEnabled(f.Args)
	case f.Op >= props.Equal && f.Op <= props.GreaterOrEqual:
		left, leftIsSum := newSum(sys, f.Args[0])
		right, rightIsSum := newSum(sys, f.Args[1])
		if !leftIsSum || !rightIsSum {
			return nil
		}
		// answers is indexed by the sign of the difference, plus one.
		answers := [3]int64{truth(compare(f.Op, 0, 1)), truth(compare(f.Op, 0, 0)), truth(compare(f.Op, 1, 0))}
		return func(s statespace.State, _ *statespace.Successors) (int64, error) {
			a, aWraps := left.value(s)
			b, bWraps := right.value(s)
			return unless(aWraps|bWraps < 0, answers[1+truth(a > b)-truth(a < b)])
		}
	}
	return nil
}

func all(args []*props.Formula, op props.Op) bool {
	return !slices.ContainsFunc(args, func(arg *props.Formula) bool { return arg.Op != op })
}

func anyEnabled(args []*props.Formula) term {
	last := slices.MaxFunc(args, func(a, b *props.Formula) int { return a.Transition - b.Transition })
	wanted := make([]bool, last.Transition+1)
	for _, arg := range args {
		wanted[arg.Transition] = true
	}
	fires := func(step statespace.Step) bool {
		return step.Kind == statespace.Fire && int(step.Transition) < len(wanted) && wanted[step.Transition]
	}
	return func(_ statespace.State, next *statespace.Successors) (int64, error) {
		return truth(slices.ContainsFunc(next.Steps, fires) || slices.ContainsFunc(next.Skipped, fires)), nil
	}
}

// A sum is a number, or quantities, which are never negative.
type sum struct {
	constant int64
	probes   []statespace.Probe
}

func newSum(sys statespace.System, f *props.Formula) (s sum, ok bool) {
	parts := []*props.Formula{f}
	switch f.Op {
	case props.Number:
		return sum{constant: f.Value}, true
	case props.Add:
		parts = f.Args
	default:
	}
	if !all(parts, props.Measure) {
		return s, false
	}
	for _, part := range parts {
		s.probes = append(s.probes, sys.Probe(part.Quantity))
	}
	return s, true
}

// value also returns a number that is negative if the sum overflowed.
func (s sum) value(state statespace.State) (total, wraps int64) {
	total = s.constant
	for _, probe := range s.probes {
		total += probe(state)
		wraps |= total
	}
	return total, wraps
}
