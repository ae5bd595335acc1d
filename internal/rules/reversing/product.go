package reversing

import (
	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A product runs a net as tables for its small clusters and one machine for the rest.
// The machine's bits come last, because its history grows.
type product struct {
	tables []*table
	rest   *machine
	// tabled has the number of the table of each token that is in one.
	tabled map[int]int32
}

func (p *product) tableOf(token int) int32 {
	if number, ok := p.tabled[token]; ok {
		return number
	}
	return none
}

func newProduct(a *analysis, keep memory, maxFires int) *product {
	p := &product{tabled: map[int]int32{}}
	var layout bitfield.Layout
	var rest cluster
	// Backtracking orders all occurrences, so no part is on its own.
	if clusters := a.clusters(); len(clusters) > 1 && keep != sequence && keep != lastOccurrence {
		budget := int64(workOverTables)
		for _, c := range clusters {
			if t := tabulate(newMachine(a, c, keep, maxFires, bitfield.Layout{}), &budget); t != nil {
				t.field = layout.Add(uint64(len(t.states) - 1))
				for _, token := range c.tokens {
					p.tabled[token] = int32(len(p.tables))
				}
				p.tables = append(p.tables, t)
			} else {
				rest.absorb(c)
			}
		}
	}
	if len(p.tables) == 0 {
		rest = a.whole()
	}
	p.rest = newMachine(a, rest, keep, maxFires, layout)
	p.rest.arrivals = p.rest.findArrivals()
	return p
}

type productExpander struct {
	tables []*table
	rest   *expander
}

func (p *product) newExpander() system.Expander {
	return &productExpander{p.tables, p.rest.newExpander()}
}

func (e *productExpander) Expand(s system.State, out *system.Successors) error {
	if len(e.tables) > 0 {
		expandTables(e.tables, s, out)
	}
	if len(e.rest.patterns) == 0 {
		return nil
	}
	return e.rest.Expand(s, out)
}

// ExpandAfter implements system.Pruner.
//
// The depth of a state is the sum of its depths in the clusters. So if some table is not in its initial state, the last such
// one can be taken back along the move that discovered its state, and that gives a parent one level up which follows
// this move. If all are, then so they are in every parent one level up, and the machine's own policy reaches the state.
func (e *productExpander) ExpandAfter(s system.State, last system.Arrival, out *system.Successors) error {
	if last == system.NoArrival {
		return e.Expand(s, out)
	}
	moved := len(e.tables) > 0 && expandDiscoveries(e.tables, s, out)
	if len(e.rest.patterns) == 0 {
		return nil
	}
	if e.rest.load(s); moved {
		e.rest.policy = followNone
	} else {
		e.rest.pruneAfter(last)
	}
	return e.rest.addSteps(out)
}

// appendMarking appends the marking of s as the machine whole packs it.
func (p *product) appendMarking(dst, s system.State, whole *machine) system.State {
	if len(p.tables) == 0 {
		return p.rest.appendMarking(dst, s)
	}
	start := len(dst)
	for range whole.markingWords {
		dst = append(dst, 0)
	}
	for _, t := range p.tables {
		t.machine.copyMarking(dst[start:], t.states[t.field.Get(s)], whole)
	}
	p.rest.copyMarking(dst[start:], s, whole)
	return dst
}

func (m *machine) copyMarking(dst, s system.State, whole *machine) {
	for i := range m.tokens {
		t := &m.tokens[i]
		whole.tokens[t.index].field.Set(dst, t.field.Get(s))
	}
	m.eachBond(s, func(x, y int32) {
		bitfield.Flip(dst, whole.bondBit(int32(m.tokens[x].index), int32(m.tokens[y].index)))
	})
}
