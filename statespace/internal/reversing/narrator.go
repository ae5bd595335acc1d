package reversing

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace/internal/bitfield"
	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

// A narrator runs a net with no tables, bound or quotient, and puts it into words.
type narrator struct {
	*product
	strategy lang.Strategy
}

// NewNarrator returns the system that traces are played on.
func NewNarrator(net *lang.Net, strategy lang.Strategy) system.Narrator {
	a := analyse(net)
	return narrator{&product{rest: newMachine(a, a.whole(), memories[strategy], 0, bitfield.Layout{})}, strategy}
}

func (n narrator) Initial() system.State              { return n.rest.initial() }
func (n narrator) NewExpander() system.Expander       { return n.newExpander() }
func (n narrator) Probe(q lang.Quantity) system.Probe { return n.probe(q) }

func (n narrator) Describe(s system.State) system.Marking {
	m := n.rest
	holdings := make([]system.Holding, len(m.net.Places))
	for token := range int32(len(m.tokens)) {
		if place := m.placeOf(s, token); place != lang.Nowhere {
			h := &holdings[place]
			h.Place, h.Count, h.Tokens = m.net.Places[place].Name, h.Count+1, append(h.Tokens, m.tokenName(token))
		}
	}
	m.eachBond(s, func(x, y int32) {
		h := &holdings[m.placeOf(s, x)]
		h.Bonds = append(h.Bonds, [2]string{m.tokenName(x), m.tokenName(y)})
	})
	return slices.Clone(slices.DeleteFunc(holdings, func(h system.Holding) bool { return h.Count == 0 }))
}

func (n narrator) WhyNot(s system.State, step system.Step) string {
	e, t := n.rest.newExpander(), &n.rest.net.Transitions[step.Transition]
	e.load(s)
	r := e.ruleOf[int(step.Transition)]
	switch {
	case step.Kind == system.Fire && r == nil:
		return "it can never fire: " + e.whyDead(t)
	case step.Kind == system.Fire:
		return e.whyNotFire(r)
	case n.strategy == lang.Forward:
		return "the forward strategy undoes nothing"
	case t.Irreversible:
		return t.Name + " is irreversible"
	}
	for at, o := range slices.Backward(e.history) {
		if o.rule == r {
			return e.whyNotUndo(at)
		}
	}
	return t.Name + " has not fired, or has been undone already"
}

func (e *expander) whyNotFire(r *rule) string {
	switch o := e.obstacle(r); o.kind {
	case tokenMissing:
		return fmt.Sprintf("it needs %s in %s, but %[1]s is in %[3]s", e.tokenName(o.at), e.sourceName(r, o.at), e.placeName(o.at))
	case tokenPresent:
		return fmt.Sprintf("it needs %s to be absent from %s", e.tokenName(o.at), e.placeName(o.at))
	case bondMissing:
		return fmt.Sprintf("it needs the bond %s, which does not exist", e.bondName(o.at))
	case bondPresent:
		return fmt.Sprintf("it needs the bond %s to be absent from %s", e.bondName(o.at), e.placeName(e.endsOf(o.at)[0]))
	case bondUnlisted:
		if slices.Contains(r.made, o.at) {
			return fmt.Sprintf("it would make the bond %s, which exists already", e.bondName(o.at))
		}
		return fmt.Sprintf("the bond %s joins two of its tokens but is not on its in arc", e.bondName(o.at))
	}
	return "it would send the tokens of one molecule to different places"
}

func (e *expander) whyNotUndo(at int) string {
	o := e.history[at]
	switch e.memory {
	case sequence:
		return "backtracking undoes only the latest step, which is " + e.nameOf(e.history[len(e.history)-1])
	case partialOrder:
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
	return system.StepName(m.net, system.Step{Transition: o.rule.transition})
}

func (m *machine) tokenName(token int32) string { return m.net.Tokens[m.tokens[token].index].Name }

func (m *machine) endsOf(bit int32) [2]int32 { return m.bondEnds[int(bit)-m.bondsAt] }

func (m *machine) bondName(bit int32) string {
	ends := m.endsOf(bit)
	return m.tokenName(ends[0]) + "-" + m.tokenName(ends[1])
}

func (e *expander) placeName(token int32) string { return e.net.Places[e.placeOf(e.state, token)].Name }

func (m *machine) sourceName(r *rule, token int32) string {
	in := m.net.Transitions[r.transition].In
	arc := slices.IndexFunc(in, func(arc lang.Arc) bool { return slices.Contains(arc.Tokens, m.tokens[token].index) })
	return m.net.Places[in[arc].Place].Name
}

func (n narrator) AppendMarking(dst, s system.State) system.State {
	return n.rest.appendMarking(dst, s)
}
func (n narrator) MarkingIsState() bool { return n.rest.memory == nothing }
