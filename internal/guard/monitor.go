package guard

import (
	"fmt"
	"slices"
)

// A Guard is the condition of one transition.
type Guard struct {
	// Lines are its when lines, with the constants filled in.
	Lines   []string
	Formula *Formula
	// Test is Formula on the cells of the monitor. If Whole is set, it reads the history as well.
	Test  *Formula
	Whole bool
}

// A Monitor sums a totally ordered history up in cells, which all start at 0.
type Monitor struct {
	// Labels names the labels, and LabelOf has that of each transition.
	Labels  []string
	LabelOf []int
	// Guards has one for each transition, or nil.
	Guards []*Guard
	Cells  []Cell

	labelNumbers, cellNumbers map[string]int
	// automata has those built so far, by the shape of their formula. One that was too large is empty.
	automata map[string]automaton
}

// A Cell is a weighted sum of counts, or if Weights is nil the state of an automaton.
type Cell struct {
	// Weights has those labels whose weight is not 0.
	Weights map[int]int64
	// Monotone sums only grow, and stop at Largest, the largest bound that they are compared with.
	Monotone bool
	Largest  int64

	// inputs has the weight of each label, or its class.
	inputs byLabel
	automaton
}

// After returns the value of the cell after one more event.
func (c *Cell) After(value int64, label int) int64 { return c.reading(value, c.inputs.of(label)) }

func (c *Cell) reading(value, input int64) int64 {
	switch {
	case c.Weights == nil:
		return int64(c.next[value][input])
	case c.Monotone:
		return min(value+input, c.Largest)
	}
	return value + input
}

// Unusual lists some labels. The cell treats all the others alike.
func (c *Cell) Unusual() []int { return c.inputs.labels }

// Rests reports whether only an unusual label can change this value.
func (c *Cell) Rests(value int64) bool { return c.reading(value, c.inputs.usual) == value }

// NewMonitor numbers the labels of some transitions. They have no guards yet.
func NewMonitor(labels []string) *Monitor {
	m := &Monitor{Guards: make([]*Guard, len(labels)), labelNumbers: map[string]int{}, cellNumbers: map[string]int{}, automata: map[string]automaton{}}
	for _, label := range labels {
		if m.Label(label) < 0 {
			m.labelNumbers[label], m.Labels = len(m.Labels), append(m.Labels, label)
		}
		m.LabelOf = append(m.LabelOf, m.labelNumbers[label])
	}
	return m
}

// Label returns the number of a label, or -1.
func (m *Monitor) Label(name string) int {
	if number, known := m.labelNumbers[name]; known {
		return number
	}
	return -1
}

// Add joins a closed formula to the guard of a transition, and reports whether it needs whole histories.
func (m *Monitor) Add(transition int, f *Formula, text string) (whole bool) {
	if m.Guards[transition] == nil {
		m.Guards[transition] = &Guard{Formula: Make(And), Test: Make(And)}
	}
	g, test := m.Guards[transition], m.compile(f, mostHoisted)
	test.narrow()
	whole = test.any(func(part *Formula) bool { return part.Op == AtLeast })
	g.Lines, g.Whole = append(g.Lines, text), g.Whole || whole
	g.Formula.Args, g.Test.Args = append(g.Formula.Args, f), append(g.Test.Args, test)
	return whole
}

// NeedsWhole reports whether some guard reads the history itself.
func (m *Monitor) NeedsWhole() bool {
	return slices.ContainsFunc(m.Guards, func(g *Guard) bool { return g != nil && g.Whole })
}

const mostHoisted = 5

func (m *Monitor) compile(f *Formula, hoists int) *Formula {
	if f.Op != AtLeast {
		compiled := Make(f.Op)
		for _, arg := range f.Args {
			compiled.Args = append(compiled.Args, m.compile(arg, hoists))
		}
		return compiled
	}
	if weights, others, ok := m.weights(f); ok {
		return m.compare(weights, others, f.Bound)
	}
	// A difference that does not depend on the variables around it is decided first.
	var inner *Formula
	if hoists > 0 && f.any(func(part *Formula) bool {
		inner = part
		return part != f && mixesSigns(part) && len(part.free()) == 0
	}) {
		test := m.compile(inner, hoists-1)
		return Make(Or, Make(And, test, m.compile(f.assuming(inner, true), hoists-1)), Make(And, Make(Not, test), m.compile(f.assuming(inner, false), hoists-1)))
	}
	if a, classOf, ok := m.newAutomaton(f); ok {
		return &Formula{Op: CellAccepts, Cell: m.cell(Cell{inputs: classOf, automaton: a}, false)}
	}
	return f
}

func mixesSigns(f *Formula) bool {
	return slices.ContainsFunc(f.Terms, func(t Term) bool { return t.Factor > 0 }) && slices.ContainsFunc(f.Terms, func(t Term) bool { return t.Factor < 0 })
}

func (f *Formula) assuming(part *Formula, truth bool) *Formula {
	if f == part {
		return Constant(truth)
	}
	copied := *f
	copied.Args, copied.Terms = slices.Clone(f.Args), slices.Clone(f.Terms)
	for i, arg := range f.Args {
		copied.Args[i] = arg.assuming(part, truth)
	}
	for i, term := range f.Terms {
		copied.Terms[i].Body = term.Body.assuming(part, truth)
	}
	return &copied
}

// weights returns what the labels that f names add to its sum, and what the others do. It fails if more than labels matter.
func (m *Monitor) weights(f *Formula) (named map[int]int64, others int64, ok bool) {
	if slices.ContainsFunc(f.parts(), func(body *Formula) bool { return body.any(func(part *Formula) bool { return part.Op == AtLeast }) }) {
		return nil, 0, false
	}
	weight := func(label int) int64 { return (&Evaluator{History: History{Labels: []int{label}}}).sum(f.Terms) }
	labels, other := f.namedLabels()
	named = map[int]int64{}
	for _, label := range labels {
		named[label] = weight(label)
	}
	return named, weight(other), true
}

// compare shares one cell among all the comparisons of a sum and of its negation.
func (m *Monitor) compare(named map[int]int64, others, bound int64) *Formula {
	weights, first := newByLabel(len(m.Labels), named, others), 0
	switch {
	case weights.usual != 0:
		for weights.of(first) == 0 {
			first++
		}
	case len(weights.labels) > 0:
		first = weights.labels[0]
	default:
		return Constant(bound <= 0)
	}
	if weights.of(first) < 0 {
		for label := range named {
			named[label] = -named[label]
		}
		return Make(Not, m.compare(named, -others, 1-bound))
	}
	monotone := weights.usual >= 0 && !slices.ContainsFunc(weights.values, func(w int64) bool { return w < 0 })
	index := m.cell(Cell{inputs: weights, Monotone: monotone}, true)
	m.Cells[index].Largest = max(m.Cells[index].Largest, bound, -bound)
	return &Formula{Op: CellAtLeast, Cell: index, Bound: bound}
}

// cell returns the number of a cell, which it adds unless there is one like it.
func (m *Monitor) cell(c Cell, isSum bool) int {
	key := fmt.Sprint(c.inputs.usual, c.inputs.labels, c.inputs.values, c.automaton)
	if number, known := m.cellNumbers[key]; known {
		return number
	}
	if isSum {
		c.Weights = c.inputs.notZero(len(m.Labels))
	}
	m.cellNumbers[key], m.Cells = len(m.Cells), append(m.Cells, c)
	return len(m.Cells) - 1
}
