package system

import (
	"maps"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// CountFirings lets a system that follows no undos measure petri.Fired for some
// transitions. Each count stops at its ceiling, which keeps a finite system finite.
func CountFirings(sys System, ceilings map[int]int64) System {
	return &counting{inner: sys, ceilings: ceilings, counted: slices.Sorted(maps.Keys(ceilings))}
}

// counting puts a word for each counted transition before the inner state.
type counting struct {
	inner    System
	ceilings map[int]int64
	counted  []int
	maxFires int
}

func (c *counting) Initial() State { return append(make(State, len(c.counted)), c.inner.Initial()...) }

func (c *counting) Probe(q petri.Quantity) Probe {
	if i, found := slices.BinarySearch(c.counted, q.Transition); found && q.Kind == petri.Fired {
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

// Widen is called only if the inner system, which outgrew its packing, is a Growing.
func (c *counting) Widen(full State, searched int64) (System, error) {
	wider := *c
	var err error
	wider.inner, err = c.inner.(Growing).Widen(full[len(c.counted):], searched)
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
		if at, counted := slices.BinarySearch(e.counted, int(step.Transition)); counted && step.Kind == Fire {
			ceiling := e.ceilings[int(step.Transition)]
			if ceiling == math.MaxInt64 && e.maxFires > 0 && counts[at] >= uint64(e.maxFires) {
				out.CutOff(step)
				continue
			}
			e.next[at] = min(counts[at]+1, uint64(ceiling))
		}
		out.Add(step, e.next)
	}
	return nil
}
