// Package symmetric unfolds the symmetric nets of ISO/IEC 15909-2 to place/transition nets.
//
// Declarations and terms are checked and compiled first. A fixpoint then finds the colours that each place
// may hold and the bindings that may occur, and only those become places and transitions.
package symmetric

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// A Net has the labels of a symmetric net as they are written. Each is the child of a <structure>, or nil.
type Net struct {
	Declarations []*xmlread.Element
	Places       []Place
	Transitions  []Transition
	Arcs         []Arc
}

// A Place without a Sort holds dots, and Plain.Tokens of them unless it has a Marking.
type Place struct {
	At            source.Pos
	Plain         petri.Place
	Sort, Marking *xmlread.Element
	// Final says that a final marking has tokens here.
	Final bool
}

// A Transition occurs in the bindings that satisfy its Guard.
type Transition struct {
	At    source.Pos
	Plain petri.Transition
	Guard *xmlread.Element
}

// An Arc without an Inscription stands for Weight dots.
type Arc struct {
	At                source.Pos
	List              build.List
	Place, Transition int
	Weight            int64
	Inscription       *xmlread.Element
}

type place struct {
	Place
	sort    *sort
	initial multiset
	// found has the colours that may be here. Those that the search has taken up are true.
	found   map[int64]bool
	indexes []*index
	// seeds are the searches that a new colour here starts.
	seeds []seed
	// waiting has what goes on once a colour is taken up.
	waiting map[int64][]func()
}

type transition struct {
	Transition
	guard *term
	arcs  []arc
	// variables are in the order of their declarations.
	variables []int
	tried     map[string]bool
	bindings  []*binding
}

type arc struct {
	Arc
	term *term
}

func (a arc) needsTokens() bool { return a.List == build.In || a.List == build.Read }

// Unfold gives net the places and transitions of the unfolding. After an error net is of no use.
func Unfold(report *source.Report, written *Net, net *petri.Net) {
	c := newCompiler(report, written.Declarations)
	if report.Failed() {
		return
	}
	u := &unfolder{report: report, variables: c.variables, valuation: valuation{report: report, colours: make([]int64, len(c.variables))}}
	for _, p := range written.Places {
		u.places = append(u.places, c.place(p))
	}
	for _, t := range written.Transitions {
		compiled := &transition{Transition: t, guard: constant(t.At, booleans, 1), tried: map[string]bool{}}
		if t.Guard != nil {
			compiled.guard = c.colour(t.Guard, nil, booleans)
		}
		u.transitions = append(u.transitions, compiled)
	}
	for _, a := range written.Arcs {
		t := u.transitions[a.Transition]
		t.arcs = append(t.arcs, arc{a, c.inscription(a, u.places[a.Place])})
	}
	if report.Failed() {
		return
	}
	if u.findBindings(); !report.Failed() {
		u.write(net)
	}
}

func (c *compiler) place(written Place) *place {
	p := &place{Place: written, sort: dots, found: map[int64]bool{}, waiting: map[int64][]func(){}}
	if p.Sort != nil {
		p.sort = c.sort(p.Sort)
	}
	switch name := source.Show(p.Plain.Name); {
	case p.sort == nil:
	case !p.sort.is(dots) && (p.Plain.Capacity > 0 || p.Final):
		c.report.Errorf(p.At, "place %s has colours, so it cannot have a capacity or a final marking", name).Hintf("remove it")
	case p.Marking != nil:
		if marking := c.multiset(p.Marking, nil, p.sort); marking != nil {
			p.initial = c.evaluate(marking, "an initial marking")
		}
	case p.Plain.Tokens > 0 && !p.sort.is(dots):
		c.report.Errorf(p.At, "the initial marking of place %s does not say which colours it has", name).Hintf("give it an <hlinitialMarking>")
	case p.Plain.Tokens > 0:
		p.initial = multiset{{0, p.Plain.Tokens}}
	}
	return p
}

func (c *compiler) inscription(a Arc, p *place) *term {
	switch {
	case p.sort == nil:
		return nil
	case a.List == build.Reset:
		return fixed(a.At, p.sort, nil)
	case a.Inscription != nil:
		return c.multiset(a.Inscription, nil, p.sort)
	case p.sort.size > 1:
		c.report.Errorf(a.At, "this arc does not say which colours of place %s it is for", source.Show(p.Plain.Name)).Hintf("give it an <hlinscription>")
		return nil
	}
	return fixed(a.At, p.sort, multiset{{0, a.Weight}})
}
