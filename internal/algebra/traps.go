package algebra

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A trapFinder finds sets of places that cannot all become empty: each transition that may
// empty one of them is sure to leave a token in another.
type trapFinder struct {
	work    *budget
	initial []int64
	// drains and fills have places for each transition; drainers and fillers are their inverses.
	drains, fills, drainers, fillers [][]int
}

func newTrapFinder(work *budget, v system.Vectors) *trapFinder {
	places, transitions := len(v.Initial), len(v.Rules)
	f := &trapFinder{work, v.Initial, make([][]int, transitions), make([][]int, transitions), make([][]int, places), make([][]int, places)}
	for t, rule := range v.Rules {
		if !work.spend(100 * (len(rule.Effects) + len(rule.Needs))) {
			return nil
		}
		for _, e := range rule.Effects {
			if e.Add > 0 || !e.Reset && rule.NeedOf(e.Place).Least > -e.Add {
				f.fills[t], f.fillers[e.Place] = append(f.fills[t], e.Place), append(f.fillers[e.Place], t)
			} else if e.Reset || e.Add < 0 {
				f.drains[t], f.drainers[e.Place] = append(f.drains[t], e.Place), append(f.drainers[e.Place], t)
			}
		}
		for _, n := range rule.Needs {
			_, changed := slices.BinarySearchFunc(rule.Effects, n.Place, func(e system.Effect, p int) int { return e.Place - p })
			if n.Least > 0 && !changed {
				f.fills[t], f.fillers[n.Place] = append(f.fills[t], n.Place), append(f.fillers[n.Place], t)
			}
		}
	}
	return f
}

// emptyIn returns a small trap that is marked at first and empty in counts, or nil.
func (f *trapFinder) emptyIn(counts []float64) []int {
	var empty []int
	for p, count := range counts {
		if count < 10*tolerance {
			empty = append(empty, p)
		}
	}
	trap := f.markedTrapIn(empty)
	for _, p := range slices.Clone(trap) {
		if i := slices.Index(trap, p); i >= 0 {
			if !f.work.spend(len(trap)) {
				break
			}
			if smaller := f.markedTrapIn(slices.Delete(slices.Clone(trap), i, i+1)); smaller != nil {
				trap = smaller
			}
		}
	}
	return trap
}

// markedTrapIn returns the largest trap among some places, which it takes over, or nil if that starts empty.
func (f *trapFinder) markedTrapIn(places []int) []int {
	inside, refills := make([]bool, len(f.initial)), make([]int32, len(f.fills))
	work := len(inside) + len(refills)
	for _, p := range places {
		inside[p] = true
		work += 10 + 3*len(f.fillers[p]) + 2*len(f.drainers[p])
		for _, t := range f.fillers[p] {
			refills[t]++
		}
	}
	f.work.spend(work)
	var dropped []int
	for _, p := range places {
		if slices.ContainsFunc(f.drainers[p], func(t int) bool { return refills[t] == 0 }) {
			inside[p], dropped = false, append(dropped, p)
		}
	}
	for i := 0; i < len(dropped); i++ {
		for _, t := range f.fillers[dropped[i]] {
			if refills[t]--; refills[t] > 0 {
				continue
			}
			for _, p := range f.drains[t] {
				if inside[p] {
					inside[p], dropped = false, append(dropped, p)
				}
			}
		}
	}
	places = slices.DeleteFunc(places, func(p int) bool { return !inside[p] })
	if !slices.ContainsFunc(places, func(p int) bool { return f.initial[p] > 0 }) {
		return nil
	}
	return places
}
