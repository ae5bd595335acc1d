// Package enabling keeps the set of transitions that may be enabled up to date as places change.
//
// Each transition counts its conditions that are not met, so a change costs the conditions on its place.
package enabling

import (
	"iter"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
)

// A Condition is a test of one place that a transition needs to pass.
type Condition[T any] struct {
	Place int
	Test  T
}

// mostPerPlace is how many conditions a place may have before it is too costly to follow, as a lock that all transitions share is.
const mostPerPlace = 64

// An Index has the conditions of a net by place. It is safe for concurrent use.
type Index[T any] struct {
	// The conditions on a place p are those from starts[p] up to starts[p+1].
	starts      []int32
	tests       []T
	transitions []int32
	// counts has the number of conditions of each transition.
	counts []int32
}

// NewIndex takes the conditions of each transition, and leaves out those that are not worth following.
func NewIndex[T any](places int, conditions [][]Condition[T]) *Index[T] {
	x := &Index[T]{starts: make([]int32, places+1), counts: make([]int32, len(conditions))}
	followed := Followed(places, conditions)
	for t, own := range followed {
		x.counts[t] = int32(len(own))
		for _, c := range own {
			x.starts[c.Place+1]++
		}
	}
	for p := range places {
		x.starts[p+1] += x.starts[p]
	}
	x.tests, x.transitions = make([]T, x.starts[places]), make([]int32, x.starts[places])
	next := slices.Clone(x.starts)
	for t, own := range followed {
		for _, c := range own {
			x.tests[next[c.Place]], x.transitions[next[c.Place]] = c.Test, int32(t)
			next[c.Place]++
		}
	}
	return x
}

// Followed returns the conditions of each transition without those on much-tested places. A transition
// that has no others keeps those on the least tested one.
func Followed[T any](places int, conditions [][]Condition[T]) [][]Condition[T] {
	tested := make([]int, places)
	for _, own := range conditions {
		for _, c := range own {
			tested[c.Place]++
		}
	}
	byTests := func(a, b Condition[T]) int { return tested[a.Place] - tested[b.Place] }
	followed := slices.Clone(conditions)
	for t, own := range conditions {
		if len(own) > 1 && tested[slices.MaxFunc(own, byTests).Place] > mostPerPlace {
			most := max(tested[slices.MinFunc(own, byTests).Place], mostPerPlace)
			followed[t] = slices.DeleteFunc(slices.Clone(own), func(c Condition[T]) bool { return tested[c.Place] > most })
		}
	}
	return followed
}

// Candidates are the transitions that meet all their conditions in an Index. They include the enabled ones.
type Candidates[T any] struct {
	index   *Index[T]
	passes  func(place int, test T) bool
	met     []bool
	unmet   []int32
	members bitfield.Set
}

// NewCandidates tests every place. The function tests one as it is at the time of the call.
func (x *Index[T]) NewCandidates(passes func(place int, test T) bool) *Candidates[T] {
	c := &Candidates[T]{x, passes, make([]bool, len(x.tests)), slices.Clone(x.counts), bitfield.NewSet(len(x.counts))}
	for t, count := range x.counts {
		c.members.Put(t, count == 0)
	}
	for place := range len(x.starts) - 1 {
		c.Update(place)
	}
	return c
}

// Update tests a place again.
func (c *Candidates[T]) Update(place int) {
	for i := c.index.starts[place]; i < c.index.starts[place+1]; i++ {
		if c.passes(place, c.index.tests[i]) == c.met[i] {
			continue
		}
		t := c.index.transitions[i]
		if c.met[i] = !c.met[i]; c.met[i] {
			c.unmet[t]--
		} else {
			c.unmet[t]++
		}
		c.members.Put(int(t), c.unmet[t] == 0)
	}
}

// All lists the transitions in order.
func (c *Candidates[T]) All() iter.Seq[int] { return c.members.All() }
