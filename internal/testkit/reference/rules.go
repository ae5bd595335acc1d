package reference

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Rules are the firing rules of one net under one strategy. Definitions are
// numbered as in Psara's thesis on reversing Petri nets.
type Rules struct {
	Net      *petri.Net
	Strategy petri.Strategy
	// CountFirings makes the number of firings part of a state under Forward, for
	// formulas that ask for it. The other strategies know it anyway.
	CountFirings     bool
	IgnoreConditions bool
}

// A Step fires a transition or undoes its latest occurrence.
type Step struct {
	Transition int
	Binding    Binding
	Undo       bool
}

// A Successor is an enabled step and where it leads.
type Successor struct {
	Step  Step
	State State
}

// Spell returns a step as traces write it.
func (r Rules) Spell(step Step) string {
	name := r.Net.Transitions[step.Transition].Name
	var arguments []string
	for _, token := range step.Binding.tokens() {
		arguments = append(arguments, r.Net.Reversing.Tokens[token].Name)
	}
	if len(arguments) > 0 {
		name += "(" + strings.Join(arguments, ",") + ")"
	}
	if step.Undo {
		return "~" + name
	}
	return name
}

// Key is equal for two states if the strategy takes them to be the same.
func (r Rules) Key(s State) string {
	switch {
	case r.Strategy == petri.Forward && r.CountFirings, r.Strategy == petri.Collective:
		return s.Key() + s.countsKey()
	case r.Strategy == petri.Forward:
		return s.Key()
	case r.Strategy == petri.Causal:
		return s.Key() + s.orderKey()
	default:
		return s.Key() + s.sequenceKey()
	}
}

// Successors returns every enabled step, with no bound on the history.
func (r Rules) Successors(s State) []Successor {
	var all []Successor
	for t := range r.Net.Transitions {
		for _, b := range r.Bindings(t) {
			for _, step := range []Step{{t, b, false}, {t, b, true}} {
				if next, ok := r.Take(s, step); ok {
					all = append(all, Successor{step, next})
				}
			}
		}
	}
	return all
}

// Take returns the state after a step, or false if the step is not enabled.
func (r Rules) Take(s State, step Step) (State, bool) {
	t := r.bound(step.Transition, step.Binding)
	if !step.Undo {
		next, moved, ok := r.fire(s.Marking, t)
		return State{next, append(slices.Clone(s.History), Occurrence{step.Transition, step.Binding, moved})}, ok && r.allows(t.Reversing.When, step.Binding, s.Marking)
	}
	next, ok := r.undo(s, step, t)
	return next, ok && r.allows(t.Reversing.UndoWhen, step.Binding, s.Marking)
}

// undoCollectively follows Definitions 62 to 65: the transition fires backwards, and any of its occurrences goes.
func (r Rules) undoCollectively(s State, transition int, t petri.Transition) (State, bool) {
	at := slices.IndexFunc(s.History, func(o Occurrence) bool { return o.Transition == transition })
	if at < 0 || t.Reversing.Irreversible {
		return State{}, false
	}
	next, _, ok := r.fire(s.Marking, petri.Transition{In: t.Out, Out: t.In})
	return State{next, slices.Delete(slices.Clone(s.History), at, at+1)}, ok
}

func (r Rules) undo(s State, step Step, t petri.Transition) (State, bool) {
	if r.Strategy == petri.Collective {
		return r.undoCollectively(s, step.Transition, t)
	}
	at := s.latest(step)
	if at < 0 || !r.mayUndo(s, at) {
		return State{}, false
	}
	if r.Strategy == petri.OutOfCausal {
		return r.undoByHistory(s, at)
	}
	return r.undoLocally(s, at)
}

// fire follows Definitions 4, 5, 21, 22 and 33.
func (r Rules) fire(s Marking, t petri.Transition) (next Marking, moved map[int]bool, ok bool) {
	for _, arc := range t.In {
		if !satisfies(s, arc) {
			return next, nil, false
		}
	}
	for _, bond := range made(t) {
		if s.Bonds[bond] {
			return next, nil, false
		}
	}
	if BreaksBonds(r.Net) || slices.ContainsFunc(r.Net.Transitions, func(t petri.Transition) bool { return len(t.Reversing.Variables) > 0 }) {
		tokens := named(t)
		for bond := range s.Bonds {
			if slices.Contains(tokens, bond.A) && slices.Contains(tokens, bond.B) && !slices.Contains(bondsOn(t.In), bond) {
				return next, nil, false
			}
		}
	}
	next = s.trade(broken(t), made(t))
	moved, ok = next.carry(t.Out)
	return next, moved, ok
}

func satisfies(m Marking, arc petri.Arc) bool {
	tokenThere := func(token int) bool { return m.Place[token] == arc.Place }
	bondThere := func(bond petri.Bond) bool { return m.holdsBond(arc.Place, bond) }
	return every(arc.Named.Tokens, tokenThere) && every(arc.Named.Bonds, bondThere) &&
		!slices.ContainsFunc(arc.Named.AbsentTokens, tokenThere) && !slices.ContainsFunc(arc.Named.AbsentBonds, bondThere)
}

// mayUndo follows Definitions 6, 11 and 27.
func (r Rules) mayUndo(s State, at int) bool {
	occurrence, later := s.History[at], s.History[at+1:]
	t := r.bound(occurrence.Transition, occurrence.Binding)
	if t.Reversing.Irreversible {
		return false
	}
	switch r.Strategy {
	case petri.Backtrack:
		return len(later) == 0
	case petri.Causal:
		return !slices.ContainsFunc(later, occurrence.sharesTokenWith)
	case petri.OutOfCausal:
		return !slices.ContainsFunc(later, func(o Occurrence) bool {
			u := r.bound(o.Transition, o.Binding)
			return overlap(made(t), broken(u)) || overlap(broken(t), made(u))
		})
	default:
		return false
	}
}

// withdraw drops an occurrence and its effect on bonds, but moves no token.
func (r Rules) withdraw(s State, at int) (State, petri.Transition) {
	t := r.bound(s.History[at].Transition, s.History[at].Binding)
	return State{s.trade(made(t), broken(t)), slices.Delete(slices.Clone(s.History), at, at+1)}, t
}

// undoLocally follows Definitions 7 and 24: molecules go back along the in arcs.
func (r Rules) undoLocally(s State, at int) (State, bool) {
	next, t := r.withdraw(s, at)
	_, ok := next.carry(t.In)
	return next, ok
}

// undoByHistory follows Definitions 19 and 29: molecules go where the rest of the history left them.
func (r Rules) undoByHistory(s State, at int) (State, bool) {
	next, t := r.withdraw(s, at)
	for _, token := range named(t) {
		molecule := next.molecule(token)
		places := r.lastPlaces(next.History, molecule)
		if slices.Min(places) != slices.Max(places) {
			return State{}, false
		}
		for _, member := range molecule {
			next.Place[member] = places[0]
		}
	}
	return next, true
}

// lastPlaces follows Definition 18, but returns every candidate.
func (r Rules) lastPlaces(history []Occurrence, molecule []int) []int {
	var places []int
	for _, o := range slices.Backward(history) {
		for _, arc := range r.bound(o.Transition, o.Binding).Out {
			if overlap(arc.Named.Tokens, molecule) {
				places = append(places, arc.Place)
			}
		}
		if len(places) > 0 {
			return places
		}
	}
	for _, token := range molecule {
		places = append(places, r.Net.Reversing.Tokens[token].Place)
	}
	return places
}

// BreaksBonds says whether some transition of the net breaks a bond.
func BreaksBonds(net *petri.Net) bool {
	return slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(broken(t)) > 0 })
}

func named(t petri.Transition) []int {
	var tokens []int
	for _, arc := range t.Out {
		tokens = append(tokens, arc.Named.Tokens...)
	}
	return tokens
}

func made(t petri.Transition) []petri.Bond   { return without(bondsOn(t.Out), bondsOn(t.In)) }
func broken(t petri.Transition) []petri.Bond { return without(bondsOn(t.In), bondsOn(t.Out)) }

func bondsOn(arcs []petri.Arc) []petri.Bond {
	var bonds []petri.Bond
	for _, arc := range arcs {
		bonds = append(bonds, arc.Named.Bonds...)
	}
	return bonds
}

func without(bonds, others []petri.Bond) []petri.Bond {
	return slices.DeleteFunc(bonds, func(bond petri.Bond) bool { return slices.Contains(others, bond) })
}

func overlap[T comparable](xs, ys []T) bool {
	return slices.ContainsFunc(xs, func(x T) bool { return slices.Contains(ys, x) })
}

func every[T any](xs []T, test func(T) bool) bool {
	return !slices.ContainsFunc(xs, func(x T) bool { return !test(x) })
}
