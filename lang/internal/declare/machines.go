package declare

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// An automaton enters the net as a state machine: a place for each state, of which one is marked.

const (
	// fewStates is the most for which moves are grouped, since a group has an arc for every state.
	fewStates = 16
	// fewTransitions need no joining of automata.
	fewTransitions = 200
	// stay is the target of a move that leaves the state as it is.
	stay = -2
)

// A move leads from any of some states to one.
type move struct {
	from []int
	to   int
}

// moves returns what an activity does to an automaton. No two moves start in the same state.
func (c *netBuilder) moves(a *automaton, activity int) (moves []move) {
	grouped := c.form != petri.PlainForm && len(a.next) <= fewStates
	for from := range a.next {
		c.report.Poll()
		to, group := a.step(from, activity), -1
		if to == barred {
			continue
		}
		if grouped {
			entered := false
			for other := range a.next {
				entered = entered || other != from && a.step(other, activity) == from
			}
			if to == from && !entered {
				to = stay
			}
			group = slices.IndexFunc(moves, func(m move) bool { return m.to == to })
		}
		if group < 0 {
			group, moves = len(moves), append(moves, move{to: to})
		}
		moves[group].from = append(moves[group].from, from)
	}
	return moves
}

// arcs returns those of a move among so many states, whose places start at first.
func (m move) arcs(first, states int) (arcs []arc) {
	if from := m.from[0]; len(m.from) == 1 && (m.to == stay || m.to == from) {
		return []arc{{build.Read, first + from}}
	} else if len(m.from) == 1 {
		return []arc{{build.In, first + from}, {build.Out, first + m.to}}
	}
	for state := range states {
		if !slices.Contains(m.from, state) {
			arcs = append(arcs, arc{build.Inhibit, first + state})
		} else if m.to != stay {
			arcs = append(arcs, arc{build.Reset, first + state})
		}
	}
	if m.to != stay {
		arcs = append(arcs, arc{build.Out, first + m.to})
	}
	return arcs
}

func (c *netBuilder) addMachine(a *automaton) {
	first := len(c.Net.Places)
	c.constraint = a.name
	var endings alternatives
	for state, accepts := range a.accepts {
		place := c.Place(fmt.Sprint("state ", state), 0)
		if c.form == petri.PlainForm && accepts {
			endings = append(endings, []arc{{build.In, place}})
		} else if c.form != petri.PlainForm && !accepts {
			c.Inhibit(End, place)
		}
	}
	if c.Net.Places[first].Tokens = 1; c.form == petri.PlainForm {
		c.choose(c.end, endings)
	}
	for activity := range c.end {
		if !a.ignores(activity) {
			var ways alternatives
			for _, m := range c.moves(a, activity) {
				ways = append(ways, m.arcs(first, len(a.next)))
			}
			c.choose(activity, ways)
		}
	}
}

// transitionsFor returns how many transitions some automata need. It stops counting above the limit.
func (c *netBuilder) transitionsFor(automata []*automaton) (total int) {
	for t := range c.end + 1 {
		copies := int64(1)
		for _, a := range automata {
			ways := 0
			if t < c.end && !a.ignores(t) {
				ways = len(c.moves(a, t))
			}
			for state := 0; t == c.end && c.form == petri.PlainForm && state < len(a.accepts); state++ {
				if a.accepts[state] {
					ways++
				}
			}
			copies = min(copies*int64(max(ways, 1)), mostTransitions+1)
		}
		total = min(total+int(copies), mostTransitions+1)
	}
	return total
}

// joined replaces the automata that share activities by their product, if that needs fewer transitions.
func (c *netBuilder) joined(automata []*automaton) []*automaton {
	apart := c.transitionsFor(automata)
	if apart <= c.end+fewTransitions {
		return automata
	}
	var products []*automaton
	for _, a := range automata {
		var unrelated []*automaton
		for _, b := range products {
			shared := false
			for activity := 0; activity < c.end && !shared; activity++ {
				shared = !a.ignores(activity) && !b.ignores(activity)
			}
			if !shared {
				unrelated = append(unrelated, b)
			} else if a = product(c.report, a, b, mostTransitions/2); a == nil {
				return automata
			}
		}
		products = append(unrelated, a) //nolint:gocritic // unrelated is not used again
	}
	if c.transitionsFor(products) < apart {
		return products
	}
	return automata
}
