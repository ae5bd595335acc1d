package build

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A Role is what an arc does with a token or bond.
type Role int

// The roles. An in arc has the first two.
const (
	Required Role = iota
	Absent
	Produced
)

// A Label is a token, or a chain of bonded tokens, on an arc.
type Label struct {
	Role  Role
	Place int
	Chain []Mention
}

// A Transition is a transition as written, not yet checked.
type Transition struct {
	Name         Mention
	Labels       []Label
	Irreversible bool
	// The first Bound of the Variables stand on the arcs.
	Variables      []Variable
	Bound          int
	When, UndoWhen *petri.Condition
	// Lines need not have the Name and the Absence.
	Lines petri.TransitionLines
	// Damaged is set if a label was lost to an error, which the checks would only repeat.
	Damaged bool
}

// A Variable is a variable of a transition, with where it is declared.
type Variable struct {
	petri.Variable
	At source.Pos
}

// Mentions reports whether the arcs name something, and where they ask for its absence.
func (d *Transition) Mentions(name string) (named bool, absentAt source.Pos) {
	absentAt = source.NoPos
	for _, l := range d.Labels {
		for _, m := range l.Chain {
			if m.Text == name && l.Role == Absent {
				absentAt = m.At
			} else if m.Text == name {
				named = true
			}
		}
	}
	return named, absentAt
}

// firstVariable numbers variables until the number of tokens is known.
const firstVariable = 1 << 30

// A Reversing assembles a reversing net and checks that it is well formed,
// whatever format it came in. The initial marking must be put before any transition is added.
type Reversing struct {
	report         *source.Report
	Net            *petri.Net
	Places, Tokens NameTable
	// PutAt holds where each token of the initial marking was first put. These tokens come first.
	PutAt        []source.Pos
	initialBonds map[petri.Bond]bool
	// The rest is about the transition being added, and its memory serves the next.
	variables []Variable
	uses      useSet
	routes    []route
	seen      numbering[int]
}

// NewReversing returns a builder that adds to net.
func NewReversing(report *source.Report, net *petri.Net) *Reversing {
	return &Reversing{report: report, Net: net, initialBonds: map[petri.Bond]bool{}}
}

// Reserve makes room for so many places, tokens and transitions. It comes before anything is added.
func (b *Reversing) Reserve(places, tokens, transitions int) {
	b.Places, b.Tokens = NewNameTable(places), NewNameTable(tokens)
	net := b.Net
	net.Places, net.Reversing.Tokens = slices.Grow(net.Places, places), slices.Grow(net.Reversing.Tokens, tokens)
	net.Transitions, net.Source.Transitions = slices.Grow(net.Transitions, transitions), slices.Grow(net.Source.Transitions, transitions)
}

// Place returns the index of a place, which it adds if need be.
func (b *Reversing) Place(name string) int {
	place, isNew := b.Places.Intern(name)
	if isNew {
		b.Net.Places = append(b.Net.Places, petri.Place{Name: name})
	}
	return place
}

func (b *Reversing) variable(name string) int {
	return slices.IndexFunc(b.variables, func(v Variable) bool { return v.Name == name })
}

func (b *Reversing) nameOf(token int) string {
	if token >= firstVariable {
		return b.variables[token-firstVariable].Name
	}
	return b.Tokens.Names[token]
}

func (b *Reversing) show(token int) string { return source.Show(b.nameOf(token)) }

// Token returns the number of a variable or a token, which it adds if need be.
func (b *Reversing) Token(name string) int {
	b.report.Poll()
	if i := b.variable(name); i >= 0 {
		return firstVariable + i
	}
	token, isNew := b.Tokens.Intern(name)
	if isNew {
		b.Net.Reversing.Tokens = append(b.Net.Reversing.Tokens, petri.Token{Name: name, Place: petri.Nowhere})
	}
	return token
}

func (b *Reversing) bond(from, to Mention) (petri.Bond, bool) {
	x, y := b.Token(from.Text), b.Token(to.Text)
	if x == y {
		b.report.Errorf(to.At, "token %s cannot be bonded to itself", b.show(x))
	}
	return petri.Bond{A: min(x, y), B: max(x, y)}, x != y
}

// Put adds a token, or a chain of bonded tokens, to the initial marking.
func (b *Reversing) Put(place int, chain []Mention) {
	for i, name := range chain {
		token := b.Token(name.Text)
		switch home := b.Net.Reversing.Tokens[token].Place; home {
		case place:
		case petri.Nowhere:
			b.Net.Reversing.Tokens[token].Place = place
			b.PutAt = append(b.PutAt, name.At)
		default:
			b.report.Errorf(name.At, "token %s lies in two places: %s and %s", b.show(token), b.placeAndLine(home, b.PutAt[token]), b.placeAndLine(place, name.At)).
				Hintf("a token lies in exactly one place, and bonded tokens lie together")
		}
		if i == 0 {
			continue
		}
		if bond, ok := b.bond(chain[i-1], name); ok && !b.initialBonds[bond] {
			b.initialBonds[bond] = true
			b.Net.Reversing.Bonds = append(b.Net.Reversing.Bonds, bond)
		}
	}
}

// A use is one token or bond in one role on one arc. A token is written as the bond with itself.
type use struct {
	role  Role
	place int
	what  petri.Bond
}

func (u use) isToken() bool { return u.what.A == u.what.B }

// A useSet holds the uses of one transition in the order written, each with its first position.
type useSet struct {
	numbering[use]
	positions []source.Pos
}

func (s *useSet) record(u use, at source.Pos) {
	if _, isNew := s.add(u); isNew {
		s.positions = append(s.positions, at)
	}
}

func (s *useSet) at(u use) source.Pos {
	index, _ := s.find(u)
	return s.positions[index]
}

// AddTransition checks a transition and adds it.
func (b *Reversing) AddTransition(written *Transition) {
	b.variables = written.Variables
	uses := &b.uses
	uses.reset()
	uses.positions = uses.positions[:0]
	for _, l := range written.Labels {
		for i, name := range l.Chain {
			// An absent bond says nothing about its tokens.
			if token := b.Token(name.Text); l.Role != Absent || len(l.Chain) == 1 {
				uses.record(use{l.Role, l.Place, petri.Bond{A: token, B: token}}, name.At)
			}
			if i == 0 {
				continue
			}
			if bond, ok := b.bond(l.Chain[i-1], name); ok {
				uses.record(use{l.Role, l.Place, bond}, l.Chain[i-1].At)
			}
		}
	}
	if !written.Damaged {
		b.checkConservation(written.Name, uses)
		b.warnOfIdleLabels(written, uses)
	}
	transition := petri.Transition{Name: written.Name.Text, Reversing: petri.ReversingTransition{Irreversible: written.Irreversible, When: written.When, UndoWhen: written.UndoWhen}}
	for _, v := range written.Variables[:written.Bound] {
		transition.Reversing.Variables = append(transition.Reversing.Variables, v.Variable)
	}
	transition.In, transition.Out = b.arcs(false), b.arcs(true)
	lines := written.Lines
	lines.File, lines.Name = b.report.File.ImportAt(written.Name.At), b.report.File.Line(written.Name.At)
	if i := slices.IndexFunc(written.Labels, func(l Label) bool { return l.Role == Absent && len(l.Chain) > 0 }); i >= 0 {
		lines.Absence = b.report.File.Line(written.Labels[i].Chain[0].At)
	}
	b.Net.Transitions, b.Net.Source.Transitions = append(b.Net.Transitions, transition), append(b.Net.Source.Transitions, lines)
}

// Finish gives the variables their numbers.
func (b *Reversing) Finish() {
	for i := range b.Net.Transitions {
		if t := &b.Net.Transitions[i]; len(t.Reversing.Variables) > 0 {
			t.Renumber(func(token int) int {
				if token >= firstVariable {
					return len(b.Net.Reversing.Tokens) + token - firstVariable
				}
				return token
			})
		}
	}
}

// arcs returns the out arcs of the transition being added, or its in arcs.
func (b *Reversing) arcs(out bool) (arcs []petri.Arc) {
	b.seen.reset()
	for _, u := range b.uses.keys {
		if (u.role == Produced) != out {
			continue
		}
		index, isNew := b.seen.add(u.place)
		if isNew {
			arcs = append(arcs, petri.Arc{Place: u.place})
		}
		addUse(&arcs[index], u)
	}
	return arcs
}

func addUse(a *petri.Arc, u use) {
	switch {
	case u.role == Absent && u.isToken():
		a.Named.AbsentTokens = append(a.Named.AbsentTokens, u.what.A)
	case u.role == Absent:
		a.Named.AbsentBonds = append(a.Named.AbsentBonds, u.what)
	case u.isToken():
		a.Named.Tokens = append(a.Named.Tokens, u.what.A)
	default:
		a.Named.Bonds = append(a.Named.Bonds, u.what)
	}
}
