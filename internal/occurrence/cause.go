package occurrence

import (
	"fmt"
	"slices"
	"strings"
)

// An Order is how two nodes stand to each other.
type Order string

// The orders. NotAfter and NotBefore allow two events to occur in one step.
const (
	Before     Order = "before"
	After      Order = "after"
	NotAfter   Order = "not after"
	NotBefore  Order = "not before"
	Together   Order = "together with"
	Concurrent Order = "concurrent with"
)

// Compare returns how a stands to b, and a causal chain that shows it.
func (s *Structure) Compare(a, b int) (order Order, chain []string, err error) {
	shared := func(l *Level) bool { return l.Index[a] != None && l.Index[b] != None }
	if s.Nodes[a].Component != s.Nodes[b].Component && !shared(s.Level(false)) && !shared(s.Level(true)) {
		return "", nil, fmt.Errorf("%s are on different levels of a temporal abstraction", strings.Join(s.Names([]int{a, b}), " and "))
	}
	strictly, weakly := Before, NotAfter
	if s.ranks[a] == s.ranks[b] {
		return Together, s.path(a, b, false), nil
	} else if s.ranks[a] > s.ranks[b] {
		a, b, strictly, weakly = b, a, After, NotBefore
	}
	if chain := s.path(a, b, true); chain != nil {
		return strictly, chain, nil
	}
	if chain := s.path(a, b, false); chain != nil {
		return weakly, chain, nil
	}
	return Concurrent, nil, nil
}

// A Standing is the class of a condition in an analysis of a failure (section 7).
type Standing int

// The standings, from the least suspect.
const (
	NotConsidered Standing = iota
	Correct
	Undecided
	Erroneous
)

func (s Standing) String() string {
	return [...]string{"not considered", "correct", "undecided", "erroneous"}[s]
}

// Reached is a node that an analysis came to, From another by some relation.
type Reached struct {
	Node, From int
	Relation   Relation
}

// An Analysis follows a failure both ways, nearest nodes first.
type Analysis struct {
	Causes, Consequences []Reached
	// Faults are the causing events, or the failure itself, before which all is correct.
	Faults []int
	// Standings has one for each node, though only those of conditions mean anything.
	Standings []Standing
}

// Analyse follows the chain from some failed events. It stops at conditions that are known to be correct.
// What follows from a failure is erroneous; what may have caused it, or has only observed it, is undecided.
func (s *Structure) Analyse(failures []int) Analysis {
	a := Analysis{Standings: make([]Standing, len(s.Nodes))}
	causing, affecting := s.withAbstractions()
	a.Causes, a.Consequences = s.follow(failures, causing, Judges), s.follow(failures, affecting, Judges)
	for _, reached := range slices.Concat(a.Causes, a.Consequences) {
		a.Standings[reached.Node] = Undecided
	}
	for _, reached := range s.follow(failures, affecting, Temporal) {
		a.Standings[reached.Node] = Erroneous
	}
	for i, n := range s.Nodes {
		if n.Evidence != NotConsidered {
			a.Standings[i] = n.Evidence
		}
	}
	suspects := slices.Clone(failures)
	for _, reached := range a.Causes {
		suspects = append(suspects, reached.Node)
	}
	for _, e := range suspects {
		if s.Nodes[e].IsEvent && !slices.ContainsFunc(s.Nodes[e].Pre, func(c int) bool { return a.Standings[c] != Correct }) {
			a.Faults = append(a.Faults, e)
		}
	}
	return a
}

// withAbstractions adds to the causal graph that parts cause their whole, and a version its behaviour.
func (s *Structure) withAbstractions() (causing, affecting [][]edge) {
	t := Structure{after: slices.Clone(s.after), before: slices.Clone(s.before)}
	for i := range s.Nodes {
		t.after[i], t.before[i] = slices.Clip(t.after[i]), slices.Clip(t.before[i])
	}
	for _, l := range s.linksOf(Behaviour, Spatial, Temporal) {
		if l.Relation != Behaviour {
			t.order(l.Node, l.To, l.Relation)
		}
		if l.Relation == Behaviour || l.Relation == Temporal && !s.Nodes[l.To].IsEvent {
			t.order(l.To, l.Node, l.Relation)
		}
	}
	return t.before, t.after
}

// follow searches a graph along the relations up to last.
func (s *Structure) follow(starts []int, graph [][]edge, last Relation) (found []Reached) {
	seen := make([]bool, len(s.Nodes))
	for _, start := range starts {
		seen[start], found = true, append(found, Reached{Node: start})
	}
	for i := 0; i < len(found); i++ {
		for _, e := range graph[found[i].Node] {
			if !seen[e.to] && Relation(e.relation) <= last && s.Nodes[found[i].Node].Evidence != Correct {
				seen[e.to], found = true, append(found, Reached{int(e.to), found[i].Node, Relation(e.relation)})
			}
		}
	}
	return found[len(starts):]
}

// Judged lists the events that some judge has ruled on.
func (s *Structure) Judged() (events []int) {
	for _, l := range s.linksOf(Judges) {
		events = append(events, l.Node)
	}
	slices.Sort(events)
	return slices.Compact(events)
}
