package reference

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/props"
)

// Deadlock says whether no step is enabled in either direction.
func (r Rules) Deadlock(s State) bool { return len(r.Successors(s)) == 0 }

// Holds evaluates a state formula. It panics on a division by zero.
func (r Rules) Holds(f *props.Formula, s State) bool {
	enabled := func() (steps []Step) {
		for _, next := range r.Successors(s) {
			steps = append(steps, next.Step)
		}
		return steps
	}
	return view{enabled, func(q petri.Quantity) int64 { return r.measure(q, s) }}.holds(f)
}

// A view is all that a formula can see of a state, in any class of net.
type view struct {
	enabled func() []Step
	measure func(petri.Quantity) int64
}

func (v view) holds(f *props.Formula) bool {
	holds := v.holds
	value := func(i int) int64 { return v.value(f.Args[i]) }
	switch f.Op {
	case props.False:
		return false
	case props.True:
		return true
	case props.Measure:
		return v.measure(f.Quantity) != 0
	case props.Enabled, props.Undoable:
		return slices.ContainsFunc(v.enabled(), func(step Step) bool { return step.Transition == f.Transition && step.Undo == (f.Op == props.Undoable) })
	case props.Deadlock:
		return len(v.enabled()) == 0
	case props.Stuck:
		return every(v.enabled(), func(step Step) bool { return step.Undo })
	case props.Not:
		return !holds(f.Args[0])
	case props.And:
		return every(f.Args, holds)
	case props.Or:
		return slices.ContainsFunc(f.Args, holds)
	case props.Implies:
		return !holds(f.Args[0]) || holds(f.Args[1])
	case props.Equal:
		return value(0) == value(1)
	case props.NotEqual:
		return value(0) != value(1)
	case props.Less:
		return value(0) < value(1)
	case props.LessOrEqual:
		return value(0) <= value(1)
	case props.Greater:
		return value(0) > value(1)
	case props.GreaterOrEqual:
		return value(0) >= value(1)
	default:
		panic(fmt.Sprintf("reference: operator %d has no truth value", f.Op))
	}
}

func (v view) value(f *props.Formula) int64 {
	value := func(i int) int64 { return v.value(f.Args[i]) }
	switch f.Op {
	case props.Number:
		return f.Value
	case props.Measure:
		return v.measure(f.Quantity)
	case props.Negate:
		return -value(0)
	case props.Add:
		var sum int64
		for i := range f.Args {
			sum += value(i)
		}
		return sum
	case props.Subtract:
		return value(0) - value(1)
	case props.Multiply:
		return value(0) * value(1)
	case props.Divide:
		return value(0) / value(1)
	case props.Remainder:
		return value(0) % value(1)
	default:
		return oneIf(v.holds(f))
	}
}

func (r Rules) measure(q petri.Quantity, s State) int64 {
	switch q.Kind {
	case petri.TokenCount:
		var count int64
		for _, place := range s.Place {
			count += oneIf(place == q.Place)
		}
		return count
	case petri.TypeCount:
		var count int64
		for _, token := range r.Net.Types[q.Type].Tokens {
			count += oneIf(s.Place[token] == q.Place)
		}
		return count
	case petri.TokenIn:
		return oneIf(s.Place[q.Token] == q.Place)
	case petri.BondIn:
		return oneIf(s.holdsBond(q.Place, q.Bond))
	case petri.Bonded:
		return oneIf(s.Bonds[q.Bond])
	case petri.Fired:
		return int64(s.Fired(q.Transition))
	case petri.PlaceAtInitial:
		return oneIf(s.contents(q.Place) == Initial(r.Net).contents(q.Place))
	case petri.AtInitial:
		return oneIf(s.Key() == Initial(r.Net).Key())
	default:
		panic(fmt.Sprintf("reference: unknown kind of quantity %d", q.Kind))
	}
}

func oneIf(fact bool) int64 {
	if fact {
		return 1
	}
	return 0
}
