// Package occurrence has structured occurrence nets, after Koutny and Randell, "Structured Occurrence
// Nets". It checks the clauses of the paper's definitions, finds the sets of events that must occur
// together, and answers questions about cause, knowledge and failure. Each answer is a search of
// the causal graph; no transitive closure is stored.
package occurrence

import (
	"fmt"
	"slices"
	"strings"
)

// None stands for no node.
const None = -1

// A Node is a condition or an event. At, here and elsewhere, is an offset in the model's text, or -1.
type Node struct {
	Name      string
	IsEvent   bool
	Component int
	At        int
	Pre, Post []int
	// Evidence is what the model says of a condition.
	Evidence Standing
}

// A Component is one occurrence net.
type Component struct {
	Name  string
	At    int
	Nodes []int
}

// A Relation joins nodes.
type Relation int

// The relations, in the order of their definitions. The abstractions lead from the detail to the abstract node.
const (
	Flow Relation = iota
	Async
	Sync
	Behaviour
	Spatial
	Temporal
	Retains
	Discards
	Judges
)

func (r Relation) String() string {
	return [...]string{"flow", "async", "sync", "behaviour", "spatial", "temporal", "retain", "discard", "judge"}[r]
}

// An Item is a node, or with a Head the arc from it to that.
type Item struct{ Node, Head int }

// A Link relates an item, which only Retains and Discards allow to be an arc, to a node.
type Link struct {
	Relation Relation
	Item
	To, At int
}

// A Structure is occurrence nets and the links between them. Check must succeed before it is asked anything.
type Structure struct {
	Components []Component
	Nodes      []Node
	Links      []Link

	numbers map[string]int
	// after and before are the causal graph: flow, and what the links imply.
	after, before [][]edge
	// ranks puts it in order. Nodes share a rank just if they are events that must occur together.
	ranks []int
	// abstract has the temporal image of each node, or None.
	abstract []int
	edges    int
	problems []Problem
}

// An edge between two events says that the first is not after the second, or if it is strict that it is before.
type edge struct {
	to       int32
	relation uint8
}

// strict edges keep an online modification apart from the phases that it separates. They stand
// for the copy of the cut that Appendix C puts between them.
func (e edge) strict() bool { return Relation(e.relation) == Behaviour }

// A Problem is a broken clause.
type Problem struct {
	At            int
	Message, Hint string
}

// Find returns the node with a name.
func (s *Structure) Find(name string) (node int, known bool) {
	node, known = s.numbers[name]
	return node, known
}

// Reserve makes room for so many nodes and links, in a structure that has none yet.
func (s *Structure) Reserve(nodes, links int) {
	s.Nodes, s.Links, s.numbers = slices.Grow(s.Nodes, nodes), slices.Grow(s.Links, links), make(map[string]int, nodes)
}

// Add adds a node whose name is new.
func (s *Structure) Add(n Node) int {
	if s.numbers == nil {
		s.numbers = map[string]int{}
	}
	s.numbers[n.Name] = len(s.Nodes)
	s.Components[n.Component].Nodes = append(s.Components[n.Component].Nodes, len(s.Nodes))
	s.Nodes = append(s.Nodes, n)
	return len(s.Nodes) - 1
}

// Join adds an arc of the flow, unless it is there.
func (s *Structure) Join(from, to int) {
	if !s.hasArc(from, to) {
		s.Nodes[from].Post, s.Nodes[to].Pre = append(s.Nodes[from].Post, to), append(s.Nodes[to].Pre, from)
	}
}

// hasArc looks from the side of the condition, which has few.
func (s *Structure) hasArc(from, to int) bool {
	if s.Nodes[from].IsEvent {
		return slices.Contains(s.Nodes[to].Pre, from)
	}
	return slices.Contains(s.Nodes[from].Post, to)
}

// Names returns the names of some nodes.
func (s *Structure) Names(nodes []int) []string {
	names := make([]string, len(nodes))
	for i, node := range nodes {
		names[i] = s.Nodes[node].Name
	}
	return names
}

// Spell writes an item as "c" or "c -> e".
func (s *Structure) Spell(item Item) string {
	if item.Head == None {
		return s.Nodes[item.Node].Name
	}
	return s.Nodes[item.Node].Name + " -> " + s.Nodes[item.Head].Name
}

// breach notes that a clause is broken. Each %s of what is the name of one of nodes.
func (s *Structure) breach(at int, clause, what, hint string, nodes ...int) {
	for _, name := range s.Names(nodes) {
		what = strings.Replace(what, "%s", strings.ReplaceAll(name, "%s", "%\x00s"), 1)
	}
	s.problems = append(s.problems, Problem{at, fmt.Sprintf("Definition %s: %s", clause, strings.ReplaceAll(what, "\x00", "")), hint})
}

func only(nodes []int) int {
	if len(nodes) == 0 {
		return None
	}
	return nodes[0]
}
