package structure

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Subclasses are about the graph of a net. Only an Ordinary net is in any of the others.
type Subclasses struct {
	// Ordinary says that every arc is an in or out arc of weight 1, or one that names tokens and forbids none.
	Ordinary                              bool
	FreeChoice, StateMachine, MarkedGraph bool
}

func subclassesOf(net *petri.Net) Subclasses {
	special := func(arc petri.Arc) bool {
		return arc.Weight > 1 || len(arc.Named.AbsentTokens)+len(arc.Named.AbsentBonds) > 0
	}
	producers, consumers := make([]int, len(net.Places)), make([]int, len(net.Places))
	for _, t := range net.Transitions {
		if len(t.Read)+len(t.Inhibit)+len(t.Reset) > 0 || slices.ContainsFunc(t.In, special) || slices.ContainsFunc(t.Out, special) {
			return Subclasses{}
		}
		for _, arc := range t.In {
			consumers[arc.Place]++
		}
		for _, arc := range t.Out {
			producers[arc.Place]++
		}
	}
	s := Subclasses{true, true, true, true}
	shared := func(arc petri.Arc) bool { return consumers[arc.Place] > 1 }
	for _, t := range net.Transitions {
		s.FreeChoice = s.FreeChoice && (len(t.In) == 1 || !slices.ContainsFunc(t.In, shared))
		s.StateMachine = s.StateMachine && len(t.In) == 1 && len(t.Out) == 1
	}
	for p := range net.Places {
		s.MarkedGraph = s.MarkedGraph && producers[p] == 1 && consumers[p] == 1
	}
	return s
}
