package maymust

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
)

// laws are weighted sums of the counts of transitions whose value follows from the marking, because every cycle
// of markings leaves them as they were.
type laws struct {
	weights [][]int64
	// some has, for each marking, the counts after some path there.
	some map[reversing.Marking][]int64
}

// Past these limits laws are left out, which only makes the abstraction coarser.
const mostLaws, mostCounted, largestWeight = 128, 64, 1 << 20

// findLaws reads a complete graph that has all the runs of the net.
func findLaws(b *budget, g *graph, net *petri.Net) *laws {
	size := len(net.Transitions)
	if size > mostCounted {
		return &laws{}
	}
	l := &laws{some: map[reversing.Marking][]int64{0: make([]int64, size)}}
	for t := range size {
		if !net.Transitions[t].Reversing.Irreversible {
			l.weights = append(l.weights, make([]int64, size))
			l.weights[len(l.weights)-1][t] = 1
		}
	}
	after := make([]int64, size)
	for s := range g.size() {
		for _, m := range g.movesOf(s) {
			copy(after, l.some[g.states[s].marking])
			after[m.step.Transition] += 1 - 2*system.Truth(m.step.Kind == system.Undo)
			to := g.states[g.targetsOf(m)[0]].marking
			if l.some[to] == nil {
				l.some[to] = slices.Clone(after)
				continue
			}
			for t, count := range l.some[to] {
				after[t] -= count
			}
			l.keepUnchangedBy(after)
		}
		if !b.spend(len(g.movesOf(s))) {
			return &laws{}
		}
	}
	l.addCombinations()
	return l
}

func dot(weights, counts []int64) (sum int64) {
	for t, weight := range weights {
		sum += weight * counts[t]
	}
	return sum
}

// combined returns a*x + b*y in lowest terms, or nil if that is zero or too large.
func combined(a int64, x []int64, b int64, y []int64) []int64 {
	if max(a, -a, b, -b) > largestWeight<<16 {
		return nil
	}
	sum, divisor := make([]int64, len(x)), int64(0)
	for t := range sum {
		sum[t] = a*x[t] + b*y[t]
		for rest := max(sum[t], -sum[t]); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	if divisor == 0 {
		return nil
	} else if sum[slices.IndexFunc(sum, func(weight int64) bool { return weight != 0 })] < 0 {
		divisor = -divisor
	}
	for t := range sum {
		if sum[t] /= divisor; max(sum[t], -sum[t]) > largestWeight {
			return nil
		}
	}
	return sum
}

// keepUnchangedBy is one step of Gaussian elimination.
func (l *laws) keepUnchangedBy(cycle []int64) {
	at := slices.IndexFunc(l.weights, func(law []int64) bool { return dot(law, cycle) != 0 })
	if at < 0 {
		return
	}
	pivot := l.weights[at]
	for i, law := range l.weights {
		if change := dot(law, cycle); change != 0 {
			l.weights[i] = combined(dot(pivot, cycle), law, -change, pivot)
		}
	}
	l.weights = slices.DeleteFunc(l.weights, func(law []int64) bool { return law == nil })
}

// addCombinations adds the laws in which two others cancel a transition, as those may show what neither does.
func (l *laws) addCombinations() {
	for i := 1; i < len(l.weights); i++ {
		for _, other := range l.weights[:i] {
			for t, weight := range l.weights[i] {
				if weight == 0 || other[t] == 0 || len(l.weights) >= mostLaws {
					continue
				}
				law := combined(other[t], l.weights[i], -weight, other)
				if law != nil && !slices.ContainsFunc(l.weights, func(known []int64) bool { return within(known, law) }) {
					l.weights = append(l.weights, law)
				}
			}
		}
	}
}

// within reports whether a law speaks only of transitions that another does.
func within(law, other []int64) bool {
	for t, weight := range law {
		if weight != 0 && other[t] == 0 {
			return false
		}
	}
	return true
}

// allow reports whether every law can hold of some counts. A count of depth stands for that many or more.
func (l *laws) allow(at reversing.Marking, counts []int32, depth int32) bool {
	for _, law := range l.weights {
		if l.some[at] == nil {
			return false
		}
		gap, rises, falls := dot(law, l.some[at]), false, false
		for t, count := range counts {
			if gap -= law[t] * int64(count); count == depth {
				rises, falls = rises || law[t] > 0, falls || law[t] < 0
			}
		}
		if gap > 0 && !rises || gap < 0 && !falls {
			return false
		}
	}
	return true
}
