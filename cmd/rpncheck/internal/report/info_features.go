package report

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A feature is something that a net may or may not use.
type feature string

func featuresOf(net *petri.Net) []feature {
	found := map[feature]bool{}
	note := func(f feature, present bool) {
		if present {
			found[f] = true
		}
	}
	var arcs []petri.Arc
	for _, t := range net.Transitions {
		note("irreversible", t.Reversing.Irreversible)
		note("variables", len(t.Reversing.Variables) > 0)
		note("conditions", t.Reversing.When != nil || t.Reversing.UndoWhen != nil)
		note("labels", t.Label != "" && t.Label != t.Name)
		note("urgent", t.Timed.Urgent)
		note("transport", slices.ContainsFunc(t.Timed.Arcs, func(arc petri.TimedArc) bool { return arc.To != petri.Nowhere }))
		kept := map[petri.Bond]bool{}
		for _, arc := range t.Out {
			for _, bond := range arc.Named.Bonds {
				kept[bond] = true
			}
		}
		arcs = append(append(append(append(arcs[:0], t.In...), t.Out...), t.Read...), t.Inhibit...)
		for _, arc := range arcs {
			note("bond-breaking", slices.ContainsFunc(arc.Named.Bonds, func(bond petri.Bond) bool { return !kept[bond] }))
			note("absences", len(arc.Named.AbsentTokens)+len(arc.Named.AbsentBonds) > 0)
			note("weights", arc.Weight > 1)
		}
	}
	note("capacities", slices.ContainsFunc(net.Places, func(p petri.Place) bool { return p.Capacity > 0 }))
	note("invariants", slices.ContainsFunc(net.Places, func(p petri.Place) bool { return p.Timed.MaxAge != nil }))
	note("guards", net.History != nil && net.Class == petri.PlaceTransition)
	note("final-markings", len(net.FinalMarkings) > 0)
	note("workflow", net.Workflow().Proper())
	return slices.Sorted(maps.Keys(found))
}
