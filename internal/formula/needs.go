package formula

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Needs is what a formula reads beyond the marking and the forward steps.
type Needs struct {
	Undos bool
	// Firings has, for each quantity that depends on the steps so far, the value from which on the
	// formula tells no difference.
	Firings map[petri.Quantity]int64
	// Bindings says that it tells the enabled steps of one transition apart.
	Bindings bool
}

// NoCeiling is the count of Firings for a formula that tells all counts apart.
const NoCeiling = math.MaxInt64

// OnlyMarkings reports whether there is nothing more.
func (n Needs) OnlyMarkings() bool { return !n.Undos && len(n.Firings) == 0 }

// Finite reports whether there is no more than the latest step, so that a cycle of forward steps repeats all that is read.
func (n Needs) Finite() bool { return !n.Undos && !n.Counts() }

// Counts reports whether firings are counted.
func (n Needs) Counts() bool {
	for q := range n.Firings {
		if q.Kind != petri.JustTaken {
			return true
		}
	}
	return false
}

// NeedsOf inspects a formula.
func NeedsOf(f *Formula) Needs {
	n := Needs{Firings: map[petri.Quantity]int64{}}
	n.add(f, NoCeiling)
	return n
}

func (n *Needs) add(f *Formula, ceiling int64) {
	n.Undos = n.Undos || f.Op == Undoable || f.Op == Deadlock
	if n.Bindings = n.Bindings || f.Binding != nil; f.Op == Measure && f.Quantity.OfRun() {
		n.Firings[f.Quantity] = max(n.Firings[f.Quantity], ceiling)
	}
	for i, arg := range f.Args {
		switch {
		case f.Op >= Equal && f.Op <= GreaterOrEqual && f.Args[1-i].Op == Number:
			n.add(arg, min(max(f.Args[1-i].Value, 0), NoCeiling-1)+1)
		case f.Op == Add && allCounts(f.Args):
			// A sum of counts is past a number as soon as one of them is.
			n.add(arg, ceiling)
		default:
			n.add(arg, NoCeiling)
		}
	}
}

func allCounts(args []*Formula) bool {
	for _, arg := range args {
		if (arg.Op != Measure || arg.Quantity.Kind == petri.BindingFired) && (arg.Op != Add || !allCounts(arg.Args)) {
			return false
		}
	}
	return true
}

// ReadsOnlyCounts reports whether f speaks of nothing but the number of tokens in places.
func ReadsOnlyCounts(f *Formula) bool {
	if f.Op == Measure {
		return f.Quantity.Kind == petri.TokenCount
	}
	return (len(f.Args) > 0 || !ReadsSteps(f)) && !slices.ContainsFunc(f.Args, func(arg *Formula) bool { return !ReadsOnlyCounts(arg) })
}

// ReadsSteps reports whether f speaks of steps or firings, and not only of the marking.
func ReadsSteps(f *Formula) bool {
	return f.Op == Enabled || f.Op == Undoable || f.Op == Deadlock || f.Op == Stuck ||
		f.Op == Measure && f.Quantity.OfRun() || slices.ContainsFunc(f.Args, ReadsSteps)
}

// ComparesWithInitial reports whether f asks if something is as it was at first, which tells all tokens apart.
func ComparesWithInitial(f *Formula) bool {
	return f.Op == Measure && (f.Quantity.Kind == petri.AtInitial || f.Quantity.Kind == petri.PlaceAtInitial) || slices.ContainsFunc(f.Args, ComparesWithInitial)
}
