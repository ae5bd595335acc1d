package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// An audited system runs one machine with no tables, so that its steps can be taken
// again without their conditions.
//
// It runs out-of-causal order as causal order. The two are the same up to the first undo
// of an occurrence that another depends on, and that undo is a breach: redone, it would
// come after the other.
type audited struct {
	untabled
	of *System
}

// Audited implements system.Reversible.
func (s *System) Audited() system.Audited { return audited{of: s}.Bounded(0).(audited) }

func (a audited) Bounded(maxFires int) system.System {
	keep := a.of.memory
	if keep == mergedSequence {
		keep = partialOrder
	}
	return audited{newUntabled(a.of.analysis, keep, maxFires), a.of}
}

func (a audited) FirstBound() int { return a.of.FirstBound() }

type inspection struct {
	strict, lax *expander
	free        bool
	// here are the steps of the inspected state; first and second those after one undo or another.
	here, first, second system.Successors
}

func (a audited) NewInspection() func(system.State) []system.Step {
	in := &inspection{strict: a.newExpander(), lax: a.newExpander(), free: a.of.memory == mergedSequence}
	in.lax.ignoreConditions = true
	return in.inspect
}

func (in *inspection) inspect(s system.State) []system.Step {
	expandInto(&in.here, in.strict, s)
	if in.free {
		in.first.Reset()
		in.strict.addFreeUndos(&in.first)
		for _, undo := range in.first.Steps {
			if !slices.Contains(in.here.Steps, undo) {
				return []system.Step{undo}
			}
		}
	}
	var clash []system.Step
	for i, undo := range in.here.Steps {
		if undo.Kind != system.Undo {
			continue
		}
		expandInto(&in.first, in.lax, in.here.State(i))
		redo := undo
		redo.Kind = system.Fire
		if back := after(&in.first, redo); back == nil || !system.Equal(back, s) {
			return []system.Step{undo}
		}
		for j, other := range in.here.Steps[:i] {
			if other.Kind == system.Undo && clash == nil && !in.commute(undo, other, in.here.State(j)) {
				clash = []system.Step{undo, other}
			}
		}
	}
	return clash
}

// commute expects in.first to hold the steps after undo.
func (in *inspection) commute(undo, other system.Step, afterOther system.State) bool {
	expandInto(&in.second, in.lax, afterOther)
	one, two := after(&in.first, other), after(&in.second, undo)
	return one != nil && two != nil && system.Equal(one, two)
}

// expandInto leaves an error in a condition for the search, which reads the same conditions, to report.
func expandInto(out *system.Successors, e *expander, s system.State) {
	out.Reset()
	_ = e.Expand(s, out)
}

func after(next *system.Successors, step system.Step) system.State {
	if i := slices.Index(next.Steps, step); i >= 0 {
		return next.State(i)
	}
	return nil
}
