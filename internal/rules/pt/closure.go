package pt

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// neighbours are the transitions around one place. A reset both raises and lowers.
type neighbours struct {
	raise, lower, reset []int
	// needSome and needFew test it from below and from above.
	needSome, needFew []int
}

type closure struct {
	*System
	around       []neighbours
	state        system.State
	set, enabled system.WorkSet
}

// Separated implements system.Reducible. Tokens without names have no symmetry left to merge.
func (s *System) Separated(bool, []int) (system.Separated, bool) { return s, false }

// Lift implements system.Separated.
func (s *System) Lift(_ context.Context, run []system.Step) ([]system.Step, error) { return run, nil }

// NewClosure implements system.Separated.
func (s *System) NewClosure() system.Closure {
	c := &closure{System: s, around: make([]neighbours, len(s.fields)), set: system.NewWorkSet(len(s.all)), enabled: system.NewWorkSet(len(s.all))}
	addIf := func(list *[]int, t int, belongs bool) {
		if belongs {
			*list = append(*list, t)
		}
	}
	for t, r := range s.all {
		for _, e := range r.Effects {
			addIf(&c.around[e.Place].raise, t, e.Add > 0)
			addIf(&c.around[e.Place].lower, t, e.Add < 0 || e.Reset)
			addIf(&c.around[e.Place].reset, t, e.Reset)
		}
		for _, n := range r.Needs {
			addIf(&c.around[n.Place].needSome, t, n.Least > 0)
			addIf(&c.around[n.Place].needFew, t, n.Most < unlimited)
		}
	}
	return c
}

func (c *closure) Load(s system.State, next *system.Successors) {
	c.state = s
	c.enabled.SetToEnabled(next)
}

func (c *closure) Add(t int)      { c.set.Add(t) }
func (c *closure) Clear()         { c.set.Clear() }
func (c *closure) Has(t int) bool { return c.set.Has(t) }

func (c *closure) AddChangers(q petri.Quantity, rising bool) {
	switch {
	case q.Kind == petri.AtInitial:
		for place := range c.around {
			c.addChangersOf(place)
		}
	case q.Kind != petri.TokenCount:
		c.addChangersOf(q.Place)
	case rising:
		c.set.Add(c.around[q.Place].raise...)
	default:
		c.set.Add(c.around[q.Place].lower...)
	}
}

func (c *closure) addChangersOf(place int) {
	c.set.Add(c.around[place].raise...)
	c.set.Add(c.around[place].lower...)
}

// AddEnablers picks the unmet need that brings the least into the set.
func (c *closure) AddEnablers(t int) {
	var best []int
	bestCost := -1
	for _, n := range c.all[t].Needs {
		count, menders := c.count(c.state, n.Place), c.around[n.Place].raise
		if n.Met(count) {
			continue
		}
		if count > n.Most {
			menders = c.around[n.Place].lower
		}
		if cost := c.cost(menders); bestCost < 0 || cost < bestCost {
			if best, bestCost = menders, cost; cost == 0 {
				return
			}
		}
	}
	c.set.Add(best...)
}

func (c *closure) cost(transitions []int) (cost int) {
	const ofEnabled = 16
	for _, t := range transitions {
		if !c.set.Has(t) {
			cost += 1 + ofEnabled*int(system.Truth(c.enabled.Has(t)))
		}
	}
	return cost
}

func (c *closure) AddDisablers(t int) {
	for _, n := range c.all[t].Needs {
		if n.Least > 0 {
			c.set.Add(c.around[n.Place].lower...)
		}
		if n.Most < unlimited {
			c.set.Add(c.around[n.Place].raise...)
		}
	}
}

func (c *closure) Close(limit int) (enabled int) {
	for t, ok := c.set.Next(); ok; t, ok = c.set.Next() {
		if !c.enabled.Has(t) {
			c.AddEnablers(t)
			continue
		}
		if enabled++; enabled >= limit {
			break
		}
		// Whatever t could disable, or does not commute with, comes in.
		for _, e := range c.all[t].Effects {
			around := &c.around[e.Place]
			if c.set.Add(around.reset...); e.Reset {
				c.addChangersOf(e.Place)
			}
			if e.Add < 0 || e.Reset {
				c.set.Add(around.needSome...)
			}
			if e.Add > 0 {
				c.set.Add(around.needFew...)
			}
		}
	}
	return enabled
}
