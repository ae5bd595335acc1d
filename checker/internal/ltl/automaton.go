// Package ltl looks for a run that violates an LTL formula. A deadlock repeats for ever.
package ltl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// ErrTooLarge says that the automaton of a formula is past the limits.
var ErrTooLarge = errors.New("the formula is too large: its automaton may have 64 eventualities and 4096 moves from one state")

const mostEventualities, mostMoves = 64, 4096

// An automaton is a Büchi automaton with generalised acceptance on its moves, built by
// the tableau method as far as the search asks. A state is a set of obligations.
type automaton struct {
	ctx   context.Context
	atoms *formula.Atoms
	terms []term
	// numbers gives equal terms, and equal states, one number.
	termNumbers, stateNumbers map[string]int
	states                    []*state
	eventualities             int
	err                       error
}

// A term is a formula with negation on atoms only. Its operator is And, Or, Next, Until,
// Release, or Measure for a literal.
type term struct {
	op      formula.Op
	args    []int
	literal int
	// eventuality is the bit of an Until.
	eventuality uint64
	ways        []move
	expanded    bool
}

type state struct {
	obligations []int
	moves       []move
	expanded    bool
}

// A move is one way to meet some obligations.
type move struct {
	// literals must hold now: twice the atom, plus one if it is negated. next must hold
	// from the next state on. Both are sorted.
	literals, next []int
	// postponed are the eventualities that the move puts off. A run is accepted if it
	// does not put one off for ever.
	postponed uint64
	target    int
}

// newAutomaton accepts, from state 0, the runs that violate f.
func newAutomaton(ctx context.Context, f *formula.Formula, atoms *formula.Atoms) *automaton {
	a := &automaton{ctx: ctx, atoms: atoms, termNumbers: map[string]int{}, stateNumbers: map[string]int{}}
	a.state([]int{a.translate(f, true)})
	return a
}

func (a *automaton) translate(f *formula.Formula, negated bool) int {
	if number, ok := a.atoms.Number(f); ok {
		if negated {
			return a.term(term{op: formula.Measure, literal: 2*number + 1})
		}
		return a.term(term{op: formula.Measure, literal: 2 * number})
	}
	if f.Op == formula.Not {
		return a.translate(f.Args[0], !negated)
	}
	t := term{op: f.Op}
	for i, arg := range f.Args {
		t.args = append(t.args, a.translate(arg, negated != (f.Op == formula.Implies && i == 0)))
	}
	if f.Op == formula.Implies {
		t.op = formula.Or
	}
	if negated {
		t.op = duals[t.op]
	}
	switch t.op {
	case formula.Finally:
		t = term{op: formula.Until, args: []int{a.term(term{op: formula.And}), t.args[0]}}
	case formula.Globally:
		t = term{op: formula.Release, args: []int{a.term(term{op: formula.Or}), t.args[0]}}
	default:
	}
	return a.term(t)
}

var duals = map[formula.Op]formula.Op{
	formula.And: formula.Or, formula.Or: formula.And, formula.Next: formula.Next, formula.Finally: formula.Globally,
	formula.Globally: formula.Finally, formula.Until: formula.Release, formula.Release: formula.Until,
}

func (a *automaton) term(t term) int {
	// f U (f U g) is f U g, and the same goes for R.
	if t.op == formula.Until || t.op == formula.Release {
		if inner := a.terms[t.args[1]]; inner.op == t.op && inner.args[0] == t.args[0] {
			return t.args[1]
		}
	}
	key := fmt.Sprint(t.op, t.literal, t.args)
	if number, known := a.termNumbers[key]; known {
		return number
	}
	if t.op == formula.Until {
		if t.eventuality = 1 << a.eventualities; a.eventualities == mostEventualities {
			a.err = ErrTooLarge
		}
		a.eventualities++
	}
	a.termNumbers[key], a.terms = len(a.terms), append(a.terms, t)
	return len(a.terms) - 1
}

func (a *automaton) state(obligations []int) int {
	key := fmt.Sprint(obligations)
	if _, known := a.stateNumbers[key]; !known {
		a.stateNumbers[key], a.states = len(a.states), append(a.states, &state{obligations: obligations})
	}
	return a.stateNumbers[key]
}

func (a *automaton) moves(number int) []move {
	s := a.states[number]
	if !s.expanded {
		s.moves, s.expanded = a.allOf(s.obligations), true
		for i := range s.moves {
			s.moves[i].target = a.state(s.moves[i].next)
		}
		// Trying the fewest obligations first finds violations sooner.
		slices.SortStableFunc(s.moves, func(x, y move) int { return len(x.next) - len(y.next) })
	}
	return s.moves
}

func (a *automaton) ways(number int) []move {
	t := a.terms[number]
	if t.expanded {
		return t.ways
	}
	var ways []move
	switch t.op {
	case formula.Measure:
		ways = []move{{literals: []int{t.literal}}}
	case formula.And:
		ways = a.allOf(t.args)
	case formula.Or:
		for _, arg := range t.args {
			ways = a.either(ways, a.ways(arg))
		}
	case formula.Next:
		ways = []move{{next: t.args}}
	case formula.Until:
		ways = a.either(a.ways(t.args[1]), a.both(a.ways(t.args[0]), []move{{next: []int{number}, postponed: t.eventuality}}))
	default:
		ways = a.both(a.ways(t.args[1]), a.either(a.ways(t.args[0]), []move{{next: []int{number}}}))
	}
	a.terms[number].ways, a.terms[number].expanded = ways, true
	return ways
}

func (a *automaton) allOf(terms []int) []move {
	ways := []move{{}}
	for _, t := range terms {
		ways = a.both(ways, a.ways(t))
	}
	return ways
}

func (a *automaton) either(these, those []move) []move {
	ways := slices.Clone(these)
	for _, m := range those {
		ways = a.offer(ways, m)
	}
	return ways
}

func (a *automaton) both(these, those []move) (ways []move) {
	for _, x := range these {
		for i := 0; i < len(those) && a.err == nil; i++ {
			y := those[i]
			m := move{literals: union(x.literals, y.literals), next: union(x.next, y.next), postponed: x.postponed | y.postponed}
			if !slices.ContainsFunc(m.literals, func(l int) bool { return slices.Contains(m.literals, l^1) }) {
				ways = a.offer(ways, m)
			}
		}
	}
	return ways
}

// offer keeps only moves than which no other asks less.
func (a *automaton) offer(ways []move, m move) []move {
	if len(ways) >= mostMoves {
		a.err = ErrTooLarge
	} else if a.err == nil {
		a.err = timeslice.Poll(a.ctx)
	}
	if a.err != nil || slices.ContainsFunc(ways, func(other move) bool { return other.within(m) }) {
		return ways
	}
	return append(slices.DeleteFunc(ways, m.within), m)
}

func (m move) within(other move) bool {
	return m.postponed&^other.postponed == 0 && subset(m.literals, other.literals) && subset(m.next, other.next)
}

func subset(these, those []int) bool {
	return len(these) <= len(those) && !slices.ContainsFunc(these, func(n int) bool { return !slices.Contains(those, n) })
}

func union(these, those []int) []int {
	all := slices.Concat(these, those)
	slices.Sort(all)
	return slices.Compact(all)
}
