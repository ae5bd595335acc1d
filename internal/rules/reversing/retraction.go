package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Retraction is a marking with the bonds of an occurrence traded back, before its molecules are put anywhere.
type Retraction struct {
	// Molecules are those that hold its named tokens.
	Molecules [][]int32
	// Pristine says, for each of them, that its tokens have just their initial bonds.
	Pristine []bool
	// Bonds has the bonds of each that can be made or broken.
	Bonds [][]Bond
	bonds system.State
}

type retractionKey struct {
	at     Marking
	effect int32
}

// Has reports whether a bond exists after the retraction.
func (r *Retraction) Has(bond Bond) bool { return bitfield.Has(r.bonds, bond.bit) }

// Retract returns nil if no history would let the occurrence be undone in this marking: it is
// irreversible, its undo condition is false, or its bonds are not as it left them.
func (m *Markings) Retract(at Marking, effect *Effect) (*Retraction, error) {
	exists := func(bond Bond) bool { return m.Has(at, bond) }
	if effect.Irreversible || slices.ContainsFunc(effect.Broken, exists) || slices.ContainsFunc(effect.Made, func(bond Bond) bool { return !exists(bond) }) {
		return nil, nil
	}
	key := retractionKey{at, effect.Number}
	if r, known := m.retractions[key]; known {
		return r, nil
	}
	e := m.e
	if e.load(m.states[at]); !e.mayUndo(occurrence{effect.rule}) {
		if e.err == nil {
			m.retractions[key] = nil
		}
		return nil, e.err
	}
	e.tradeBonds(effect.rule)
	r := &Retraction{bonds: slices.Clone(e.next)}
	e.reached.clear()
	for _, token := range effect.Tokens {
		if !e.reached.has(token) {
			molecule := slices.Sorted(slices.Values(e.flood(token)))
			r.Molecules, r.Pristine = append(r.Molecules, molecule), append(r.Pristine, m.pristine(r.bonds, molecule))
			r.Bonds = append(r.Bonds, m.bondsOf(r.bonds, molecule))
		}
	}
	m.retractions[key] = r
	return r, nil
}

func (m *Markings) bondsOf(s system.State, tokens []int32) (bonds []Bond) {
	for _, token := range tokens {
		for _, l := range m.tokens[token].links {
			if ends := m.endsOf(l.bit); ends[0] == token && bitfield.Has(s, l.bit) {
				bonds = append(bonds, Bond{ends, l.bit})
			}
		}
	}
	return bonds
}

func (m *Markings) pristine(s system.State, tokens []int32) bool {
	return !slices.ContainsFunc(tokens, func(token int32) bool {
		return slices.ContainsFunc(m.tokens[token].links, func(l link) bool { return bitfield.Has(s, l.bit) != bitfield.Has(m.states[0], l.bit) })
	})
}

// Place returns the marking in which each molecule of a retraction lies in the given place.
func (m *Markings) Place(r *Retraction, places []int32) Marking {
	e := m.e
	e.next = append(e.next[:0], r.bonds...)
	for i, molecule := range r.Molecules {
		e.place(molecule, m.localPlaceOf(int(molecule[0]), int(places[i])))
	}
	return m.number(e.next)
}
