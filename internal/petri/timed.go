package petri

import (
	"fmt"
	"math"
	"slices"
)

// Forever is the upper end of an interval that has none.
const Forever = math.MaxInt64

// A TimedPlace is what only a place of a timed-arc net has.
type TimedPlace struct {
	// MaxAge, unless nil, is the invariant: time cannot pass if a token here would get older.
	MaxAge *int64
}

// A TimedTransition is what only a transition of a timed-arc net has.
type TimedTransition struct {
	// Arcs are the in and transport arcs, which Transition.In and Out sum up.
	Arcs []TimedArc
	// No time passes while an Urgent transition is enabled.
	Urgent bool
}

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
		if place := &copied.Places[i]; place.Timed.MaxAge != nil {
			place.Timed.MaxAge = new(*place.Timed.MaxAge)
			times = append(times, place.Timed.MaxAge)
		}
	}
	for i := range copied.Transitions {
		t := &copied.Transitions[i]
		t.Timed.Arcs = slices.Clone(t.Timed.Arcs)
		for j := range t.Timed.Arcs {
			if times = append(times, &t.Timed.Arcs[j].Min); t.Timed.Arcs[j].Max != Forever {
				times = append(times, &t.Timed.Arcs[j].Max)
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
	for _, arc := range t.Timed.Arcs {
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
