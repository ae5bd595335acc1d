package system

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// After returns the value of a quantity that is petri.Quantity.OfRun, after one more step.
func After(q petri.Quantity, value int64, step Step) int64 {
	meant := step.Kind != Delay && int(step.Transition) == q.Transition && (!q.Single || step.Binding == q.Binding)
	switch {
	case q.Kind == petri.JustTaken && meant && q.Undo == (step.Kind == Undo):
		return 1 + Truth(value == 1)
	case q.Kind == petri.JustTaken:
		return 0
	case step.Kind == Undo:
		return value - Truth(meant)
	}
	return value + Truth(meant)
}

// CountFirings lets a system measure those of some quantities of the run that it cannot, and returns nil if
// there are none. Unless the system follows undos, each stops at its ceiling, which keeps a finite system finite.
func CountFirings(sys System, ceilings map[petri.Quantity]int64) System {
	c := &counting{inner: sys, undoes: sys.Probe(petri.Quantity{Kind: petri.Fired}) != nil}
	for q := range ceilings {
		if q.Kind != petri.Fired || !c.undoes {
			c.counted = append(c.counted, q)
		}
	}
	if len(c.counted) == 0 {
		return nil
	}
	slices.SortFunc(c.counted, func(a, b petri.Quantity) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	for _, q := range c.counted {
		c.ceilings = append(c.ceilings, ceilings[q])
	}
	return c
}

// counting puts a word for each counted quantity before the inner state.
type counting struct {
	inner    System
	counted  []petri.Quantity
	ceilings []int64
	// undoes says that counts may fall again, so no ceiling can be used.
	undoes   bool
	maxFires int
}

func (c *counting) Initial() State { return append(make(State, len(c.counted)), c.inner.Initial()...) }

func (c *counting) Probe(q petri.Quantity) Probe {
	if i := slices.Index(c.counted, q); i >= 0 {
		return func(s State) int64 { return int64(s[i]) }
	}
	inner := c.inner.Probe(q)
	if inner == nil {
		return nil
	}
	return func(s State) int64 { return inner(s[len(c.counted):]) }
}

// Bounded cuts only the transitions that have no ceiling.
func (c *counting) Bounded(maxFires int) System {
	bounded := *c
	bounded.maxFires = maxFires
	if inner, ok := c.inner.(Bounder); ok {
		bounded.inner = inner.Bounded(maxFires)
	}
	return &bounded
}

func (c *counting) FirstBound() int { return 1 }

// Widen is called only if the inner system, which outgrew its packing, is a Widener.
func (c *counting) Widen(full State, everywhere bool) (System, error) {
	wider := *c
	var err error
	wider.inner, err = c.inner.(Widener).Widen(full[len(c.counted):], everywhere)
	return &wider, err
}

func (c *counting) FindPump(start State, run []Step) *Pump {
	if grower, ok := c.inner.(Growing); ok {
		return grower.FindPump(start[len(c.counted):], run)
	}
	return nil
}

func (c *counting) NewExpander() Expander {
	return &countingExpander{counting: c, expander: c.inner.NewExpander()}
}

type countingExpander struct {
	*counting
	expander Expander
	found    Successors
	next     State
}

func (e *countingExpander) Expand(s State, out *Successors) error {
	counts := s[:len(e.counted)]
	e.found.Reset()
	if err := e.expander.Expand(s[len(counts):], &e.found); err != nil {
		return err
	}
	out.Skipped, out.Cut, out.Effort = append(out.Skipped, e.found.Skipped...), e.found.Cut, e.found.Effort
	for i, step := range e.found.Steps {
		e.next = append(append(e.next[:0], counts...), e.found.State(i)...)
		if e.count(step) {
			out.Add(step, e.next)
		} else {
			out.CutOff(step)
		}
	}
	return nil
}

// count brings the counts of the next state up to date, and reports whether they are within the bound.
func (e *countingExpander) count(step Step) bool {
	for i, q := range e.counted {
		before := int64(e.next[i])
		after := After(q, before, step)
		switch {
		case q.Kind == petri.JustTaken:
		case !e.undoes && e.ceilings[i] != math.MaxInt64:
			after = min(after, e.ceilings[i])
		case e.maxFires > 0 && max(after, -after) > max(before, -before, int64(e.maxFires)):
			return false
		}
		e.next[i] = uint64(after)
	}
	return true
}
