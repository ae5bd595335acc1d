package eval

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// shortcut compiles the shapes that large generated formulas are made of, or returns nil.
func shortcut(sys system.System, f *formula.Formula) term {
	switch {
	case f.Op == formula.Or && len(f.Args) > 1 && all(f.Args, formula.Enabled):
		return anyEnabled(f.Args)
	case (f.Op == formula.And || f.Op == formula.Or) && len(f.Args) > 1:
		return inRanges(sys, f)
	case f.Op >= formula.Equal && f.Op <= formula.GreaterOrEqual:
		// answers is indexed by the sign of the difference, plus one.
		answers := [3]int64{truth(compare(f.Op, 0, 1)), truth(compare(f.Op, 0, 0)), truth(compare(f.Op, 1, 0))}
		left, right := quickSum(sys, f.Args[0]), quickSum(sys, f.Args[1])
		if left == nil && f.Args[1].Op == formula.Number && f.Args[1].Value < math.MaxInt64 {
			left = saturatedSum(sys, f.Args[0])
		}
		if left == nil || right == nil {
			return nil
		}
		return func(s system.State, _ *system.Successors) (int64, error) {
			a, b := left(s), right(s)
			return answers[1+truth(a > b)-truth(a < b)], nil
		}
	}
	return nil
}

func all(args []*formula.Formula, op formula.Op) bool {
	return !slices.ContainsFunc(args, func(arg *formula.Formula) bool { return arg.Op != op || arg.Binding != nil })
}

func anyEnabled(args []*formula.Formula) term {
	last := slices.MaxFunc(args, func(a, b *formula.Formula) int { return a.Transition - b.Transition })
	wanted := make([]bool, last.Transition+1)
	for _, arg := range args {
		wanted[arg.Transition] = true
	}
	fires := func(step system.Step) bool {
		return step.Kind == system.Fire && int(step.Transition) < len(wanted) && wanted[step.Transition]
	}
	return func(_ system.State, next *system.Successors) (int64, error) {
		return truth(slices.ContainsFunc(next.Steps, fires) || slices.ContainsFunc(next.Skipped, fires)), nil
	}
}

// inRanges compiles a junction of comparisons of one place with a number, or returns nil. A disjunction
// is false just if each count lies in the range that its comparison leaves.
func inRanges(sys system.System, f *formula.Formula) term {
	vectorial, ok := sys.(system.Vectorial)
	if !ok {
		return nil
	}
	var needs []system.Need
	for _, arg := range f.Args {
		need, ok := rangeOf(arg, f.Op == formula.And)
		if !ok {
			return nil
		}
		needs = append(needs, need)
	}
	slices.SortFunc(needs, func(a, b system.Need) int { return a.Place - b.Place })
	met, flip := vectorial.ProbeNeeds(needs), truth(f.Op == formula.Or)
	return func(s system.State, _ *system.Successors) (int64, error) { return met(s) ^ flip, nil }
}

// rangeOf returns the counts for which a comparison has some truth, if they are a range.
func rangeOf(f *formula.Formula, isTrue bool) (system.Need, bool) {
	if f.Op < formula.Equal || f.Op > formula.GreaterOrEqual {
		return system.Need{}, false
	}
	count, number := f.Args[0], f.Args[1]
	if count.Op == formula.Add && len(count.Args) == 1 {
		count = count.Args[0]
	}
	if count.Op != formula.Measure || count.Quantity.Kind != petri.TokenCount || number.Op != formula.Number || number.Value < 0 || number.Value == math.MaxInt64 {
		return system.Need{}, false
	}
	below, at, above := compare(f.Op, 0, 1) == isTrue, compare(f.Op, 0, 0) == isTrue, compare(f.Op, 1, 0) == isTrue
	need := system.Need{Place: count.Quantity.Place, Most: system.Unlimited}
	if !below || number.Value == 0 {
		need.Least = number.Value + truth(!at)
	}
	if !above {
		need.Most = number.Value - truth(!at)
	}
	return need, at || !below || !above || number.Value == 0
}

// quickSum returns a probe for a number or a sum of counts that cannot overflow, or nil.
func quickSum(sys system.System, f *formula.Formula) system.Probe {
	parts := []*formula.Formula{f}
	switch f.Op {
	case formula.Number:
		return func(system.State) int64 { return f.Value }
	case formula.Add:
		parts = f.Args
	default:
	}
	var places []int
	for _, part := range parts {
		if part.Op != formula.Measure || part.Quantity.Kind != petri.TokenCount {
			return nil
		}
		places = append(places, part.Quantity.Place)
	}
	slices.Sort(places)
	if summer, ok := sys.(system.Vectorial); ok {
		return summer.ProbeSum(places)
	}
	return nil
}

// saturatedSum returns a probe for a sum of counts that stops at the largest number, or nil. That
// is exact when it is compared with a smaller number, and cannot overflow.
func saturatedSum(sys system.System, f *formula.Formula) system.Probe {
	if f.Op != formula.Add || !all(f.Args, formula.Measure) ||
		slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return arg.Quantity.Kind == petri.BindingFired }) {
		return nil
	}
	probes := make([]system.Probe, len(f.Args))
	for i, arg := range f.Args {
		probes[i] = sys.Probe(arg.Quantity)
	}
	return func(s system.State) (sum int64) {
		for _, probe := range probes {
			sum += min(probe(s), math.MaxInt64-sum)
		}
		return sum
	}
}
