// Package ltl looks for a run that violates an LTL formula. A deadlock repeats for ever.
package ltl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"

	"github.com/rpncheck/rpncheck/internal/formula"
)

// ErrTooLarge says that the automaton of a formula is past the limits.
var ErrTooLarge = errors.New("the formula is too large: its automaton may have 64 eventualities and 4096 moves from one state")

const mostEventualities, mostMoves = 64, 4096

// An Automaton is a Büchi automaton with generalised acceptance on its moves, built by the tableau method
// as far as the search asks. A state is a set of obligations. Its moves are worked out for the truths
// of the atoms that occur, and not for all, so a conjunction of assumptions does not multiply out.
type Automaton struct {
	ctx   context.Context
	atoms *formula.Atoms
	terms []term
	// numbers gives equal terms, and equal states, one number.
	termNumbers, stateNumbers map[string]int
	states                    []*state
	eventualities             int
	// Err is ErrTooLarge, or why the context ended. From then on moves are missing.
	Err error
}

// A term is a formula with negation on atoms only. Its operator is And, Or, Next, Until,
// Release, or Measure for a literal.
type term struct {
	op      formula.Op
	args    []int
	literal int
	// eventuality is the bit of an Until.
	eventuality uint64
	// implied are the terms that a Release asks for in every state.
	implied []int
}

type state struct {
	obligations []int
	root        decision
}

// A decision asks about an atom, or else has the moves. The zero value has not been worked out.
type decision struct {
	atom     int
	branches *[2]decision
	moves    []Move
}

// A Move is one way to meet some obligations.
type Move struct {
	// next must hold from the next state on. It is sorted.
	next []int
	// Postponed are the eventualities that the move puts off. A run is accepted if it
	// does not put one off for ever.
	Postponed uint64
	Target    int
}

// Final reports whether the formula is violated after the move, whatever follows.
func (m Move) Final() bool { return len(m.next) == 0 }

// NewAutomaton accepts, from state 0, the runs that violate f.
func NewAutomaton(ctx context.Context, f *formula.Formula, atoms *formula.Atoms) *Automaton {
	a := &Automaton{ctx: ctx, atoms: atoms, termNumbers: map[string]int{}, stateNumbers: map[string]int{}}
	a.state([]int{a.translate(f, true)})
	return a
}

func (a *Automaton) translate(f *formula.Formula, negated bool) int {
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

func (a *Automaton) term(t term) int {
	// f U (f U g) is f U g, and the same goes for R.
	if t.op == formula.Until || t.op == formula.Release {
		if inner := a.terms[t.args[1]]; inner.op == t.op && inner.args[0] == t.args[0] {
			return t.args[1]
		}
	}
	if t.op == formula.Release {
		t.implied = a.conjuncts(t.args[1])
	}
	key := fmt.Sprint(t.op, t.literal, t.args)
	if number, known := a.termNumbers[key]; known {
		return number
	}
	if t.op == formula.Until {
		if t.eventuality = 1 << a.eventualities; a.eventualities == mostEventualities {
			a.Err = ErrTooLarge
		}
		a.eventualities++
	}
	a.termNumbers[key], a.terms = len(a.terms), append(a.terms, t)
	return len(a.terms) - 1
}

// conjuncts returns a term and those that it asks for at once.
func (a *Automaton) conjuncts(number int) []int {
	t := &a.terms[number]
	all := append([]int{number}, t.implied...)
	for i := 0; i < len(t.args) && t.op == formula.And; i++ {
		all = union(all, a.conjuncts(t.args[i]))
	}
	return all
}

// state leaves out what another obligation asks for anyway, such as F f beside G F f.
func (a *Automaton) state(obligations []int) int {
	obligations = slices.DeleteFunc(slices.Clone(obligations), func(t int) bool {
		return slices.ContainsFunc(obligations, func(other int) bool { return slices.Contains(a.terms[other].implied, t) })
	})
	key := fmt.Sprint(obligations)
	if _, known := a.stateNumbers[key]; !known {
		a.stateNumbers[key], a.states = len(a.states), append(a.states, &state{obligations: obligations})
	}
	return a.stateNumbers[key]
}

// Moves returns those of a state, where the atoms have these truths. It asks only about the atoms that matter.
func (a *Automaton) Moves(number int, holds func(atom int) bool) []Move {
	s := a.states[number]
	d := &s.root
	for d.branches != nil {
		d = &d.branches[system.Truth(holds(d.atom))]
	}
	if d.moves != nil {
		return d.moves
	}
	d = &s.root
	t := tableau{Automaton: a, truths: map[int]bool{}, known: map[int][]Move{}, holds: func(atom int) bool {
		// The same answers lead to the same questions, so this follows the tree as far as it goes.
		if d.branches == nil {
			d.atom, d.branches = atom, new([2]decision)
		}
		truth := holds(atom)
		d = &d.branches[system.Truth(truth)]
		return truth
	}}
	moves := t.allOf(s.obligations)
	d.moves = append([]Move{}, moves...)
	for i := range d.moves {
		d.moves[i].Target = a.state(d.moves[i].next)
	}
	// Trying the fewest obligations first finds violations sooner.
	slices.SortStableFunc(d.moves, func(x, y Move) int { return len(x.next) - len(y.next) })
	return d.moves
}
