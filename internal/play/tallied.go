package play

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// tallied answers what is asked of the run from the run itself, since not every state records it.
type tallied struct {
	system.Narrator
	// fired counts by petri.Fired and petri.BindingFired.
	fired  map[petri.Quantity]int64
	latest latest
}

// latest is the latest step, and how many times in a row it and its transition have been taken that way.
type latest struct {
	system.Step
	steps, transitions int64
}

func (t *tallied) note(step system.Step) {
	for _, q := range []petri.Quantity{
		{Kind: petri.Fired, Transition: int(step.Transition)},
		{Kind: petri.BindingFired, Transition: int(step.Transition), Single: true, Binding: step.Binding},
	} {
		t.fired[q] = system.After(q, t.fired[q], step)
	}
	l := t.latest
	t.latest = latest{step, l.steps*system.Truth(l.Step == step) + 1,
		l.transitions*system.Truth(l.Kind == step.Kind && l.Transition == step.Transition) + 1}
}

func (t tallied) Probe(q petri.Quantity) system.Probe {
	switch {
	case q.Kind == petri.JustTaken:
		times := t.latest.transitions
		if q.Single {
			times = t.latest.steps
		}
		value := system.After(q, 1-times%2, t.latest.Step) * system.Truth(times > 0)
		return func(system.State) int64 { return value }
	case q.OfRun():
		return func(system.State) int64 { return t.fired[q] }
	}
	return t.Narrator.Probe(q)
}

// AppendMarking and MarkingIsState make it a system.Marker, and need a narrator that is one.
func (t tallied) AppendMarking(dst, s system.State) system.State {
	return t.Narrator.(system.Marker).AppendMarking(dst, s)
}

func (t tallied) MarkingIsState() bool { return t.Narrator.(system.Marker).MarkingIsState() }
