// Package son runs a structured occurrence net (Koutny and Randell, "Structured Occurrence Nets") as
// a place/transition net. It adds a hidden place for each wait of one step on another. Their tokens
// follow from the cut, so the states are just the cuts.
package son

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

func withWaits(net *petri.Net) *petri.Net {
	full := *net
	full.Places, full.Transitions = slices.Clone(net.Places), slices.Clone(net.Transitions)
	for i, step := range net.Occurrences.Steps {
		for _, awaited := range step.Awaits {
			sender, arc := &full.Transitions[net.Occurrences.Index[awaited.Event]], petri.Arc{Place: len(full.Places), Weight: 1}
			sender.Out, full.Transitions[i].In = append(slices.Clip(sender.Out), arc), append(slices.Clip(full.Transitions[i].In), arc)
			full.Places = append(full.Places, petri.Place{})
		}
	}
	return &full
}

// New returns the system of a net.
func New(net *petri.Net) system.System { return pt.New(withWaits(net)) }

type narrator struct {
	system.Narrator
	system.Stepper
	net *petri.Net
}

// NewNarrator returns the system that traces are played on.
func NewNarrator(net *petri.Net) system.Narrator {
	inner := pt.NewNarrator(withWaits(net))
	return narrator{inner, inner.(system.Stepper), net}
}

func (n narrator) Describe(s system.State) system.Marking {
	return slices.DeleteFunc(n.Narrator.Describe(s), func(h system.Holding) bool { return h.Place == "" })
}

func (n narrator) WhyNot(s system.State, step system.Step) string {
	if step.Kind != system.Fire {
		return "events of an occurrence net cannot be undone"
	}
	for _, arc := range n.net.Transitions[step.Transition].In {
		if s[arc.Place] == 0 {
			return fmt.Sprintf("it needs %s, which does not hold", n.net.Places[arc.Place].Name)
		}
	}
	level, hidden := n.net.Occurrences, len(n.net.Places)
	for _, earlier := range level.Steps[:step.Transition] {
		hidden += len(earlier.Awaits)
	}
	awaited := level.Steps[step.Transition].Awaits[slices.Index(s[hidden:], 0)]
	return fmt.Sprintf("it cannot occur before %s (%s)", level.Nodes[awaited.Event].Name, awaited.Relation)
}
