package reference

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
)

// A Graph is a complete state space. State 0 is the initial one.
type Graph struct {
	Edges [][]Edge
	// Holds reads a state formula.
	Holds func(f *formula.Formula, state int) bool
}

// An Edge is a step and the state it leads to.
type Edge struct {
	Step Step
	To   int
}

// Graph links the nodes of a space.
func (r Rules) Graph(space Space) Graph {
	numbers := map[string]int{}
	for i, node := range space.Nodes {
		numbers[r.Key(node.State)] = i
	}
	type question struct {
		f     *formula.Formula
		state int
	}
	answers := map[question]bool{}
	g := Graph{Edges: make([][]Edge, len(space.Nodes)), Holds: func(f *formula.Formula, state int) bool {
		if _, known := answers[question{f, state}]; !known {
			answers[question{f, state}] = r.Holds(f, space.Nodes[state].State)
		}
		return answers[question{f, state}]
	}}
	for i, node := range space.Nodes {
		for _, next := range r.Successors(node.State) {
			if to, within := numbers[r.Key(next.State)]; within {
				g.Edges[i] = append(g.Edges[i], Edge{next.Step, to})
			}
		}
	}
	return g
}

func temporal(f *formula.Formula) bool {
	return f.Op >= formula.ExistsNext || slices.ContainsFunc(f.Args, temporal)
}

// CTL returns the truth of f in each state, by iterating each operator's own equation.
func (g Graph) CTL(f *formula.Formula) []bool {
	var args [][]bool
	for i := 0; temporal(f) && i < len(f.Args); i++ {
		args = append(args, g.CTL(f.Args[i]))
	}
	truths := slices.Repeat([]bool{f.Op == formula.ExistsGlobally || f.Op == formula.AllGlobally}, len(g.Edges))
	for changed := true; changed; {
		changed = false
		for s := range truths {
			if now := g.equation(f, args, truths, s); now != truths[s] {
				truths[s], changed = now, true
			}
		}
	}
	return truths
}

func (g Graph) equation(f *formula.Formula, args [][]bool, self []bool, s int) bool {
	if !temporal(f) {
		return g.Holds(f, s)
	}
	some := func(set []bool) bool { return slices.ContainsFunc(g.Edges[s], func(e Edge) bool { return set[e.To] }) }
	all := func(set []bool) bool { return every(g.Edges[s], func(e Edge) bool { return set[e.To] }) }
	first, last, dead := args[0][s], args[len(args)-1][s], len(g.Edges[s]) == 0
	return map[formula.Op]bool{
		formula.Not: !first, formula.Implies: !first || last,
		formula.And: every(args, func(set []bool) bool { return set[s] }), formula.Or: slices.ContainsFunc(args, func(set []bool) bool { return set[s] }),
		formula.ExistsNext: some(args[0]), formula.AllNext: all(args[0]),
		formula.ExistsFinally: first || some(self), formula.AllFinally: first || !dead && all(self),
		formula.ExistsGlobally: first && (dead || some(self)), formula.AllGlobally: first && all(self),
		formula.ExistsUntil: last || first && some(self), formula.AllUntil: last || first && !dead && all(self),
	}[f.Op]
}

// A Lasso is a row of states whose last is followed by the one at Loop.
type Lasso struct {
	States []int
	Loop   int
}

// LTL reads f from position i of a lasso, by looking ahead once round it.
func (g Graph) LTL(f *formula.Formula, l Lasso, i int) bool {
	if i >= len(l.States) {
		i = l.Loop + (i-l.Loop)%(len(l.States)-l.Loop)
	}
	if !temporal(f) {
		return g.Holds(f, l.States[i])
	}
	here := func(arg *formula.Formula) bool { return g.LTL(arg, l, i) }
	switch f.Op {
	case formula.Not:
		return !here(f.Args[0])
	case formula.And:
		return every(f.Args, here)
	case formula.Or:
		return slices.ContainsFunc(f.Args, here)
	case formula.Implies:
		return !here(f.Args[0]) || here(f.Args[1])
	case formula.Next:
		return g.LTL(f.Args[0], l, i+1)
	default:
	}
	always := f.Op == formula.Globally || f.Op == formula.Release
	for j := i; j <= i+len(l.States); j++ {
		if g.LTL(f.Args[len(f.Args)-1], l, j) != always {
			return !always
		}
		if len(f.Args) == 2 && g.LTL(f.Args[0], l, j) == always {
			return always
		}
	}
	return always
}

// Reach marks the states that paths from one state come to.
func (g Graph) Reach(from int) []bool {
	reached := make([]bool, len(g.Edges))
	reached[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.Edges[queue[0]] {
			if !reached[e.To] {
				reached[e.To], queue = true, append(queue, e.To)
			}
		}
	}
	return reached
}

// Enables reports whether a transition can fire forwards in a state.
func (g Graph) Enables(state, transition int) bool {
	return slices.ContainsFunc(g.Edges[state], func(e Edge) bool { return e.Step.Transition == transition && !e.Step.Undo })
}

// Liveness follows Definition 76. In a finite graph levels 2 and 3 are one.
func (g Graph) Liveness(transition int) (level int64) {
	live := true
	for s, edges := range g.Edges {
		again := false
		for later, reached := range g.Reach(s) {
			again = again || reached && g.Enables(later, transition)
		}
		live = live && again
		for _, e := range edges {
			if e.Step.Transition == transition && !e.Step.Undo {
				level = max(level, 1+2*oneIf(g.Reach(e.To)[s]))
			}
		}
	}
	return max(level, 4*oneIf(live))
}
