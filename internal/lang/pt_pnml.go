package lang

import (
	"github.com/rpncheck/rpncheck/internal/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

var pnmlLists = [...]weightList{pnml.In: inList, pnml.Out: outList, pnml.Read: readList, pnml.Inhibit: inhibitList, pnml.Reset: resetList}

func readPNML(report *source.Report, opts Options) *petri.Net {
	read := pnml.Parse(report)
	(&scope{report: report}).defineConstants(nil, opts)
	if report.Failed() {
		return nil
	}
	net := &petri.Net{
		Name: read.Name, Class: petri.PlaceTransition, Strategy: petri.Forward,
		Places: make([]petri.Place, len(read.Places)), Transitions: make([]petri.Transition, len(read.Transitions)),
	}
	builder := newPTBuilder(report, net, len(read.Arcs))
	for i, place := range read.Places {
		net.Places[i] = petri.Place{Name: place.Name, Alias: place.Alias, Tokens: place.Tokens, Capacity: place.Capacity}
		builder.checkCapacity(net.Places[i], place.At)
	}
	for i, transition := range read.Transitions {
		net.Transitions[i] = petri.Transition{Name: transition.Name, Alias: transition.Alias}
		if transition.Caption != transition.Name {
			net.Transitions[i].Label = transition.Caption
		}
	}
	for _, arc := range read.Arcs {
		builder.add(listEntry{pnmlLists[arc.Kind], arc.Transition, arc.Place}, arc.Weight, arc.At)
	}
	for _, marking := range read.FinalMarkings {
		index := builder.newFinalMarking()
		for _, holding := range marking {
			builder.add(listEntry{finalList, index, holding.Place}, holding.Tokens, holding.At)
		}
	}
	return net
}
