package report

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/lang"
)

// A feature is something that a net may or may not use.
type feature string

func featuresOf(net *lang.Net) []feature {
	found := map[feature]bool{}
	note := func(f feature, present bool) {
		if present {
			found[f] = true
		}
	}
	for _, t := range net.Transitions {
		note("irreversible", t.Irreversible)
		note("variables", len(t.Variables) > 0)
		note("conditions", t.When != nil || t.UndoWhen != nil)
		note("labels", t.Label != "" && t.Label != t.Name)
		note("urgent", t.Urgent)
		note("transport", slices.ContainsFunc(t.Timed, func(arc lang.TimedArc) bool { return arc.To != lang.Nowhere }))
		kept := map[lang.Bond]bool{}
		for _, arc := range t.Out {
			for _, bond := range arc.Bonds {
				kept[bond] = true
			}
		}
		for _, arc := range slices.Concat(t.In, t.Out, t.Read, t.Inhibit) {
			note("bond-breaking", slices.ContainsFunc(arc.Bonds, func(bond lang.Bond) bool { return !kept[bond] }))
			note("absences", len(arc.AbsentTokens)+len(arc.AbsentBonds) > 0)
			note("weights", arc.Weight > 1)
		}
	}
	note("capacities", slices.ContainsFunc(net.Places, func(p lang.Place) bool { return p.Capacity > 0 }))
	note("invariants", slices.ContainsFunc(net.Places, func(p lang.Place) bool { return p.MaxAge != nil }))
	note("guards", net.History != nil && net.Class == lang.PlaceTransition)
	note("final-markings", len(net.FinalMarkings) > 0)
	note("workflow", isWorkflow(net))
	return slices.Sorted(maps.Keys(found))
}

// isWorkflow reports whether every node lies on a path of in and out arcs from the only source place to the only sink.
func isWorkflow(net *lang.Net) bool {
	places := len(net.Places)
	after := make([][]int, places+len(net.Transitions))
	before := make([][]int, len(after))
	join := func(from, to int) { after[from], before[to] = append(after[from], to), append(before[to], from) }
	for i, t := range net.Transitions {
		for _, arc := range t.In {
			join(arc.Place, places+i)
		}
		for _, arc := range t.Out {
			join(places+i, arc.Place)
		}
	}
	source, sink, ok := net.Ends()
	return ok && reachesAll(after, source) && reachesAll(before, sink)
}

func reachesAll(next [][]int, start int) bool {
	seen := make([]bool, len(next))
	seen[start] = true
	queue := []int{start}
	for i := 0; i < len(queue); i++ {
		for _, node := range next[queue[i]] {
			if !seen[node] {
				seen[node], queue = true, append(queue, node)
			}
		}
	}
	return len(queue) == len(next)
}
