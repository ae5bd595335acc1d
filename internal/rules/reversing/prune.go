package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A policy says which of the enabled steps an expander follows. It prunes the others.
type policy uint8

const (
	followAll policy = iota
	followNone
	// followWanted follows one given step.
	followWanted
	// followAppended follows the forward steps whose occurrence goes at the end of the history.
	//
	// Under backtracking every history is a forward run. In causal order it is too, in the order of its least
	// sequence, if no step reads afar. A step changes the length by one, so that length is the state's depth.
	// Without its last occurrence a least sequence is still least, and within any bound on firings. So each
	// state has a parent one level up that appends to its history, whatever the arrival there.
	followAppended
	// followUnordered prunes the steps of lesser transitions that commute with the arrival.
	//
	// Two transitions commute if neither reads afar and they name tokens of different units. That can be told after
	// either, since every piece of a molecule that a step breaks holds a token that it names. Of the edges from one
	// level into a new state, take one with the greatest transition. If it were pruned, then swapping it with the
	// arrival would give such an edge with a greater one.
	followUnordered
)

// pruneAfter chooses the policy for the loaded state.
func (e *expander) pruneAfter(last system.Arrival) {
	transition, known := last.Transition()
	switch e.policy = followAll; {
	case last == system.NoArrival:
	case e.memory == sequence || e.memory == partialOrder && !e.readsAfar:
		e.policy = followAppended
	case known && e.memory != lastOccurrence:
		if transition >= len(e.arrivals) || e.arrivals[transition] == nil {
			return
		}
		e.policy, e.arrival = followUnordered, int32(transition)
		e.arrivalUnits.clear()
		for _, s := range e.arrivals[transition].slots {
			e.arrivalUnits.add(e.unit(s.token))
		}
	}
}

// findArrivals gives the rule of each transition that an arrival can name, if it has no variables and reads nothing afar.
func (m *machine) findArrivals() (rules []*rule) {
	for _, p := range m.patterns {
		if t := int(p.transition); p.ground != nil && !p.readsAfar && t < int(system.OtherArrival) {
			rules = append(rules, make([]*rule, max(t+1-len(rules), 0))...)
			rules[t] = p.ground
		}
	}
	return rules
}

// prunes deals with an enabled step if it is not to be followed.
func (e *expander) prunes(r *rule, kind system.StepKind, out *system.Successors) bool {
	if e.policy == followAll || e.follows(r, kind) {
		return false
	}
	out.Prune(r.step(kind))
	return true
}

func (e *expander) follows(r *rule, kind system.StepKind) bool {
	switch e.policy {
	case followAppended:
		return kind == system.Fire && (e.memory == sequence || e.causalPosition(occurrence{r}) == len(e.history))
	case followUnordered:
		return r.transition >= e.arrival || r.readsAfar ||
			slices.ContainsFunc(r.slots, func(s slot) bool { return e.arrivalUnits.has(e.unit(s.token)) })
	}
	return e.policy == followWanted && r.step(kind) == e.wanted
}
