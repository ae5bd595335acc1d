package reference

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// PT has the rules of a place/transition net. Its counts must stay within 63 bits.
type PT struct {
	Net *petri.Net
}

// Counts are the tokens in each place.
type Counts []int64

// Initial returns the marking in which the net starts.
func (r PT) Initial() Counts {
	var m Counts
	for _, place := range r.Net.Places {
		m = append(m, place.Tokens)
	}
	return m
}

// Fire returns the marking after a transition, or false if it is not enabled.
func (r PT) Fire(m Counts, t petri.Transition) (Counts, bool) {
	present := func(arc petri.Arc) bool { return m[arc.Place] >= arc.Weight }
	if !every(t.In, present) || !every(t.Read, present) || slices.ContainsFunc(t.Inhibit, present) {
		return nil, false
	}
	next := slices.Clone(m)
	for _, arc := range t.In {
		next[arc.Place] -= arc.Weight
	}
	for _, place := range t.Reset {
		next[place] = 0
	}
	for _, arc := range t.Out {
		next[arc.Place] += arc.Weight
	}
	for p, place := range r.Net.Places {
		if place.Capacity > 0 && next[p] > place.Capacity {
			return nil, false
		}
	}
	return next, true
}

// Enabled lists the steps that a marking allows.
func (r PT) Enabled(m Counts) (steps []Step) {
	for i, t := range r.Net.Transitions {
		if _, ok := r.Fire(m, t); ok {
			steps = append(steps, Step{Transition: i})
		}
	}
	return steps
}

// Holds evaluates a state formula that does not look at the history.
func (r PT) Holds(f *formula.Formula, m Counts) bool {
	measure := func(q petri.Quantity) int64 {
		switch q.Kind {
		case petri.TokenCount:
			return m[q.Place]
		case petri.AtInitial:
			return oneIf(slices.Equal(m, r.Initial()))
		default:
			panic(fmt.Sprintf("reference: a marking has no quantity of kind %d", q.Kind))
		}
	}
	return view{func() []Step { return r.Enabled(m) }, measure}.holds(f)
}

// Replay returns the markings along a trace of transition names, the initial one first.
func (r PT) Replay(trace []string) ([]Counts, error) {
	markings := []Counts{r.Initial()}
	for i, name := range trace {
		t := slices.IndexFunc(r.Net.Transitions, func(t petri.Transition) bool { return t.Name == name })
		if t < 0 {
			return nil, fmt.Errorf("step %d of %v is no transition", i+1, trace)
		}
		next, ok := r.Fire(markings[i], r.Net.Transitions[t])
		if !ok {
			return nil, fmt.Errorf("step %d of %v is not enabled", i+1, trace)
		}
		markings = append(markings, next)
	}
	return markings, nil
}

// A PTSpace is the markings nearest to the initial one.
type PTSpace struct {
	// Markings are in breadth-first order, and Depths are their distances.
	Markings []Counts
	Depths   []int
	Edges    int
	Complete bool
}

// Explore searches breadth first, until it has more than maxMarkings.
func (r PT) Explore(maxMarkings int) PTSpace {
	space := PTSpace{Markings: []Counts{r.Initial()}, Depths: []int{0}}
	seen := map[string]bool{fmt.Sprint(r.Initial()): true}
	for i := 0; i < len(space.Markings); i++ {
		if len(space.Markings) > maxMarkings {
			return space
		}
		for _, t := range r.Net.Transitions {
			next, ok := r.Fire(space.Markings[i], t)
			if !ok {
				continue
			}
			space.Edges++
			if key := fmt.Sprint(next); !seen[key] {
				seen[key] = true
				space.Markings, space.Depths = append(space.Markings, next), append(space.Depths, space.Depths[i]+1)
			}
		}
	}
	space.Complete = true
	return space
}

// Distance returns the length of a shortest run to a wanted marking, or false if the space has none.
func (s PTSpace) Distance(wanted func(Counts) bool) (int, bool) {
	if i := slices.IndexFunc(s.Markings, wanted); i >= 0 {
		return s.Depths[i], true
	}
	return 0, false
}

// Extremes returns the most tokens in one place and in one marking.
func (s PTSpace) Extremes() (inPlace, inMarking int64) {
	for _, m := range s.Markings {
		var sum int64
		for _, count := range m {
			sum += count
			inPlace = max(inPlace, count)
		}
		inMarking = max(inMarking, sum)
	}
	return inPlace, inMarking
}
