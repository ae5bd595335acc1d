package petri

import (
	"fmt"
	"math"
	"slices"
)

// Forever is the upper end of an interval that has none.
const Forever = math.MaxInt64

// A TimedArc takes Weight tokens with an age from Min to Max. A transport arc carries
// them To a place with their ages; for any other, To is Nowhere.
type TimedArc struct {
	From, To int
	Weight   int64
	// Min is above Max if open bounds leave no whole age.
	Min, Max int64
}

// Scale divides all times of a timed net by their greatest common divisor, and returns that too.
func Scale(net *Net) (scaled *Net, divisor int64) {
	copied := *net
	copied.Places, copied.Transitions = slices.Clone(net.Places), slices.Clone(net.Transitions)
	var times []*int64
	for i := range copied.Places {
		if place := &copied.Places[i]; place.MaxAge != nil {
			place.MaxAge = new(*place.MaxAge)
			times = append(times, place.MaxAge)
		}
	}
	for i := range copied.Transitions {
		t := &copied.Transitions[i]
		t.Timed = slices.Clone(t.Timed)
		for j := range t.Timed {
			if times = append(times, &t.Timed[j].Min); t.Timed[j].Max != Forever {
				times = append(times, &t.Timed[j].Max)
			}
		}
	}
	for _, time := range times {
		for rest := *time; rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	divisor = max(divisor, 1)
	for _, time := range times {
		*time /= divisor
	}
	return &copied, divisor
}

// Fresh returns the out arcs without what transport arcs carry.
func (t *Transition) Fresh() []Arc {
	carried := map[int]int64{}
	for _, arc := range t.Timed {
		carried[arc.To] += arc.Weight
	}
	var fresh []Arc
	for _, arc := range t.Out {
		if arc.Weight -= carried[arc.Place]; arc.Weight > 0 {
			fresh = append(fresh, arc)
		}
	}
	return fresh
}

// Inscription writes the weight, unless it is 1, and the interval.
func (a TimedArc) Inscription() string {
	ages := fmt.Sprintf("[%d,%d]", a.Min, a.Max)
	if a.Max == Forever {
		ages = fmt.Sprintf("[%d,inf]", a.Min)
	} else if a.Min > a.Max {
		ages = "(0,1)"
	}
	if a.Weight > 1 {
		return fmt.Sprint(a.Weight, " ", ages)
	}
	return ages
}
