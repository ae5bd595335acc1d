package petri

import (
	"errors"
	"strings"

	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/source"
)

// Adopt gives a net a place for each condition of a level, and a transition for each step.
func (n *Net) Adopt(level *occurrence.Level) {
	n.Class, n.Strategy, n.Occurrences = Structured, Forward, level
	n.Places, n.Transitions = make([]Place, len(level.Conditions)), make([]Transition, len(level.Steps))
	for i, c := range level.Conditions {
		n.Places[i] = Place{Name: level.Nodes[c].Name, Tokens: 1}
	}
	ended := make([]bool, len(n.Places))
	for i, step := range level.Steps {
		t := &n.Transitions[i]
		t.Name = SpellEvents(level.Names(step.Events))
		for _, c := range step.Takes {
			t.In, ended[level.Index[c]] = append(t.In, Arc{Place: level.Index[c], Weight: 1}), true
		}
		for _, c := range step.Gives {
			t.Out, n.Places[level.Index[c]].Tokens = append(t.Out, Arc{Place: level.Index[c], Weight: 1}), 0
		}
	}
	n.FinalMarkings = make([][]Arc, 1)
	for place, isEnded := range ended {
		if !isEnded {
			n.FinalMarkings[0] = append(n.FinalMarkings[0], Arc{Place: place, Weight: 1})
		}
	}
}

// SpellEvents writes a step of a structured occurrence net: "e" or "{e,f}".
func SpellEvents(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return "{" + strings.Join(names, ",") + "}"
}

// NewStructured checks a structure that this module has built, and returns the net of one of its levels.
func NewStructured(name string, s *occurrence.Structure, abstract bool) (*Net, error) {
	if problems := s.Check(); len(problems) > 0 {
		return nil, errors.New(source.Clip(problems[0].Message, 2000) + "; " + problems[0].Hint)
	}
	net := &Net{Name: name, Source: Source{Format: ".rpn"}}
	net.Adopt(s.Level(abstract))
	return net, nil
}
