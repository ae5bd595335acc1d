package maymust

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// counters abstract weighted sums of firings: those that the guards of a net read, and those that a formula compares
// with numbers. A sum is exact near the numbers that matter, and beyond them it is just far above or far below.
type counters struct {
	// monitor is nil if the net has no guards. Its cells are the first counters.
	monitor *guard.Monitor
	all     []counter
	// margin is how far beyond its numbers a sum is still exact.
	margin int64
	// A vector has a value for each counter.
	vectors [][]int64
	numbers map[string]int32
	key     []byte
}

type counter struct {
	// weights are by transition, or nil for a cell with finitely many values.
	weights []int64
	// largest is the size of the largest number that it is compared with.
	largest int64
	// latest, if it is a petri.JustTaken, is what the counter holds.
	latest petri.Quantity
}

func newCounters(net *petri.Net) *counters {
	c := &counters{monitor: net.History}
	for i := 0; c.monitor != nil && i < len(c.monitor.Cells); i++ {
		cell, added := &c.monitor.Cells[i], counter{}
		if cell.Weights != nil && !cell.Monotone {
			added.largest = cell.Largest
			for _, label := range c.monitor.LabelOf {
				added.weights = append(added.weights, cell.Weights[label])
			}
		}
		c.all = append(c.all, added)
	}
	return c
}

// add returns the index of the counter for a sum.
func (c *counters) add(weights []int64, compared int64) int {
	i := slices.IndexFunc(c.all, func(other counter) bool { return slices.Equal(other.weights, weights) })
	if i < 0 {
		i, c.all = len(c.all), append(c.all, counter{weights: weights})
	}
	c.all[i].largest = max(c.all[i].largest, compared, -compared)
	return i
}

// watch returns the index of the counter for a petri.JustTaken.
func (c *counters) watch(q petri.Quantity) int {
	i := slices.IndexFunc(c.all, func(other counter) bool { return other.latest == q })
	if i < 0 {
		i, c.all = len(c.all), append(c.all, counter{latest: q, largest: 2})
	}
	return i
}

// endless reports whether some counter has infinitely many values.
func (c *counters) endless() bool {
	return slices.ContainsFunc(c.all, func(one counter) bool { return one.weights != nil })
}

// reset starts a new graph, in which the vector of zeros is number 0.
func (c *counters) reset(margin int64) {
	c.margin, c.vectors, c.numbers = margin, nil, map[string]int32{}
	c.number(make([]int64, len(c.all)))
}

// far is the value that stands for itself and all above it. Its negation stands for all below.
func (c *counters) far(i int) int64 { return c.all[i].largest + c.margin + 1 }

func (c *counters) number(vector []int64) int32 {
	c.key = c.key[:0]
	for _, value := range vector {
		c.key = binary.AppendVarint(c.key, value)
	}
	number, known := c.numbers[string(c.key)]
	if !known {
		number = int32(len(c.vectors))
		c.numbers[string(c.key)], c.vectors = number, append(c.vectors, slices.Clone(vector))
	}
	return number
}

// mostAlternatives limits the values that a counter may have after one step.
const mostAlternatives = 1 << 10

// after returns the vectors that may follow a step, or none if its guard forbids it.
func (c *counters) after(from int32, step system.Step) (vectors []int32, err error) {
	if len(c.all) == 0 && c.monitor == nil {
		return []int32{from}, nil
	}
	before := c.vectors[from]
	if c.monitor != nil && step.Kind != system.Delay && c.monitor.Guards[step.Transition] != nil {
		evaluator := guard.Evaluator{Monitor: c.monitor, Cells: before}
		if holds, err := evaluator.Holds(c.monitor.Guards[step.Transition].Test); !holds {
			return nil, err
		}
	}
	choices := make([][]int64, len(c.all))
	for i, one := range c.all {
		switch {
		case one.latest.Kind == petri.JustTaken:
			choices[i] = []int64{system.After(one.latest, before[i], step)}
			continue
		case step.Kind == system.Delay:
			choices[i] = before[i : i+1]
			continue
		case one.weights == nil:
			choices[i] = []int64{c.monitor.Cells[i].After(before[i], c.monitor.LabelOf[step.Transition])}
			continue
		}
		change, far := one.weights[step.Transition], c.far(i)
		if step.Kind == system.Undo {
			change = -change
		}
		least := min(max(before[i]+change, -far), far)
		most := least
		switch before[i] {
		case far:
			most = far
		case -far:
			least = -far
		}
		if step.Kind == system.Undo && slices.Min(one.weights) >= 0 {
			least = max(least, 0)
		}
		if most-least > mostAlternatives {
			return nil, errTooLarge
		}
		for value := least; value <= most; value++ {
			choices[i] = append(choices[i], value)
		}
	}
	eachCombination(choices, func(vector []int64) { vectors = append(vectors, c.number(vector)) })
	return vectors, nil
}
