package play

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// ParseEvents reads a step of a structured occurrence net, "e" or "{e,f}", into nodes of its level.
func ParseEvents(net *petri.Net, spelling string) (events []int, err error) {
	level, names := net.Occurrences, []string{spelling}
	if _, isName := level.Find(spelling); !isName && strings.HasPrefix(spelling, "{") && strings.HasSuffix(spelling, "}") {
		names = strings.FieldsFunc(spelling[1:len(spelling)-1], func(r rune) bool { return r == ',' })
	}
	for _, name := range names {
		node, known := level.Find(name)
		if !known || !level.Nodes[node].IsEvent || level.Index[node] == occurrence.None {
			var all []string
			for _, step := range level.Steps {
				all = append(all, level.Names(step.Events)...)
			}
			return nil, unknownName("this level of the net has no event", name, all)
		}
		events = append(events, node)
	}
	slices.Sort(events)
	return slices.Compact(events), nil
}

// playEvents takes a set of events at once. None of them may need a condition that another brings about.
func (p *Player) playEvents(spelling string) (Move, error) {
	events, err := ParseEvents(p.net, spelling)
	if err != nil {
		return Move{}, err
	}
	level := p.net.Occurrences
	var steps []int
	for _, e := range events {
		steps = append(steps, level.Index[e])
	}
	slices.Sort(steps)
	steps = slices.Compact(steps)
	for _, i := range steps {
		if why := p.whyNotAmong(i, events); why != "" {
			return Move{}, &NotEnabledError{spelling, why}
		}
	}
	before, undo := p.Marking(), *p
	p.state, p.narrator.fired = slices.Clone(p.state), maps.Clone(p.narrator.fired)
	for _, i := range steps {
		if step := (system.Step{Transition: int32(i)}); !p.Try(step) {
			why := p.narrator.WhyNot(p.state, step)
			*p = undo
			return Move{}, &NotEnabledError{spelling, why}
		}
	}
	return moveBetween(petri.SpellEvents(level.Names(events)), before, p.Marking()), nil
}

func (p *Player) whyNotAmong(index int, events []int) string {
	level, step := p.net.Occurrences, p.net.Occurrences.Steps[index]
	if slices.ContainsFunc(step.Events, func(e int) bool { return !slices.Contains(events, e) }) {
		return "these events occur only together: " + p.net.Transitions[index].Name
	}
	for _, c := range step.Takes {
		if p.state[level.Index[c]] == 0 {
			return fmt.Sprintf("it needs %s, which does not hold", level.Nodes[c].Name)
		}
	}
	for _, awaited := range step.Awaits {
		if awaited.Relation == occurrence.Behaviour && slices.Contains(events, awaited.Event) {
			return fmt.Sprintf("a phase ends between %s and %s", level.Nodes[awaited.Event].Name, p.net.Transitions[index].Name)
		}
	}
	return ""
}
