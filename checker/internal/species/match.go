package species

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A match is a transition, read in one direction, being fitted to molecules one term at a time.
type match struct {
	*network
	reaction
	terms    []term
	required []petri.Bond
	made     []petri.Bond
	broken   []petri.Bond
	// mixture is the molecules that have been taken, side by side, and places has the place of each node.
	mixture molecule
	places  []int
	nodeOf  map[int]int
}

// A term is a token or variable on the arcs.
type term struct {
	id, from, to int
	classes      []int
}

// match adds the reactions of a transition among the species so far.
func (n *network) match(transition int, undo bool, in, out []petri.Arc) {
	m := &match{network: n, reaction: reaction{transition: transition, undo: undo}, nodeOf: map[int]int{},
		made: petri.BondsOnlyOn(out, in), broken: petri.BondsOnlyOn(in, out)}
	for _, arc := range in {
		m.required = append(m.required, arc.Named.Bonds...)
		for _, id := range arc.Named.Tokens {
			to := slices.IndexFunc(out, func(arc petri.Arc) bool { return slices.Contains(arc.Named.Tokens, id) })
			if slices.ContainsFunc(m.terms, func(t term) bool { return t.id == id }) {
				// It asks for one token from two places.
				return
			}
			m.terms = append(m.terms, term{id, arc.Place, out[to].Place, n.classesOf(transition, id)})
		}
	}
	m.choose(0)
}

func (n *network) classesOf(transition, id int) (classes []int) {
	variable := id - len(n.classOf)
	if variable < 0 {
		return []int{id}
	}
	for _, token := range n.source.Reversing.Types[n.source.Transitions[transition].Reversing.Variables[variable].Type].Tokens {
		if n.classOf[token] == token {
			classes = append(classes, token)
		}
	}
	return classes
}

// choose gives a term a node of a molecule that has been taken, or of one more.
func (m *match) choose(index int) {
	if m.tooLarge() {
		return
	} else if index == len(m.terms) {
		m.react()
		return
	}
	t, nodes, bonds := m.terms[index], len(m.mixture.classes), len(m.mixture.bonds)
	for _, class := range t.classes {
		m.chooseFrom(0, index, class)
		for _, number := range m.holders[[2]int{t.from, class}] {
			added := m.species[number]
			m.in, m.mixture.classes = append(m.in, number), append(m.mixture.classes, added.classes...)
			m.places = append(m.places, slices.Repeat([]int{added.place}, len(added.classes))...)
			for _, b := range added.bonds {
				m.mixture.bonds = append(m.mixture.bonds, [2]int{nodes + b[0], nodes + b[1]})
			}
			if m.enoughTokens(added) {
				m.chooseFrom(nodes, index, class)
			}
			m.in, m.mixture.classes, m.mixture.bonds, m.places = m.in[:len(m.in)-1], m.mixture.classes[:nodes], m.mixture.bonds[:bonds], m.places[:nodes]
		}
	}
}

func (m *match) enoughTokens(added molecule) bool {
	m.work += len(added.classes)
	return !slices.ContainsFunc(added.classes, func(class int) bool {
		count := 0
		for _, other := range m.mixture.classes {
			count += int(system.Truth(other == class))
		}
		return count > m.sizes[class]
	})
}

func (m *match) chooseFrom(first, index, class int) {
	t := m.terms[index]
	for node := first; node < len(m.mixture.classes); node++ {
		if m.mixture.classes[node] == class && m.places[node] == t.from && m.fits(index, node) {
			m.nodeOf[t.id] = node
			m.choose(index + 1)
		}
	}
}

// fits tests the bonds between a term and the earlier ones.
func (m *match) fits(index, node int) bool {
	id := m.terms[index].id
	return !slices.ContainsFunc(m.terms[:index], func(earlier term) bool {
		b, other := petri.Bond{A: min(id, earlier.id), B: max(id, earlier.id)}, m.nodeOf[earlier.id]
		if !m.mixture.bonded(node, other) {
			return other == node || slices.Contains(m.required, b)
		}
		return slices.Contains(m.made, b) || m.listsBonds && !slices.Contains(m.required, b)
	})
}

func (m *match) react() {
	after := molecule{classes: m.mixture.classes, bonds: slices.DeleteFunc(slices.Clone(m.mixture.bonds), func(b [2]int) bool {
		return slices.ContainsFunc(m.broken, func(broken petri.Bond) bool { return b == bond(m.nodeOf[broken.A], m.nodeOf[broken.B]) })
	})}
	for _, made := range m.made {
		after.bonds = append(after.bonds, bond(m.nodeOf[made.A], m.nodeOf[made.B]))
	}
	parts, partOf := after.split()
	placed := make([]bool, len(parts))
	for _, t := range m.terms {
		part := partOf[m.nodeOf[t.id]]
		if placed[part] && parts[part].place != t.to {
			return
		}
		parts[part].place, placed[part] = t.to, true
	}
	r := reaction{m.transition, m.undo, slices.Sorted(slices.Values(m.in)), nil}
	for _, part := range parts {
		r.out = append(r.out, m.number(part))
	}
	m.work += 16 * len(after.classes)
	slices.Sort(r.out)
	if key := fmt.Sprint(r); !m.known[key] {
		m.known[key], m.reactions = true, append(m.reactions, r)
	}
}
