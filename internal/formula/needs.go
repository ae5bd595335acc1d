package formula

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Needs is what a formula reads beyond the marking and the forward steps.
type Needs struct {
	Undos bool
	// Firings has, for each transition under fired(t), the count from which on the
	// formula tells no difference.
	Firings map[int]int64
}

// NoCeiling is the count of Firings for a formula that tells all counts apart.
const NoCeiling = math.MaxInt64

// OnlyMarkings reports whether there is nothing more.
func (n Needs) OnlyMarkings() bool { return !n.Undos && len(n.Firings) == 0 }

// NeedsOf inspects a formula.
func NeedsOf(f *Formula) Needs {
	n := Needs{Firings: map[int]int64{}}
	n.add(f, NoCeiling)
	return n
}

func (n *Needs) add(f *Formula, ceiling int64) {
	n.Undos = n.Undos || f.Op == Undoable || f.Op == Deadlock
	if f.Op == Measure && f.Quantity.Kind == petri.Fired {
		n.Firings[f.Quantity.Transition] = max(n.Firings[f.Quantity.Transition], ceiling)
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
		if arg.Op != Measure && (arg.Op != Add || !allCounts(arg.Args)) {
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
		f.Op == Measure && f.Quantity.Kind == petri.Fired || slices.ContainsFunc(f.Args, ReadsSteps)
}

// NamedTokens returns the tokens that a formula speaks of by name.
func NamedTokens(f *Formula) (tokens []int) {
	if q := f.Quantity; f.Op == Measure && q.Kind == petri.TokenIn {
		return []int{q.Token}
	} else if f.Op == Measure && (q.Kind == petri.BondIn || q.Kind == petri.Bonded) {
		return []int{q.Bond.A, q.Bond.B}
	}
	for _, arg := range f.Args {
		tokens = append(tokens, NamedTokens(arg)...)
	}
	return tokens
}

// ComparesWithInitial reports whether f asks if something is as it was at first, which tells all tokens apart.
func ComparesWithInitial(f *Formula) bool {
	return f.Op == Measure && (f.Quantity.Kind == petri.AtInitial || f.Quantity.Kind == petri.PlaceAtInitial) || slices.ContainsFunc(f.Args, ComparesWithInitial)
}
