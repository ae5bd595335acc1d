package reversing

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

func (n narrator) WhyNot(s system.State, step system.Step) string {
	e, t := n.newScanningExpander(), &n.net.Transitions[step.Transition]
	e.load(s)
	p := e.patternOf[int(step.Transition)]
	switch {
	case step.Kind == system.Undo && n.strategy == petri.Forward:
		return "the forward strategy undoes nothing"
	case step.Kind == system.Undo && t.Reversing.Irreversible:
		return t.Name + " is irreversible"
	case p == nil:
		return t.Name + " can never fire: " + e.whyDead(t)
	case step.Kind == system.Fire:
		return e.whyNotTake(p, step.Binding)
	case e.memory == counts && e.fires[p.number] > 0:
		return e.whyNotTake(p.mirror, step.Binding)
	}
	for at, o := range slices.Backward(e.history) {
		if o.undoStep() == step {
			return e.whyNotUndo(at)
		}
	}
	step.Kind = system.Fire
	return system.StepName(e.net, step) + " has not fired, or has been undone already"
}

func (e *expander) whyNotTake(p *pattern, binding uint64) string {
	r := &rule{}
	e.instantiate(r, p, p.bind(nil, binding), binding)
	for i, s := range r.slots {
		if slices.ContainsFunc(r.slots[:i], func(earlier slot) bool { return earlier.token == s.token }) {
			return "it would take " + e.tokenName(s.token) + " twice"
		}
	}
	switch o := e.obstacle(r); o.kind {
	case tokenMissing:
		return fmt.Sprintf("it needs %s in %s, but %[1]s is in %[3]s", e.tokenName(o.at), e.sourceName(r, o.at), e.placeName(o.at))
	case tokenPresent:
		return fmt.Sprintf("it needs %s to be absent from %s", e.tokenName(o.at), e.placeName(o.at))
	case bondMissing:
		ends, tokens := p.required[slices.Index(r.required, o.at)], p.bind(nil, binding)
		return fmt.Sprintf("it needs the bond %s-%s, which does not exist", e.tokenName(tokens[ends[0]]), e.tokenName(tokens[ends[1]]))
	case bondPresent:
		return fmt.Sprintf("it needs the bond %s to be absent from %s", e.bondName(o.at), e.placeName(e.endsOf(o.at)[0]))
	case bondUnlisted:
		if slices.Contains(r.made, o.at) {
			return fmt.Sprintf("it would make the bond %s, which exists already", e.bondName(o.at))
		}
		return fmt.Sprintf("the bond %s joins two of its tokens but is not on its arc", e.bondName(o.at))
	}
	if e.move(r, system.Fire) {
		return "its condition is false"
	}
	return "it would send the tokens of one molecule to different places"
}

func (e *expander) whyNotUndo(at int) string {
	o := e.history[at]
	switch {
	case !e.mayUndo(o):
		return "its undo condition is false"
	case e.memory == sequence:
		return "backtracking undoes only the latest step, which is " + e.nameOf(e.history[len(e.history)-1])
	case e.memory == partialOrder:
		return e.nameOf(e.history[e.lastCause(o)]) + " depends on it and must be undone first"
	}
	for _, later := range e.history[at+1:] {
		for _, bit := range o.rule.made {
			if slices.Contains(later.rule.broken, bit) {
				return fmt.Sprintf("%s has since broken the bond %s that it made", e.nameOf(later), e.bondName(bit))
			}
		}
		for _, bit := range o.rule.broken {
			if slices.Contains(later.rule.made, bit) {
				return fmt.Sprintf("%s has since made the bond %s that it broke", e.nameOf(later), e.bondName(bit))
			}
		}
	}
	return "one of its molecules would have to go back to two different places"
}

func (m *machine) nameOf(o occurrence) string {
	return system.StepName(m.net, o.rule.step(system.Fire))
}

func (m *machine) tokenName(token int32) string {
	return m.net.Reversing.Tokens[m.tokens[token].index].Name
}

func (m *machine) endsOf(bit int32) [2]int32 { return m.bondEnds[int(bit)-m.bondsAt] }

func (m *machine) bondName(bit int32) string {
	ends := m.endsOf(bit)
	return m.tokenName(ends[0]) + "-" + m.tokenName(ends[1])
}

func (e *expander) placeName(token int32) string {
	if place := e.placeOf(e.state, token); place != petri.Nowhere {
		return e.net.Places[place].Name
	}
	return "no place"
}

func (m *machine) sourceName(r *rule, token int32) string {
	s := r.slots[slices.IndexFunc(r.slots, func(s slot) bool { return s.token == token })]
	return m.net.Places[m.placesOf(m.tokens[token].index)[s.from]].Name
}
