package tokengame

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// MostAtoms is how many formulas Lasso can follow.
const MostAtoms = 64

// Lasso looks for a run that ends in a deadlock, or in a marking that it has had before, and that passes a test.
// The test gets the truths of the atoms in each state. They, and the steps, repeat from loop on.
func (w *Walker) Lasso(atoms []*formula.Formula, work int64, test func(letters [][]bool, loop int) bool) (run []system.Step, loop int, found bool) {
	l := &lassos{Walker: w, test: test, readers: make([]uint64, len(w.initial)), weights: make([]uint64, len(w.net.Initial)),
		positions: map[uint64]int{}, spelt: map[uint64][]bool{}}
	for i, atom := range atoms {
		atom = w.overCells(atom)
		l.aims = append(l.aims, w.newAim(atom), w.newAim(formula.Negation(atom)))
		l.register(atom, 1<<i)
	}
	for place := range l.weights {
		l.weights[place] = w.random.Uint64() | 1
	}
	w.wanders = true
	if w.walk(work, l); !l.found {
		return nil, 0, false
	}
	return w.steps(), l.loop, true
}

type lassos struct {
	*Walker
	test func([][]bool, int) bool
	// aims has each atom and then its negation. readers has, for each cell, a bit for each atom that reads it.
	aims    []*aim
	current int
	readers []uint64
	// hash is the sum of the counts by their weights, as of before.
	weights, before []uint64
	hash, truths    uint64
	positions       map[uint64]int
	letters         [][]bool
	spelt           map[uint64][]bool
	nextTest        int64
	loop            int
	found           bool
}

func (l *lassos) register(f *formula.Formula, bit uint64) {
	if f.Op == formula.Measure {
		l.readers[f.Quantity.Place] |= bit
	}
	for _, arg := range f.Args {
		l.register(arg, bit)
	}
}

// aim turns to another atom once one has the truth that was aimed at.
func (l *lassos) aim(fresh bool) *aim {
	if len(l.aims) == 0 {
		return nil
	} else if fresh || l.truths>>(l.current/2)&1 != uint64(l.current%2) {
		l.current = l.random.IntN(len(l.aims))
	}
	return l.aims[l.current]
}

func (l *lassos) visit(first bool) bool {
	const visitWork, letterWork = 32, 16
	var stale uint64
	if l.work += visitWork; first {
		clear(l.positions)
		l.before, l.letters, l.hash, stale = append(l.before[:0], l.cells...), l.letters[:0], 0, 1<<(len(l.aims)/2)-1
	}
	for _, cell := range l.changed {
		if stale |= l.readers[cell]; int(cell) < len(l.weights) {
			l.hash, l.before[cell] = l.hash+l.weights[cell]*(l.cells[cell]-l.before[cell]), l.cells[cell]
		}
	}
	for ; stale != 0; stale &= stale - 1 {
		atom := bits.TrailingZeros64(stale)
		l.truths = l.truths&^(1<<atom) | uint64(l.read(l.aims[2*atom]))<<atom
	}
	l.letters = append(l.letters, l.letter())
	loop, repeats := l.positions[l.hash]
	if !repeats || l.walks%2 == 0 {
		l.positions[l.hash] = len(l.run)
	}
	letters := l.letters[:len(l.run)]
	if len(l.enabled) == 0 {
		loop, letters = len(l.run), l.letters
	} else if !repeats || l.work < l.nextTest {
		return true
	}
	cost := letterWork * int64(len(letters)*len(l.aims))
	l.work, l.nextTest = l.work+cost, l.work+2*cost
	l.loop, l.found = loop, l.test(letters, loop) && l.repeatsFrom(loop)
	return !l.found
}

func (l *lassos) letter() []bool {
	letter, known := l.spelt[l.truths]
	if !known {
		for atom := range len(l.aims) / 2 {
			letter = append(letter, l.truths>>atom&1 == 1)
		}
		l.spelt[l.truths] = letter
	}
	return letter
}

// repeatsFrom compares the markings themselves, since hashes may collide.
func (l *lassos) repeatsFrom(loop int) bool {
	counts := slices.Clone(l.net.Initial)
	for _, t := range l.run[:loop] {
		l.net.Rules[t].Fire(counts)
	}
	return slices.EqualFunc(counts, l.cells[:len(counts)], func(count int64, cell uint64) bool { return uint64(count) == cell })
}
