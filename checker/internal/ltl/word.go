package ltl

import (
	"github.com/rpncheck/rpncheck/internal/formula"
)

// HoldsOn reads f directly on the word whose letters, each the truths of the atoms, repeat
// from loop on. It shares nothing with the automaton, so it can confirm a counterexample.
func HoldsOn(f *formula.Formula, atoms *formula.Atoms, letters [][]bool, loop int) bool {
	return word{atoms, letters, loop}.truths(f)[0]
}

type word struct {
	atoms   *formula.Atoms
	letters [][]bool
	loop    int
}

func (w word) truths(f *formula.Formula) []bool {
	if number, ok := w.atoms.Number(f); ok {
		return w.solve(false, func(i int, _ bool) bool { return w.letters[i][number] })
	}
	args := make([][]bool, len(f.Args))
	for i, arg := range f.Args {
		args[i] = w.truths(arg)
	}
	return w.solve(f.Op == formula.Globally || f.Op == formula.Release, func(i int, later bool) bool {
		first, last := args[0][i], args[len(args)-1][i]
		switch f.Op {
		case formula.Not:
			return !first
		case formula.Implies:
			return !first || last
		case formula.Next:
			return args[0][w.after(i)]
		case formula.Finally:
			return first || later
		case formula.Globally:
			return first && later
		case formula.Until:
			return last || first && later
		case formula.Release:
			return last && (first || later)
		default:
			for _, arg := range args {
				if arg[i] == (f.Op == formula.Or) {
					return arg[i]
				}
			}
			return f.Op == formula.And
		}
	})
}

func (w word) after(i int) int {
	if i+1 == len(w.letters) {
		return w.loop
	}
	return i + 1
}

// solve finds the least or the greatest fixpoint; two passes go round the loop once and then settle it.
func (w word) solve(greatest bool, at func(i int, later bool) bool) []bool {
	truths := make([]bool, len(w.letters))
	truths[w.loop] = greatest
	for range 2 {
		for i := len(truths) - 1; i >= 0; i-- {
			truths[i] = at(i, truths[w.after(i)])
		}
	}
	return truths
}
