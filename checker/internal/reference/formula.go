package reference

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

// Deadlock says whether no step is enabled in either direction.
func (r Rules) Deadlock(s State) bool { return len(r.Successors(s)) == 0 }

// Holds evaluates a state formula. It panics on a division by zero.
func (r Rules) Holds(f *props.Formula, s State) bool {
	holds := func(arg *props.Formula) bool { return r.Holds(arg, s) }
	value := func(i int) int64 { return r.value(f.Args[i], s) }
	switch f.Op {
	case props.False:
		return false
	case props.True:
		return true
	case props.Measure:
		return r.measure(f.Quantity, s) != 0
	case props.Enabled, props.Undoable:
		_, ok := r.Take(s, Step{Transition: f.Transition, Undo: f.Op == props.Undoable})
		return ok
	case props.Deadlock:
		return r.Deadlock(s)
	case props.Stuck:
		return every(r.Successors(s), func(next Successor) bool { return next.Step.Undo })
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

func (r Rules) value(f *props.Formula, s State) int64 {
	value := func(i int) int64 { return r.value(f.Args[i], s) }
	switch f.Op {
	case props.Number:
		return f.Value
	case props.Measure:
		return r.measure(f.Quantity, s)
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
		return oneIf(r.Holds(f, s))
	}
}

func (r Rules) measure(q lang.Quantity, s State) int64 {
	switch q.Kind {
	case lang.TokenCount:
		var count int64
		for _, place := range s.Place {
			count += oneIf(place == q.Place)
		}
		return count
	case lang.TokenIn:
		return oneIf(s.Place[q.Token] == q.Place)
	case lang.BondIn:
		return oneIf(s.holdsBond(q.Place, q.Bond))
	case lang.Bonded:
		return oneIf(s.Bonds[q.Bond])
	case lang.Fired:
		return int64(s.Fired(q.Transition))
	case lang.AtInitial:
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
