package reference

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Deadlock says whether no step is enabled in either direction.
func (r Rules) Deadlock(s State) bool { return len(r.Successors(s)) == 0 }

// Holds evaluates a state formula. It panics on a division by zero.
func (r Rules) Holds(f *formula.Formula, s State) bool {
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

func (v view) holds(f *formula.Formula) bool {
	holds := v.holds
	value := func(i int) int64 { return v.value(f.Args[i]) }
	switch f.Op {
	case formula.False:
		return false
	case formula.True:
		return true
	case formula.Measure:
		return v.measure(f.Quantity) != 0
	case formula.Enabled, formula.Undoable:
		return slices.ContainsFunc(v.enabled(), func(step Step) bool {
			return step.Transition == f.Transition && step.Undo == (f.Op == formula.Undoable) &&
				(f.Binding == nil || slices.Equal(step.Binding.tokens(), f.Binding))
		})
	case formula.Deadlock:
		return len(v.enabled()) == 0
	case formula.Stuck:
		return every(v.enabled(), func(step Step) bool { return step.Undo })
	case formula.Not:
		return !holds(f.Args[0])
	case formula.And:
		return every(f.Args, holds)
	case formula.Or:
		return slices.ContainsFunc(f.Args, holds)
	case formula.Implies:
		return !holds(f.Args[0]) || holds(f.Args[1])
	case formula.Equal:
		return value(0) == value(1)
	case formula.NotEqual:
		return value(0) != value(1)
	case formula.Less:
		return value(0) < value(1)
	case formula.LessOrEqual:
		return value(0) <= value(1)
	case formula.Greater:
		return value(0) > value(1)
	case formula.GreaterOrEqual:
		return value(0) >= value(1)
	default:
		panic(fmt.Sprintf("reference: operator %d has no truth value", f.Op))
	}
}

func (v view) value(f *formula.Formula) int64 {
	value := func(i int) int64 { return v.value(f.Args[i]) }
	switch f.Op {
	case formula.Number:
		return f.Value
	case formula.Measure:
		return v.measure(f.Quantity)
	case formula.Negate:
		return -value(0)
	case formula.Add:
		var sum int64
		for i := range f.Args {
			sum += value(i)
		}
		return sum
	case formula.Subtract:
		return value(0) - value(1)
	case formula.Multiply:
		return value(0) * value(1)
	case formula.Divide:
		return value(0) / value(1)
	case formula.Remainder:
		return value(0) % value(1)
	case formula.If:
		if v.holds(f.Args[0]) {
			return value(1)
		}
		return value(2)
	case formula.Min, formula.Max:
		var values []int64
		for i := range f.Args {
			values = append(values, value(i))
		}
		if f.Op == formula.Min {
			return slices.Min(values)
		}
		return slices.Max(values)
	case formula.Abs:
		return max(value(0), -value(0))
	case formula.Power:
		product := int64(1)
		for range value(1) {
			product *= value(0)
		}
		return product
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
		for _, token := range r.Net.Reversing.Types[q.Type].Tokens {
			count += oneIf(s.Place[token] == q.Place)
		}
		return count
	case petri.TokenIn:
		return oneIf(s.Place[q.Token] == q.Place)
	case petri.BondIn:
		return oneIf(s.holdsBond(q.Place, q.Bond))
	case petri.Bonded:
		return oneIf(s.Bonds[q.Bond])
	case petri.Together:
		return oneIf(s.Together(q.Bond.A, q.Bond.B))
	case petri.BindingFired:
		return r.bindingFired(q, s)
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

// bindingFired has no meaning under the collective strategy, whose histories keep no bindings.
func (r Rules) bindingFired(q petri.Quantity, s State) (count int64) {
	tokens := system.BoundTokens(r.Net, system.Step{Transition: int32(q.Transition), Binding: q.Binding})
	for _, o := range s.History {
		count += oneIf(o.Transition == q.Transition && slices.Equal(o.Binding.tokens(), tokens))
	}
	return count
}

func oneIf(fact bool) int64 {
	if fact {
		return 1
	}
	return 0
}
