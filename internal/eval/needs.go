package eval

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// Needs is what a formula reads beyond the marking and the forward steps.
type Needs struct {
	Undos bool
	// Firings has, for each transition under fired(t), the count from which on the
	// formula tells no difference.
	Firings map[int]int64
}

// OnlyMarkings reports whether there is nothing more.
func (n Needs) OnlyMarkings() bool { return !n.Undos && len(n.Firings) == 0 }

// NeedsOf inspects a formula.
func NeedsOf(f *props.Formula) Needs {
	n := Needs{Firings: map[int]int64{}}
	n.add(f, statespace.NoCeiling)
	return n
}

func (n *Needs) add(f *props.Formula, ceiling int64) {
	n.Undos = n.Undos || f.Op == props.Undoable || f.Op == props.Deadlock
	if f.Op == props.Measure && f.Quantity.Kind == petri.Fired {
		n.Firings[f.Quantity.Transition] = max(n.Firings[f.Quantity.Transition], ceiling)
	}
	for i, arg := range f.Args {
		switch {
		case f.Op >= props.Equal && f.Op <= props.GreaterOrEqual && f.Args[1-i].Op == props.Number:
			n.add(arg, min(max(f.Args[1-i].Value, 0), statespace.NoCeiling-1)+1)
		case f.Op == props.Add && allCounts(f.Args):
			// A sum of counts is past a number as soon as one of them is.
			n.add(arg, ceiling)
		default:
			n.add(arg, statespace.NoCeiling)
		}
	}
}

func allCounts(args []*props.Formula) bool {
	for _, arg := range args {
		if arg.Op != props.Measure && (arg.Op != props.Add || !allCounts(arg.Args)) {
			return false
		}
	}
	return true
}

// ReadsOnlyCounts reports whether f speaks of nothing but the number of tokens in places.
func ReadsOnlyCounts(f *props.Formula) bool {
	if f.Op == props.Measure {
		return f.Quantity.Kind == petri.TokenCount
	}
	return (len(f.Args) > 0 || !ReadsSteps(f)) && !slices.ContainsFunc(f.Args, func(arg *props.Formula) bool { return !ReadsOnlyCounts(arg) })
}

// ReadsSteps reports whether f speaks of steps or firings, and not only of the marking.
func ReadsSteps(f *props.Formula) bool {
	return f.Op == props.Enabled || f.Op == props.Undoable || f.Op == props.Deadlock || f.Op == props.Stuck ||
		f.Op == props.Measure && f.Quantity.Kind == petri.Fired || slices.ContainsFunc(f.Args, ReadsSteps)
}
