// Package reference states the rules of each class of net as literally as it can,
// with no regard for speed. Tests hold the real engine against it, so it must
// share no code with that engine.
package reference

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Marking says where each token lies and which bonds exist. A bond lies where its ends do.
type Marking struct {
	Place []int
	Bonds map[petri.Bond]bool
}

// An Occurrence is one firing that has not been undone.
type Occurrence struct {
	Transition int
	Binding    Binding
	// Moved holds the named tokens and those that they carried along.
	Moved map[int]bool
}

// A State is a marking and the whole history behind it, oldest first. Steps never change a State.
type State struct {
	Marking
	History []Occurrence
}

// Initial returns the state in which the net starts.
func Initial(net *petri.Net) State {
	m := Marking{Bonds: map[petri.Bond]bool{}}
	for _, token := range net.Reversing.Tokens {
		m.Place = append(m.Place, token.Place)
	}
	for _, bond := range net.Reversing.Bonds {
		m.Bonds[bond] = true
	}
	return State{Marking: m}
}

// Key is equal for equal markings only.
func (m Marking) Key() string {
	bonds := slices.SortedFunc(maps.Keys(m.Bonds), func(x, y petri.Bond) int {
		return cmp.Or(cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B))
	})
	return fmt.Sprint(m.Place, bonds)
}

func (m Marking) contents(place int) string {
	there := Marking{Place: mapped(m.Place, func(p int) int { return int(oneIf(p == place)) }), Bonds: maps.Clone(m.Bonds)}
	maps.DeleteFunc(there.Bonds, func(bond petri.Bond, _ bool) bool { return m.Place[bond.A] != place })
	return there.Key()
}

// molecule returns the tokens that bonds connect to the given one, itself included.
func (m Marking) molecule(token int) []int {
	members := []int{token}
	for i := 0; i < len(members); i++ {
		for other := range m.Place {
			bond := petri.Bond{A: min(members[i], other), B: max(members[i], other)}
			if m.Bonds[bond] && !slices.Contains(members, other) {
				members = append(members, other)
			}
		}
	}
	return members
}

func (m Marking) holdsBond(place int, bond petri.Bond) bool {
	return m.Bonds[bond] && m.Place[bond.A] == place
}

// trade returns a copy of m with some bonds removed and others added.
func (m Marking) trade(remove, add []petri.Bond) Marking {
	next := Marking{Place: slices.Clone(m.Place), Bonds: maps.Clone(m.Bonds)}
	for _, bond := range remove {
		delete(next.Bonds, bond)
	}
	for _, bond := range add {
		next.Bonds[bond] = true
	}
	return next
}

// carry moves each token on the arcs, with its molecule, to the place of its arc.
// It fails if a molecule would go to two places.
func (m Marking) carry(arcs []petri.Arc) (moved map[int]bool, ok bool) {
	moved = map[int]bool{}
	for _, arc := range arcs {
		for _, named := range arc.Named.Tokens {
			for _, token := range m.molecule(named) {
				if moved[token] && m.Place[token] != arc.Place {
					return nil, false
				}
				moved[token] = true
				m.Place[token] = arc.Place
			}
		}
	}
	return moved, true
}

// Fired counts the occurrences of a transition.
func (s State) Fired(transition int) int {
	count := 0
	for _, o := range s.History {
		if o.Transition == transition {
			count++
		}
	}
	return count
}

func (o Occurrence) of(step Step) bool {
	return o.Transition == step.Transition && o.Binding == step.Binding
}

// repeats counts the occurrences of a step's binding.
func (s State) repeats(step Step) (count int) {
	for _, o := range s.History {
		count += int(oneIf(o.of(step)))
	}
	return count
}

// latest returns the position of the last occurrence of a step's binding, or -1.
func (s State) latest(step Step) int {
	for i, o := range slices.Backward(s.History) {
		if o.of(step) {
			return i
		}
	}
	return -1
}

func (o Occurrence) sharesTokenWith(other Occurrence) bool {
	for token := range o.Moved {
		if other.Moved[token] {
			return true
		}
	}
	return false
}

func (s State) sequenceKey() string {
	var sequence [][]int
	for _, o := range s.History {
		sequence = append(sequence, append(o.Binding.tokens(), o.Transition))
	}
	return fmt.Sprint(sequence)
}

func (s State) countsKey() string {
	counts := map[int]int{}
	for _, o := range s.History {
		counts[o.Transition]++
	}
	return fmt.Sprint(counts)
}

// orderKey spells out the causal order, transitively closed. The occurrences of
// one binding share tokens and so form a chain, which makes "the nth of t" a
// name that does not depend on the interleaving.
func (s State) orderKey() string {
	names := make([]string, len(s.History))
	causes := make([]map[string]bool, len(s.History))
	lines := make([]string, len(s.History))
	for i, o := range s.History {
		names[i] = fmt.Sprint(o.Transition, o.Binding.tokens(), State{History: s.History[:i]}.repeats(Step{Transition: o.Transition, Binding: o.Binding}))
		causes[i] = map[string]bool{}
		for j, earlier := range s.History[:i] {
			if earlier.sharesTokenWith(o) {
				causes[i][names[j]] = true
				maps.Copy(causes[i], causes[j])
			}
		}
		lines[i] = names[i] + " after " + strings.Join(slices.Sorted(maps.Keys(causes[i])), " ")
	}
	slices.Sort(lines)
	return strings.Join(lines, ";")
}
