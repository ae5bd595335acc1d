package lang

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A mention is a name at the position where the file has it.
type mention struct {
	text string
	at   source.Pos
}

// A nameTable numbers names in the order they first come.
type nameTable struct {
	names []string
	index map[string]int
}

func (t *nameTable) intern(name string) (index int, isNew bool) {
	if index, ok := t.index[name]; ok {
		return index, false
	}
	if t.index == nil {
		t.index = map[string]int{}
	}
	t.index[name] = len(t.names)
	t.names = append(t.names, name)
	return len(t.names) - 1, true
}

func (t *nameTable) show(index int) string { return source.Show(t.names[index]) }

// A role is what an arc does with a token or bond.
type role int

const (
	required role = iota
	absent
	produced
)

// A label is a token, or a chain of bonded tokens, on an arc.
type label struct {
	role  role
	place int
	chain []mention
}

// A transitionDraft is a transition as written, not yet checked.
type transitionDraft struct {
	name         mention
	labels       []label
	irreversible bool
	// The first bound of the variables stand on the arcs.
	variables      []draftVariable
	bound          int
	when, undoWhen *petri.Condition
	// damaged is set if a label was lost to an error, which the checks would only repeat.
	damaged bool
}

type draftVariable struct {
	petri.Variable
	at source.Pos
}

// mentions reports whether the arcs name something, and where they ask for its absence.
func (d *transitionDraft) mentions(name string) (named bool, absentAt source.Pos) {
	absentAt = source.NoPos
	for _, l := range d.labels {
		for _, m := range l.chain {
			if m.text == name && l.role == absent {
				absentAt = m.at
			} else if m.text == name {
				named = true
			}
		}
	}
	return named, absentAt
}

// firstVariable numbers variables until the number of tokens is known.
const firstVariable = 1 << 30

// A reversingBuilder assembles a reversing net and checks that it is well formed,
// whatever format it came in. The initial marking must be put before any transition is added.
type reversingBuilder struct {
	report         *source.Report
	net            *petri.Net
	places, tokens nameTable
	// putAt holds where each token of the initial marking was first put. These tokens come first.
	putAt        []source.Pos
	initialBonds map[petri.Bond]bool
	// variables are those of the transition being added.
	variables []draftVariable
}

func newReversingBuilder(report *source.Report, net *petri.Net) *reversingBuilder {
	return &reversingBuilder{report: report, net: net, initialBonds: map[petri.Bond]bool{}}
}

func (b *reversingBuilder) place(name string) int {
	place, isNew := b.places.intern(name)
	if isNew {
		b.net.Places = append(b.net.Places, petri.Place{Name: name})
	}
	return place
}

func (b *reversingBuilder) variable(name string) int {
	return slices.IndexFunc(b.variables, func(v draftVariable) bool { return v.Name == name })
}

func (b *reversingBuilder) nameOf(token int) string {
	if token >= firstVariable {
		return b.variables[token-firstVariable].Name
	}
	return b.tokens.names[token]
}

func (b *reversingBuilder) show(token int) string { return source.Show(b.nameOf(token)) }

func (b *reversingBuilder) token(name string) int {
	if i := b.variable(name); i >= 0 {
		return firstVariable + i
	}
	token, isNew := b.tokens.intern(name)
	if isNew {
		b.net.Reversing.Tokens = append(b.net.Reversing.Tokens, petri.Token{Name: name, Place: petri.Nowhere})
	}
	return token
}

func (b *reversingBuilder) bond(from, to mention) (petri.Bond, bool) {
	x, y := b.token(from.text), b.token(to.text)
	if x == y {
		b.report.Errorf(to.at, "token %s cannot be bonded to itself", b.show(x))
	}
	return petri.Bond{A: min(x, y), B: max(x, y)}, x != y
}

// put adds a token, or a chain of bonded tokens, to the initial marking.
func (b *reversingBuilder) put(place int, chain []mention) {
	for i, name := range chain {
		token := b.token(name.text)
		switch home := b.net.Reversing.Tokens[token].Place; home {
		case place:
		case petri.Nowhere:
			b.net.Reversing.Tokens[token].Place = place
			b.putAt = append(b.putAt, name.at)
		default:
			b.report.Errorf(name.at, "token %s lies in two places: %s and %s", b.show(token), b.placeAndLine(home, b.putAt[token]), b.placeAndLine(place, name.at)).
				Hintf("a token lies in exactly one place, and bonded tokens lie together")
		}
		if i == 0 {
			continue
		}
		if bond, ok := b.bond(chain[i-1], name); ok && !b.initialBonds[bond] {
			b.initialBonds[bond] = true
			b.net.Reversing.Bonds = append(b.net.Reversing.Bonds, bond)
		}
	}
}

// A use is one token or bond in one role on one arc. A token is written as the bond with itself.
type use struct {
	role  role
	place int
	what  petri.Bond
}

func (u use) isToken() bool { return u.what.A == u.what.B }

// A useSet holds the uses of one transition in the order written, each with its first position.
type useSet struct {
	list []use
	at   map[use]source.Pos
}

func (s *useSet) add(u use, at source.Pos) {
	if _, seen := s.at[u]; !seen {
		s.at[u] = at
		s.list = append(s.list, u)
	}
}

func (b *reversingBuilder) addTransition(draft *transitionDraft) {
	b.variables = draft.variables
	uses := useSet{at: map[use]source.Pos{}}
	for _, l := range draft.labels {
		for i, name := range l.chain {
			// An absent bond says nothing about its tokens.
			if token := b.token(name.text); l.role != absent || len(l.chain) == 1 {
				uses.add(use{l.role, l.place, petri.Bond{A: token, B: token}}, name.at)
			}
			if i == 0 {
				continue
			}
			if bond, ok := b.bond(l.chain[i-1], name); ok {
				uses.add(use{l.role, l.place, bond}, l.chain[i-1].at)
			}
		}
	}
	if !draft.damaged {
		b.checkConservation(draft.name, &uses)
		b.warnOfIdleLabels(draft, &uses)
	}
	transition := petri.Transition{Name: draft.name.text, Reversing: petri.ReversingTransition{Irreversible: draft.irreversible, When: draft.when, UndoWhen: draft.undoWhen}}
	for _, v := range draft.variables[:draft.bound] {
		transition.Reversing.Variables = append(transition.Reversing.Variables, v.Variable)
	}
	inArcs, outArcs := map[int]int{}, map[int]int{}
	for _, u := range uses.list {
		if u.role == produced {
			addUse(arcTo(&transition.Out, outArcs, u.place), u)
		} else {
			addUse(arcTo(&transition.In, inArcs, u.place), u)
		}
	}
	b.net.Transitions = append(b.net.Transitions, transition)
}

// finish gives the variables their numbers.
func (b *reversingBuilder) finish() {
	for i := range b.net.Transitions {
		if t := &b.net.Transitions[i]; len(t.Reversing.Variables) > 0 {
			t.Renumber(func(token int) int {
				if token >= firstVariable {
					return len(b.net.Reversing.Tokens) + token - firstVariable
				}
				return token
			})
		}
	}
}

func arcTo(arcs *[]petri.Arc, byPlace map[int]int, place int) *petri.Arc {
	if _, ok := byPlace[place]; !ok {
		byPlace[place] = len(*arcs)
		*arcs = append(*arcs, petri.Arc{Place: place})
	}
	return &(*arcs)[byPlace[place]]
}

func addUse(a *petri.Arc, u use) {
	switch {
	case u.role == absent && u.isToken():
		a.Named.AbsentTokens = append(a.Named.AbsentTokens, u.what.A)
	case u.role == absent:
		a.Named.AbsentBonds = append(a.Named.AbsentBonds, u.what)
	case u.isToken():
		a.Named.Tokens = append(a.Named.Tokens, u.what.A)
	default:
		a.Named.Bonds = append(a.Named.Bonds, u.what)
	}
}
