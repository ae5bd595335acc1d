package system

import (
	"math"
	"slices"
)

// Vectors are the rules of a Vectorial system as arithmetic. Treat them as read-only.
type Vectors struct {
	Initial []int64
	// Rules has one for each transition.
	Rules []Rule
}

// A Rule has at most one Need and one Effect per place, in the order of the places.
type Rule struct {
	Needs   []Need
	Effects []Effect
}

// Unlimited is the Most of a Need with no upper limit.
const Unlimited = math.MaxInt64

// A Need is the range of counts in one place that a transition accepts. Every kind of
// arc, and the capacity, come down to this.
type Need struct {
	Place       int
	Least, Most int64
}

// An Effect adds to a place, or with Reset replaces its count.
type Effect struct {
	Place int
	Reset bool
	Add   int64
}

// Met reports whether a count is in the range.
func (n Need) Met(count int64) bool { return n.Least <= count && count <= n.Most }

// NeedOf returns the range for a place, which may be all counts.
func (r Rule) NeedOf(place int) Need {
	if i, found := slices.BinarySearchFunc(r.Needs, place, func(n Need, place int) int { return n.Place - place }); found {
		return r.Needs[i]
	}
	return Need{place, 0, Unlimited}
}

// Enabled reports whether the counts meet every need.
func (r Rule) Enabled(counts []int64) bool {
	for _, n := range r.Needs {
		if !n.Met(counts[n.Place]) {
			return false
		}
	}
	return true
}

// Fire changes the counts, which must enable the rule and not overflow.
func (r Rule) Fire(counts []int64) {
	for _, e := range r.Effects {
		if e.Reset {
			counts[e.Place] = 0
		}
		counts[e.Place] += e.Add
	}
}

// NonMonotonic marks the places where more tokens can disable a step, or are thrown away.
func (v Vectors) NonMonotonic() []bool {
	marked := make([]bool, len(v.Initial))
	for _, r := range v.Rules {
		for _, n := range r.Needs {
			marked[n.Place] = marked[n.Place] || n.Most < Unlimited
		}
		for _, e := range r.Effects {
			marked[e.Place] = marked[e.Place] || e.Reset
		}
	}
	return marked
}
