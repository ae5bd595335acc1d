package occurrence

import "slices"

// A Level is the most detailed, or the most abstract, nets of the temporal abstractions, with all the other nets.
type Level struct {
	*Structure
	Conditions []int
	// Steps are in causal order.
	Steps []Step
	// Index has the position of each condition in Conditions and of each event's step in Steps, or None.
	Index []int
}

// A Step is a smallest set of events that must occur together.
type Step struct {
	Events, Takes, Gives []int
	// Awaits are the events that must not be later.
	Awaits []Awaited
}

// Awaited is an event of another step.
type Awaited struct {
	Event    int
	Relation Relation
}

// Level works out the steps of one level.
func (s *Structure) Level(abstract bool) *Level {
	l, hidden := &Level{Structure: s, Index: slices.Repeat([]int{None}, len(s.Nodes))}, make([]bool, len(s.Components))
	for _, link := range s.linksOf(Temporal) {
		if abstract {
			link.To = link.Node
		}
		hidden[s.Nodes[link.To].Component] = true
	}
	l.Conditions = slices.Grow(l.Conditions, len(s.Nodes))
	for node, n := range s.Nodes {
		if !n.IsEvent && !hidden[n.Component] {
			l.Index[node], l.Conditions = len(l.Conditions), append(l.Conditions, node)
		}
	}
	rank, events := None, s.inOrder(func(node int) bool { return s.Nodes[node].IsEvent && !hidden[s.Nodes[node].Component] })
	l.Steps = slices.Grow(l.Steps, len(events))
	for _, e := range events {
		if s.ranks[e] != rank {
			rank, l.Steps = s.ranks[e], append(l.Steps, Step{})
		}
		step := &l.Steps[len(l.Steps)-1]
		l.Index[e], step.Events = len(l.Steps)-1, append(step.Events, e)
		for _, edge := range s.before[e] {
			if from := int(edge.to); l.Index[from] != None && !s.Nodes[from].IsEvent {
				step.Takes = append(step.Takes, from)
			} else if l.Index[from] != None && s.ranks[from] != rank {
				step.Awaits = append(step.Awaits, Awaited{from, Relation(edge.relation)})
			}
		}
		for _, edge := range s.after[e] {
			if to := int(edge.to); l.Index[to] != None && !s.Nodes[to].IsEvent {
				step.Gives = append(step.Gives, to)
			}
		}
	}
	return l
}

// Refine returns the steps of l, in order, that an abstract step stands for (Theorem 9).
func (l *Level) Refine(abstractSteps [][]int) (run [][]int) {
	position := map[int]int{}
	for i, events := range abstractSteps {
		for _, e := range events {
			position[e] = i
		}
	}
	run = make([][]int, len(abstractSteps))
	for i, step := range l.Steps {
		top := step.Events[0]
		for l.abstract[top] != None {
			top = l.abstract[top]
		}
		if at, played := position[top]; played {
			run[at] = append(run[at], i)
		}
	}
	return run
}
