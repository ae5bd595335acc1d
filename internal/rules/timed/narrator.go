package timed

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A narrator takes delays of any length.
type narrator struct {
	*System
	expander *expander
	next     system.Successors
}

// NewNarrator returns the system that traces are played on.
func NewNarrator(net *petri.Net) system.Narrator {
	s := New(net, false)
	return &narrator{System: s, expander: s.newExpander()}
}

// List implements system.Stepper.
func (n *narrator) List(state system.State, out *system.Successors) error {
	return n.expander.Expand(state, out)
}

// Apply implements system.Stepper.
func (n *narrator) Apply(state system.State, step system.Step) (system.State, bool, error) {
	if step.Kind == system.Delay {
		later, ok := n.wait(state, int64(step.Binding))
		return later, ok, nil
	}
	n.next.Reset()
	var err error
	e := n.expander.loaded(state)
	t, long := e.view.(*tracker)
	if long {
		err = t.list(system.NoArrival, &n.next)
	} else {
		err = e.Expand(state, &n.next)
	}
	switch i := slices.Index(n.next.Steps, step); {
	case err != nil || i < 0:
		return state, false, err
	case long:
		return system.Apply(state, n.next.Changes(i), n.width), true, nil
	default:
		return slices.Clone(system.Trim(n.next.State(i), n.width)), true, nil
	}
}

// wait returns the state so many units later, if they can pass. It may reuse the one that it gets.
func (n *narrator) wait(state system.State, units int64) (later system.State, ok bool) {
	e := n.expander.loaded(state)
	if e.waitAtMost(units) < units {
		return nil, false
	} else if t, long := e.view.(*tracker); long {
		return system.Apply(state, t.waited, n.width), true
	}
	return e.pack(nil, e.marking), true
}

// Describe implements system.Narrator.
func (s *System) Describe(state system.State) (m system.Marking) {
	last := -1
	for _, h := range s.unpack(nil, state) {
		if s.place(h) != last {
			last = s.place(h)
			m = append(m, system.Holding{Place: s.net.Places[last].Name})
		}
		held := &m[len(m)-1]
		held.Count += h.count
		held.Ages = append(held.Ages, system.Aged{Age: s.age(h), Count: h.count, Frozen: s.age(h) == s.places[last].frozen})
	}
	return m
}

// WhyNot implements system.Narrator.
func (s *System) WhyNot(state system.State, step system.Step) string {
	e := s.newExpander()
	switch e.load(state); step.Kind {
	case system.Undo:
		return "steps of a timed-arc net cannot be undone"
	case system.Delay:
		return e.whyTimeStops(e.waitAtMost(int64(step.Binding)))
	default:
	}
	r := &s.rules[step.Transition]
	for _, arc := range r.arcs {
		if _, _, available := e.fitting(&arc); available < arc.Weight {
			ages := fmt.Sprintf("from %d to %d", arc.Min, arc.Max)
			if arc.Max == petri.Forever {
				ages = fmt.Sprintf("of %d or more", arc.Min)
			}
			return fmt.Sprintf("it needs %d in %s with an age %s, and there are %d", arc.Weight, s.net.Places[arc.From].Name, ages, available)
		}
	}
	if b := e.obstacle(r); b.format != "" {
		return fmt.Sprintf(b.format, s.net.Places[b.place].Name, b.number)
	}
	if e.fire(step.Transition) {
		return "there are fewer ways to choose its tokens"
	}
	return "its arcs compete for the same tokens"
}

func (e *expander) whyTimeStops(passed int64) string {
	for _, h := range e.marking {
		if place := e.place(h); e.age(h) == e.places[place].maxAge {
			return fmt.Sprintf("only %d can pass, since %s has the invariant <= %d", passed, e.net.Places[place].Name, e.age(h))
		}
	}
	var urgent string
	for t := len(e.rules) - 1; t >= 0; t-- {
		if e.rules[t].Timed.Urgent && e.fire(int32(t)) {
			urgent = e.rules[t].Name
		}
	}
	return fmt.Sprintf("only %d can pass, since then the urgent transition %s is enabled", passed, urgent)
}
