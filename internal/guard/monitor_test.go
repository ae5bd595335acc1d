package guard_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// randomFormula speaks of the variables below depth, and of some labels.
func randomFormula(random *rand.Rand, labels []int, depth, size int) *guard.Formula {
	part := func(depth int) *guard.Formula { return randomFormula(random, labels, depth, size-1) }
	switch choice := random.IntN(6); {
	case depth == 0 || size > 0 && depth < 2 && choice == 0:
		f := &guard.Formula{Op: guard.AtLeast, Bound: random.Int64N(3)}
		for range 1 + random.IntN(2) {
			f.Terms = append(f.Terms, guard.Term{Factor: []int64{1, 1, -1, 2}[random.IntN(4)], X: depth, Body: part(depth + 1)})
		}
		return f
	case size > 0 && choice < 3:
		return guard.Make([]guard.Op{guard.And, guard.Or}[random.IntN(2)], part(depth), part(depth))
	case size > 0 && choice == 3:
		return guard.Make(guard.Not, part(depth))
	case depth > 1 && choice == 4:
		return guard.Ordered(random.IntN(depth), random.IntN(depth), false)
	}
	return &guard.Formula{Op: guard.HasLabel, X: random.IntN(depth), Label: labels[random.IntN(len(labels))]}
}

// Cells and the events of single labels must give what reading the whole history gives, however many labels there are.
func TestMonitorsAgreeWithTheirFormulas(t *testing.T) {
	cases := trial.Tally{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 4))
		names := make([]string, []int{1, 2, 3, 5, 300}[seed%5])
		for i := range names {
			names[i] = fmt.Sprint(i)
		}
		used := []int{0, random.IntN(len(names)), random.IntN(len(names)), len(names) - 1}
		m := guard.NewMonitor(append(names, "0", "0", "0", "0", "0", "0", "0"))
		for transition := range 8 {
			cases.Note("a guard on whole histories", m.Add(transition, randomFormula(random, used[:3], 0, 3), ""))
		}
		quick := guard.Evaluator{Monitor: m}
		for range 30 {
			if random.IntN(10) == 0 {
				quick.Truncate(random.IntN(6))
			}
			quick.SetLabel(max(len(quick.Labels)-random.IntN(5)/3*2, 0), used[random.IntN(4)])
			quick.Cells = make([]int64, len(m.Cells))
			for _, label := range quick.Labels {
				for i := range m.Cells {
					quick.Cells[i] = m.Cells[i].After(quick.Cells[i], label)
				}
			}
			for _, g := range m.Guards[:8] {
				slow := guard.Evaluator{History: quick.History}
				quick.Work = 0
				want := trial.Must(slow.Holds(g.Formula))
				if got := trial.Must(quick.Holds(g.Test)); got != want {
					t.Fatalf("seed %d: got %t on %v", seed, got, quick.Labels)
				}
				cases.Note("true", want)
				cases.Note("false", !want)
				cases.Note("events passed over", 0 < quick.Work && quick.Work < slow.Work)
			}
		}
	}
	cases.Require(t, 10)
}
