package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A stepper takes one step at a time, each at the cost of what it changes.
type stepper struct {
	e *expander
	// given is the state that Apply returned last, if it is still the loaded one. Callers do not write to it.
	given system.State
	next  system.Successors
	// conditional nets can fail in any step, and no run may pass such a state.
	conditional bool
}

func (m *machine) newStepper() *stepper {
	return &stepper{e: m.newTrackingExpander(), conditional: slices.ContainsFunc(m.patterns, func(p *pattern) bool {
		return p.condition != nil || p.undoCondition != nil
	})}
}

// at returns the expander with s loaded.
func (st *stepper) at(s system.State) *expander {
	if len(s) != len(st.given) || &s[0] != &st.given[0] {
		st.given = nil
		st.e.compareAndUpdate(s)
	}
	st.e.err, st.e.tries = nil, 0
	return st.e
}

// List implements system.Stepper.
func (n narrator) List(s system.State, out *system.Successors) error {
	e := n.stepper().at(s)
	defer e.revert()
	e.policy = followNone
	return e.addSteps(out)
}

// Apply implements system.Stepper.
func (n narrator) Apply(s system.State, step system.Step) (system.State, bool, error) {
	st := n.stepper()
	e := st.at(s)
	e.policy, e.wanted = followWanted, step
	st.next.Reset()
	st.next.Unlisted = true
	if st.conditional || step.Kind != system.Fire {
		e.err = e.addSteps(&st.next)
	} else if p := e.patternOf[int(step.Transition)]; p != nil && e.bindApart(p, step.Binding) {
		e.instantiate(&e.candidate, p, e.bound, step.Binding)
		e.try(&e.candidate, &st.next)
	}
	if e.revert(); e.err != nil || len(st.next.Steps) == 0 {
		return s, false, e.err
	}
	if st.given == nil {
		st.given = slices.Clone(s)
	}
	st.given = system.Apply(st.given, st.next.Changes(0), e.stateWords)
	e.update(st.next.Changes(0))
	return st.given, true, nil
}

// bindApart puts the tokens of a binding in e.bound, and reports whether it is one that takes no token twice.
func (e *expander) bindApart(p *pattern, binding uint64) bool {
	if binding>>p.bindingBits != 0 || slices.ContainsFunc(p.variables, func(v variable) bool { return v.Rank(binding) >= len(v.tokens) }) {
		return false
	}
	e.bound = p.bind(e.bound, binding)
	e.reached.clear()
	for _, s := range p.slots {
		if e.reached.has(e.bound[s.token]) {
			return false
		}
		e.reached.add(e.bound[s.token])
	}
	return true
}

// Affected implements system.Locator.
func (n narrator) Affected(s system.State, step system.Step) (members []int) {
	e, p := n.stepper().at(s), n.patternOf[int(step.Transition)]
	if p == nil || !e.bindApart(p, step.Binding) {
		return nil
	}
	e.reached.clear()
	for _, named := range p.slots {
		if first := e.molecule[e.bound[named.token]]; !e.reached.has(first) {
			e.reached.add(first)
			for member := first; member != none; member = e.nextMember[member] {
				members = append(members, int(member))
			}
		}
	}
	return members
}

// PlaceOf implements system.Locator.
func (n narrator) PlaceOf(s system.State, token int) int { return n.placeOf(s, int32(token)) }
