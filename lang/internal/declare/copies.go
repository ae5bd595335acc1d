package declare

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// The arcs of one transition cannot say "or". Where that is needed, a transition is copied for each
// alternative, and the copies have its name as their label. At most one of them is ever enabled.

// These bound a net with copies.
const (
	mostTransitions = 200_000
	mostArcs        = 5_000_000
)

// An arc has weight 1.
type arc struct {
	list  build.List
	place int
}

// alternatives are sets of arcs that exclude each other.
type alternatives [][]arc

// choose makes a transition take one of some ways. With none, it can never fire.
func (c *netBuilder) choose(t int, ways alternatives) {
	if len(ways) == 0 {
		ways = alternatives{{{build.In, c.Place("never", 0)}}}
	}
	if len(ways) > 1 {
		c.choices[t] = append(c.choices[t], ways)
		return
	}
	for _, a := range ways[0] {
		c.arc(a.list, t, a.place, 1)
	}
}

// onFirst gives an arc to the first occurrence of an activity alone. All constraints share the two copies.
func (c *netBuilder) onFirst(activity int, a arc) {
	if _, split := c.firstChoice[activity]; !split {
		constraint := c.constraint
		c.constraint = c.Net.Transitions[activity].Name
		unseen := c.Place("not yet done", 1)
		c.constraint, c.firstChoice[activity] = constraint, len(c.choices[activity])
		c.choose(activity, alternatives{{{build.In, unseen}}, {{build.Inhibit, unseen}}})
	}
	ways := c.choices[activity][c.firstChoice[activity]]
	ways[0] = append(ways[0], a)
}

// copiesFit reports whether copyTransitions would stay within the limits.
func (c *netBuilder) copiesFit() bool {
	var transitions, arcs float64
	for t, original := range c.Net.Transitions {
		copies, each := 1.0, float64(len(original.In)+len(original.Out)+len(original.Read)+len(original.Inhibit)+len(original.Reset))
		for _, ways := range c.choices[t] {
			copies *= float64(len(ways))
			for _, way := range ways {
				each += float64(len(way)) / float64(len(ways))
			}
		}
		if copies > 1 {
			transitions, arcs = transitions+copies, arcs+copies*each
		}
	}
	return transitions <= mostTransitions && arcs <= mostArcs
}

// copyTransitions makes a transition for each combination of alternatives. It returns how many are activities.
func (c *netBuilder) copyTransitions() (activities int) {
	originals, taken := c.Net.Transitions, map[string]bool{}
	for _, t := range originals {
		taken[t.Name] = true
	}
	c.Net.Transitions = nil
	for t, original := range originals {
		activities = len(c.Net.Transitions)
		copies, number := 1, 0
		for _, ways := range c.choices[t] {
			copies *= len(ways)
		}
		for combination := range copies {
			c.report.Poll()
			made := petri.Transition{
				Name: original.Name, In: slices.Clone(original.In), Out: slices.Clone(original.Out),
				Read: slices.Clone(original.Read), Inhibit: slices.Clone(original.Inhibit), Reset: slices.Clone(original.Reset),
			}
			// No copy has the bare name, lest a property take it for the whole activity.
			for copies > 1 && taken[made.Name] {
				number++
				made.Name, made.Label = fmt.Sprint(original.Name, "_", number), original.Name
			}
			taken[made.Name] = true
			for _, ways := range c.choices[t] {
				addArcs(&made, ways[combination%len(ways)])
				combination /= len(ways)
			}
			if c.form != petri.CompactForm {
				loopReads(&made)
			}
			c.Net.Transitions = append(c.Net.Transitions, made)
		}
	}
	return activities
}

// addArcs is for places that t has no such arc with yet.
func addArcs(t *petri.Transition, arcs []arc) {
	lists := [...]*[]petri.Arc{build.In: &t.In, build.Out: &t.Out, build.Read: &t.Read, build.Inhibit: &t.Inhibit}
	for _, a := range arcs {
		if a.list == build.Reset {
			t.Reset = append(t.Reset, a.place)
		} else {
			*lists[a.list] = append(*lists[a.list], petri.Arc{Place: a.place, Weight: 1})
		}
	}
}

// loopReads takes what t reads, and puts it back unless t empties the place. No pattern reads a place that it marks or takes from.
func loopReads(t *petri.Transition) {
	for _, read := range t.Read {
		if t.In = append(t.In, read); !slices.Contains(t.Reset, read.Place) {
			t.Out = append(t.Out, read)
		}
	}
	t.Read = nil
}
