package play

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Parse is Parser.Parse, but also takes a label for the one enabled transition that has it.
func (p *Player) Parse(spelling string) (system.Step, error) {
	if p.parser == nil {
		p.parser = NewParser(p.net)
	}
	step, err := p.parser.Parse(spelling)
	if err != nil {
		if labelled, isLabel, why := p.byLabel(spelling); isLabel {
			return labelled, why
		}
	}
	return step, err
}

// byLabel finds the enabled transition that has a label. It reports whether any transition has the label.
func (p *Player) byLabel(label string) (step system.Step, isLabel bool, err error) {
	if label == "" || p.net.Class != petri.PlaceTransition || !slices.ContainsFunc(p.net.Transitions, func(t petri.Transition) bool { return t.Label == label }) {
		return step, false, nil
	}
	if err := p.lookAhead(stepsOnly); err != nil {
		return step, true, err
	}
	enabled := slices.DeleteFunc(slices.Concat(p.next.Steps, p.next.Skipped), func(s system.Step) bool { return p.net.Transitions[s.Transition].Label != label })
	switch len(enabled) {
	case 0:
		return step, true, &NotEnabledError{label, "no transition with this label can fire"}
	case 1:
		return enabled[0], true, nil
	}
	return step, true, fmt.Errorf("%q is the label of several enabled transitions; name one, such as %q", label, p.net.Transitions[enabled[0].Transition].Name)
}

// labels lists those that transitions have besides their names.
func labels(net *petri.Net) (all []string) {
	for _, t := range net.Transitions {
		if t.Label != "" {
			all = append(all, t.Label)
		}
	}
	return all
}
