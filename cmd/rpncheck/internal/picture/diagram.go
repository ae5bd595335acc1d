// Package picture draws nets and their state graphs as SVG, PNG or DOT.
//
// The layout is layered, in the manner of Sugiyama, Tagawa and Toda (1981): nodes go into columns so that most
// edges lead to the right, long edges get bends, and sweeps move each node towards its neighbours. It does not
// use the embedded Graphviz, which compiles itself whenever a program starts.
package picture

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Diagram is what a picture shows, before it is laid out.
type Diagram struct {
	title string
	nodes []node
	edges []edge
}

type shape int

const (
	place shape = iota
	transition
	state
	// A caption is the label of an edge between states, and a bend a point on a long edge.
	caption
	bend
)

type node struct {
	shape shape
	// index is the number of the place or transition.
	index int
	name  string
	// inside stands in a place, and notes below a node.
	inside        string
	notes         []string
	start, dashed bool
}

type kind int

const (
	flow kind = iota
	undo
	read
	inhibit
	reset
	transport
	// leadIn and undoLeadIn end at a caption, so they have no head.
	leadIn
	undoLeadIn
)

type edge struct {
	from, to int
	kind     kind
	label    string
}

// MostNodes is the size past which a picture is of no use.
const MostNodes, mostEdges = 600, 2400

// OfNet shows a net in a marking.
func OfNet(net *petri.Net, marking system.Marking) (*Diagram, error) {
	d, held := &Diagram{title: net.Name}, map[string]system.Holding{}
	for _, h := range marking {
		held[h.Place] = h
	}
	if size := len(net.Places) + len(net.Transitions); size > MostNodes {
		return nil, fmt.Errorf("the net has %d places and transitions, and a picture at most %d; choose smaller constants with -D", size, MostNodes)
	}
	for i, p := range net.Places {
		n := node{shape: place, index: i, name: p.Name, inside: Dots(held[p.Name].Count), start: held[p.Name].Count > 0}
		if p.Capacity > 0 {
			n.name += fmt.Sprintf(" (at most %d)", p.Capacity)
		}
		if p.Timed.MaxAge != nil {
			n.name += fmt.Sprintf(" (age ≤ %d)", *p.Timed.MaxAge)
		}
		if len(held[p.Name].Tokens) > 0 {
			n.notes = []string{held[p.Name].String()}
		}
		d.nodes = append(d.nodes, n)
	}
	for i := range net.Transitions {
		d.addTransition(net, i)
	}
	if len(d.edges) > mostEdges {
		return nil, fmt.Errorf("the net has %d arcs, and a picture at most %d", len(d.edges), mostEdges)
	}
	return d, nil
}

// Dots is what stands in a place with so many tokens.
func Dots(count int64) string {
	if count <= 2 {
		return strings.Repeat("●", int(count))
	}
	return fmt.Sprint(count)
}

func (d *Diagram) addTransition(net *petri.Net, index int) {
	t, self := &net.Transitions[index], len(d.nodes)
	n := node{shape: transition, index: index, name: t.Name}
	for note, applies := range []bool{t.Label != "" && t.Label != t.Name, t.Reversing.Irreversible, t.Timed.Urgent, t.Reversing.When != nil || t.Reversing.UndoWhen != nil} {
		if applies {
			n.notes = append(n.notes, []string{"“" + t.Label + "”", "irreversible", "urgent", "has a condition"}[note])
		}
	}
	if net.History != nil && net.History.Guards[index] != nil {
		for _, line := range net.History.Guards[index].Lines {
			n.notes = append(n.notes, strings.SplitAfterN(line, " and ", 4)...)
		}
	}
	d.nodes = append(d.nodes, n)
	arcs := func(arcs []petri.Arc, k kind, outgoing bool) {
		for _, arc := range arcs {
			e := edge{arc.Place, self, k, net.SpellArc(t, arc)}
			if outgoing {
				e.from, e.to = e.to, e.from
			}
			d.edges = append(d.edges, e)
		}
	}
	if len(t.Timed.Arcs) == 0 {
		arcs(t.In, flow, false)
	}
	for _, arc := range t.Timed.Arcs {
		if arc.To == petri.Nowhere {
			d.edges = append(d.edges, edge{arc.From, self, flow, strings.TrimSpace(strings.TrimSuffix(arc.Inscription(), "[0,inf]"))})
		} else {
			d.edges = append(d.edges, edge{arc.From, self, transport, arc.Inscription()}, edge{self, arc.To, transport, ""})
		}
	}
	if len(t.Timed.Arcs) == 0 {
		arcs(t.Out, flow, true)
	} else {
		arcs(t.Fresh(), flow, true)
	}
	arcs(t.Read, read, false)
	arcs(t.Inhibit, inhibit, false)
	for _, p := range t.Reset {
		d.edges = append(d.edges, edge{p, self, reset, ""})
	}
	if level := net.Occurrences; level != nil {
		for _, awaited := range level.Steps[index].Awaits {
			d.edges = append(d.edges, edge{len(net.Places) + level.Index[awaited.Event], self, undo, awaited.Relation.String()})
		}
	}
}

// OfStates shows a state graph. A state with steps that are left out has a dashed border.
func OfStates(net *petri.Net, states []play.UnrolledState) *Diagram {
	d := &Diagram{title: net.Name}
	for i, s := range states {
		lines := strings.Split(s.Marking.String(), "; ")
		const mostLines = 8
		if len(lines) > mostLines {
			lines = append(lines[:mostLines-1], "…")
		}
		d.nodes = append(d.nodes, node{shape: state, index: i, notes: lines, start: i == 0, dashed: s.Open})
		for j, name := range play.StepNames(net, s.Steps) {
			d.edges = append(d.edges, edge{i, s.Targets[j], map[bool]kind{true: undo, false: flow}[s.Steps[j].Kind == system.Undo], name})
		}
	}
	return d
}

// captioned gives each edge between states a node for its label, so that labels have room.
func (d *Diagram) captioned() *Diagram {
	c := &Diagram{title: d.title, nodes: slices.Clone(d.nodes)}
	for _, e := range d.edges {
		if d.nodes[e.from].shape != state {
			c.edges = append(c.edges, e)
			continue
		}
		c.edges = append(c.edges, edge{e.from, len(c.nodes), leadIn + e.kind, ""}, edge{len(c.nodes), e.to, e.kind, ""})
		c.nodes = append(c.nodes, node{shape: caption, name: e.label, dashed: e.kind == undo})
	}
	return c
}
