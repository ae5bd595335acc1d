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

	numbers map[string]int
}

// A Cell is a weighted sum of counts, or if Weights is nil the state of an automaton.
type Cell struct {
	Weights []int64
	// Monotone sums only grow, and stop at Largest, the largest bound that they are compared with.
	Monotone bool
	Largest  int64

	automaton
}

// After returns the value of the cell after one more event.
func (c *Cell) After(value int64, label int) int64 {
	switch {
	case c.Weights == nil:
		return int64(c.next[value][c.classOf[label]])
	case c.Monotone:
		return min(value+c.Weights[label], c.Largest)
	}
	return value + c.Weights[label]
}

// NewMonitor numbers the labels of some transitions. They have no guards yet.
func NewMonitor(labels []string) *Monitor {
	m, numbers := &Monitor{Guards: make([]*Guard, len(labels)), numbers: map[string]int{}}, map[string]int{}
	for _, label := range labels {
		if _, known := numbers[label]; !known {
			numbers[label], m.Labels = len(m.Labels), append(m.Labels, label)
		}
		m.LabelOf = append(m.LabelOf, numbers[label])
	}
	return m
}

// Add joins a closed formula to the guard of a transition, and reports whether it needs whole histories.
func (m *Monitor) Add(transition int, f *Formula, text string) (whole bool) {
	if m.Guards[transition] == nil {
		m.Guards[transition] = &Guard{Formula: Make(And), Test: Make(And)}
	}
	g, test := m.Guards[transition], m.compile(f, mostHoisted)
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
	if weights := m.weights(f); weights != nil {
		return m.compare(weights, f.Bound)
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
	if a, ok := newAutomaton(f, len(m.Labels)); ok {
		return &Formula{Op: CellAccepts, Cell: m.cell(Cell{automaton: a})}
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

// weights returns what each label adds to the sum of f, or nil if more than labels matter.
func (m *Monitor) weights(f *Formula) []int64 {
	if slices.ContainsFunc(f.parts(), func(body *Formula) bool { return body.any(func(part *Formula) bool { return part.Op == AtLeast }) }) {
		return nil
	}
	weights, judge := make([]int64, len(m.Labels)), Evaluator{History: History{Labels: []int{0}}}
	for label := range weights {
		judge.Labels[0] = label
		weights[label] = judge.sum(f.Terms)
	}
	return weights
}

// compare shares one cell among all the comparisons of a sum and of its negation.
func (m *Monitor) compare(weights []int64, bound int64) *Formula {
	first := slices.IndexFunc(weights, func(w int64) bool { return w != 0 })
	if first < 0 {
		return Constant(bound <= 0)
	}
	if weights[first] < 0 {
		for i := range weights {
			weights[i] = -weights[i]
		}
		return Make(Not, m.compare(weights, 1-bound))
	}
	index := m.cell(Cell{Weights: weights, Monotone: slices.Min(weights) >= 0})
	m.Cells[index].Largest = max(m.Cells[index].Largest, bound, -bound)
	return &Formula{Op: CellAtLeast, Cell: index, Bound: bound}
}

func (m *Monitor) cell(c Cell) int {
	key := fmt.Sprint(c)
	if _, known := m.numbers[key]; !known {
		m.numbers[key], m.Cells = len(m.Cells), append(m.Cells, c)
	}
	return m.numbers[key]
}
