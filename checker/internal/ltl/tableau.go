package ltl

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A tableau works out the ways to meet terms in one state.
type tableau struct {
	*Automaton
	holds  func(atom int) bool
	truths map[int]bool
	known  map[int][]Move
}

// met reports whether one of some ways asks nothing more. It is then the only one.
func met(ways []Move) bool { return len(ways) == 1 && ways[0].Final() }

func (t *tableau) ways(number int) []Move {
	ways, known := t.known[number]
	if known {
		return ways
	}
	switch term := &t.terms[number]; term.op {
	case formula.Measure:
		if t.truth(term.literal/2) == (term.literal%2 == 0) {
			ways = []Move{{}}
		}
	case formula.And:
		ways = t.allOf(term.args)
	case formula.Or:
		for i := 0; i < len(term.args) && !met(ways); i++ {
			ways = t.either(ways, t.ways(term.args[i]))
		}
	case formula.Next:
		ways = []Move{{next: term.args}}
	case formula.Until:
		if ways = t.ways(term.args[1]); !met(ways) {
			ways = t.either(ways, t.both(t.ways(term.args[0]), []Move{{next: []int{number}, Postponed: term.eventuality}}))
		}
	default:
		if ways = t.ways(term.args[1]); len(ways) > 0 {
			ways = t.both(ways, t.either(t.ways(term.args[0]), []Move{{next: []int{number}}}))
		}
	}
	t.known[number] = ways
	return ways
}

func (t *tableau) truth(atom int) bool {
	if _, known := t.truths[atom]; !known {
		t.truths[atom] = t.holds(atom)
	}
	return t.truths[atom]
}

func (t *tableau) allOf(terms []int) []Move {
	ways := []Move{{}}
	for i := 0; i < len(terms) && len(ways) > 0; i++ {
		ways = t.both(ways, t.ways(terms[i]))
	}
	return ways
}

func (a *Automaton) either(these, those []Move) []Move {
	ways := slices.Clone(these)
	for _, m := range those {
		ways = a.offer(ways, m)
	}
	return ways
}

func (a *Automaton) both(these, those []Move) (ways []Move) {
	for _, x := range these {
		for i := 0; i < len(those) && a.Err == nil; i++ {
			ways = a.offer(ways, Move{next: union(x.next, those[i].next), Postponed: x.Postponed | those[i].Postponed})
		}
	}
	return ways
}

// offer keeps only moves than which no other asks less.
func (a *Automaton) offer(ways []Move, m Move) []Move {
	if len(ways) >= mostMoves {
		a.Err = ErrTooLarge
	} else if a.Err == nil {
		a.Err = timeslice.Poll(a.ctx)
	}
	if a.Err != nil || slices.ContainsFunc(ways, func(other Move) bool { return other.within(m) }) {
		return ways
	}
	return append(slices.DeleteFunc(ways, m.within), m)
}

func (m Move) within(other Move) bool {
	return m.Postponed&^other.Postponed == 0 && len(m.next) <= len(other.next) &&
		!slices.ContainsFunc(m.next, func(t int) bool { return !slices.Contains(other.next, t) })
}

func union(these, those []int) []int {
	all := slices.Concat(these, those)
	slices.Sort(all)
	return slices.Compact(all)
}
