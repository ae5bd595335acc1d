package reference

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Ages is a marking of a timed-arc net: the sorted ages in each place.
type Ages [][]int64

// A TimedNet has the rules word for word. Every age stops at Oldest, which must be above all the net's times.
type TimedNet struct {
	*petri.Net
	Oldest int64
}

// Start is the initial marking.
func (n TimedNet) Start() Ages {
	m := make(Ages, len(n.Places))
	for p, place := range n.Places {
		m[p] = make([]int64, place.Tokens)
	}
	return m
}

func (m Ages) clone() Ages {
	copied := make(Ages, len(m))
	for p := range m {
		copied[p] = slices.Clone(m[p])
	}
	return copied
}

func (n TimedNet) legal(m Ages) bool {
	for p, place := range n.Places {
		slices.Sort(m[p])
		if place.Capacity > 0 && int64(len(m[p])) > place.Capacity || place.Timed.MaxAge != nil && len(m[p]) > 0 && slices.Max(m[p]) > *place.Timed.MaxAge {
			return false
		}
	}
	return true
}

// Fire tries every token for every unit of weight, and returns the markings that t can lead to.
func (n TimedNet) Fire(m Ages, t petri.Transition) (results []Ages) {
	if slices.ContainsFunc(t.Read, func(a petri.Arc) bool { return int64(len(m[a.Place])) < a.Weight }) ||
		slices.ContainsFunc(t.Inhibit, func(a petri.Arc) bool { return int64(len(m[a.Place])) >= a.Weight }) {
		return nil
	}
	var units []petri.TimedArc
	for _, arc := range t.Timed.Arcs {
		units = append(units, slices.Repeat([]petri.TimedArc{arc}, int(arc.Weight))...)
	}
	var pick func(left, carried Ages, units []petri.TimedArc)
	pick = func(left, carried Ages, units []petri.TimedArc) {
		if len(units) == 0 {
			for _, p := range t.Reset {
				left[p] = nil
			}
			for _, arc := range t.Out {
				left[arc.Place] = slices.Concat(left[arc.Place], carried[arc.Place], make([]int64, int(arc.Weight)-len(carried[arc.Place])))
			}
			if n.legal(left) && !slices.ContainsFunc(results, func(other Ages) bool { return fmt.Sprint(other) == fmt.Sprint(left) }) {
				results = append(results, left)
			}
			return
		}
		for i, age := range left[units[0].From] {
			if arc := units[0]; arc.Min <= age && age <= arc.Max {
				left, carried := left.clone(), carried.clone()
				if left[arc.From] = slices.Delete(left[arc.From], i, i+1); arc.To != petri.Nowhere {
					carried[arc.To] = append(carried[arc.To], age)
				}
				pick(left, carried, units[1:])
			}
		}
	}
	pick(m.clone(), make(Ages, len(m)), units)
	return results
}

// Tick returns the marking one unit later, or nil if time cannot pass.
func (n TimedNet) Tick(m Ages) Ages {
	later := m.clone()
	for _, ages := range later {
		for i := range ages {
			ages[i] = min(ages[i]+1, n.Oldest)
		}
	}
	if !n.legal(later) || slices.ContainsFunc(n.Transitions, func(t petri.Transition) bool { return t.Timed.Urgent && n.Fire(m, t) != nil }) {
		return nil
	}
	return later
}

// Dead reports whether nothing can fire, now or after waiting.
func (n TimedNet) Dead(m Ages) bool {
	for waited := int64(0); m != nil && waited <= n.Oldest; m, waited = n.Tick(m), waited+1 {
		if slices.ContainsFunc(n.Transitions, func(t petri.Transition) bool { return n.Fire(m, t) != nil }) {
			return false
		}
	}
	return true
}
