package declare

import (
	"fmt"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A formula becomes an automaton by progression: a state is what the rest of the run must satisfy. That is a
// Boolean function of atoms and temporal subformulas, and a binary decision diagram gives it one spelling.

// mostSteps bounds the work on the diagrams of one formula, to a fraction of a second.
const mostSteps = 1_000_000

// A diagram is the index of a node. The first two are the constants.
type diagram int32

const (
	no diagram = iota
	yes
)

type node struct {
	variable  int32
	low, high diagram
}

// A variable says that an atom, or an operator on some diagrams, holds of the rest of the run.
type variable struct {
	op          operator
	left, right diagram
	atom        string
}

type progression struct {
	report    *source.Report
	nodes     []node
	unique    map[node]diagram
	choices   map[[3]diagram]diagram
	variables []variable
	numbered  map[variable]diagram
	atoms     map[string][]int
	formulas  map[*formula]diagram
	advanced  map[[2]int32]diagram
	// goesOn says that the rest of the run is not empty.
	goesOn diagram
}

// exhausted means that no result is to be trusted.
func (p *progression) exhausted() bool { return len(p.choices)+len(p.advanced) > mostSteps }

func (p *progression) node(n node) diagram {
	if n.low == n.high {
		return n.low
	}
	if _, known := p.unique[n]; !known {
		p.unique[n], p.nodes = diagram(len(p.nodes)), append(p.nodes, n)
	}
	return p.unique[n]
}

// ite is if-then-else. Later variables are nearer the root.
func (p *progression) ite(f, g, h diagram) diagram {
	switch {
	case f == yes, g == h:
		return g
	case f == no, p.exhausted():
		return h
	}
	key := [3]diagram{f, g, h}
	if result, known := p.choices[key]; known {
		return result
	}
	top, low, high := max(p.nodes[f].variable, p.nodes[g].variable, p.nodes[h].variable), key, key
	for i, d := range key {
		if n := p.nodes[d]; n.variable == top {
			low[i], high[i] = n.low, n.high
		}
	}
	result := p.node(node{top, p.ite(low[0], low[1], low[2]), p.ite(high[0], high[1], high[2])})
	p.choices[key] = result
	return result
}

func (p *progression) variable(v variable) diagram {
	if _, known := p.numbered[v]; !known {
		p.numbered[v] = p.node(node{int32(len(p.variables)), no, yes})
		p.variables = append(p.variables, v)
	}
	return p.numbered[v]
}

func (p *progression) diagram(f *formula) diagram {
	d, known := p.formulas[f]
	if known {
		return d
	}
	switch f.op {
	case opTrue:
		d = yes
	case opAtom:
		key := fmt.Sprint(f.activities)
		p.atoms[key], d = f.activities, p.variable(variable{op: opAtom, atom: key})
	case opNot:
		d = p.ite(p.diagram(f.left), no, yes)
	case opAnd:
		d = p.ite(p.diagram(f.left), p.diagram(f.right), no)
	case opNext:
		d = p.variable(variable{op: opNext, left: p.diagram(f.left)})
	case opUntil:
		d = p.variable(variable{op: opUntil, left: p.diagram(f.left), right: p.diagram(f.right)})
	}
	p.formulas[f] = d
	return d
}

// after returns what is left of d after an activity.
func (p *progression) after(d diagram, activity int) diagram {
	if d <= yes || p.exhausted() {
		return d
	}
	key := [2]int32{int32(d), int32(activity)}
	if result, known := p.advanced[key]; known {
		return result
	}
	p.report.Poll()
	n, holds := p.nodes[d], no
	switch v := p.variables[n.variable]; {
	case v.op == opAtom && slices.Contains(p.atoms[v.atom], activity):
		holds = yes
	case v.op == opNext:
		holds = p.ite(p.goesOn, v.left, no)
	case v.op == opUntil:
		holds = p.ite(p.after(v.right, activity), yes, p.ite(p.after(v.left, activity), p.variable(v), no))
	}
	result := p.ite(holds, p.after(n.high, activity), p.after(n.low, activity))
	p.advanced[key] = result
	return result
}

// holdsAtEnd uses that every variable is false of the empty run.
func (p *progression) holdsAtEnd(d diagram) bool {
	for d > yes {
		d = p.nodes[d].low
	}
	return d == yes
}

// translate returns the minimal automaton of f, or nil if that is too large.
func translate(report *source.Report, f *formula, activities int) *automaton {
	p := progression{
		report: report, nodes: []node{{variable: math.MinInt32}, {variable: math.MinInt32}},
		unique: map[node]diagram{}, choices: map[[3]diagram]diagram{}, numbered: map[variable]diagram{},
		atoms: map[string][]int{}, formulas: map[*formula]diagram{}, advanced: map[[2]int32]diagram{},
	}
	p.goesOn = p.diagram(eventually(truth))
	start := p.diagram(f)
	memberships := make([]string, activities)
	for i, v := range p.variables {
		for _, activity := range p.atoms[v.atom] {
			memberships[activity] += fmt.Sprint(i, " ")
		}
	}
	a := explore(classify(memberships), start, mostStates, p.holdsAtEnd, func(d diagram, activity int) (diagram, bool) {
		d = p.after(d, activity)
		return d, d != no && !p.exhausted()
	})
	if a == nil || p.exhausted() {
		return nil
	}
	a.trim()
	return a.minimal(report)
}
