package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// probe adds up the shares of the clusters.
func (p *product) probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.Dead || q.Kind == petri.BindingFired || q.Kind == petri.JustTaken {
		return nil
	}
	var shares []system.Probe
	for _, t := range p.tables {
		if share := t.machine.share(q); share != nil {
			values := make([]int64, len(t.states))
			for i, s := range t.states {
				values[i] = share(s)
			}
			shares = append(shares, func(s system.State) int64 { return values[t.field.Get(s)] })
		}
	}
	if share := p.rest.share(q); share != nil {
		shares = append(shares, share)
	}
	sum := func(s system.State) (total int64) {
		for _, share := range shares {
			total += share(s)
		}
		return total
	}
	if q.Kind == petri.AtInitial || q.Kind == petri.PlaceAtInitial {
		return func(s system.State) int64 { return system.Truth(sum(s) == 0) }
	}
	return sum
}

// share measures the cluster's part of a quantity, or is nil if it has none. Its
// part of AtInitial and PlaceAtInitial is 1 once something has changed.
func (m *machine) share(q petri.Quantity) system.Probe {
	switch q.Kind {
	case petri.TokenCount:
		return m.count(q.Place, func(int) bool { return true })
	case petri.TypeCount:
		return m.count(q.Place, func(token int) bool {
			_, found := slices.BinarySearch(m.net.Reversing.Types[q.Type].Tokens, token)
			return found
		})
	case petri.TokenIn:
		return m.count(q.Place, func(token int) bool { return token == q.Token })
	case petri.Bonded, petri.BondIn:
		bit := m.netBondBit(q.Bond)
		if bit == noBond {
			return nil
		}
		end := m.local[q.Bond.A]
		return func(s system.State) int64 {
			return system.Truth(bitfield.Has(s, bit) && (q.Kind == petri.Bonded || m.placeOf(s, end) == q.Place))
		}
	case petri.Together:
		return m.together(q.Bond)
	case petri.Fired:
		return m.fired(m.patternOf[q.Transition])
	case petri.AtInitial:
		return m.changed()
	case petri.PlaceAtInitial:
		return m.changedIn(q.Place)
	}
	return nil
}

func (m *machine) count(place int, wanted func(token int) bool) system.Probe {
	type visitor struct {
		field      bitfield.Field
		localPlace localPlace
	}
	var visitors []visitor
	for _, t := range m.tokens {
		if at := m.localPlaceOf(t.index, place); at != impossible && wanted(t.index) {
			visitors = append(visitors, visitor{t.field, at})
		}
	}
	if len(visitors) == 0 {
		return nil
	}
	return func(s system.State) (count int64) {
		for _, v := range visitors {
			count += system.Truth(localPlace(v.field.Get(s)) == v.localPlace)
		}
		return count
	}
}

func (m *machine) together(ends petri.Bond) system.Probe {
	from, hasFrom := m.local[ends.A]
	to, hasTo := m.local[ends.B]
	if !hasFrom || !hasTo {
		return nil
	}
	return func(s system.State) int64 {
		molecule := append(make([]int32, 0, 16), from)
		for i := 0; i < len(molecule); i++ {
			for _, l := range m.tokens[molecule[i]].links {
				if bitfield.Has(s, l.bit) && !slices.Contains(molecule, l.other) {
					molecule = append(molecule, l.other)
				}
			}
		}
		return system.Truth(slices.Contains(molecule, to))
	}
}

func (m *machine) fired(wanted *pattern) system.Probe {
	switch {
	case wanted == nil:
		return nil
	case m.memory == counts:
		return func(s system.State) int64 { return int64(m.tallies[wanted.number].Get(s)) }
	}
	return func(s system.State) (count int64) {
		for at := m.historyAt; ; {
			p := m.patternAt(s, at)
			if p == nil {
				return count
			}
			count, at = count+system.Truth(p == wanted), at+m.numberBits+p.bindingBits
		}
	}
}

func (m *machine) changedIn(place int) system.Probe {
	initial := m.initial()
	var visitors []int32
	for i, t := range m.tokens {
		if m.localPlaceOf(t.index, place) != impossible {
			visitors = append(visitors, int32(i))
		}
	}
	if len(visitors) == 0 {
		return nil
	}
	return func(s system.State) int64 {
		rebonded := func(l link) bool { return bitfield.Has(s, l.bit) != bitfield.Has(initial, l.bit) }
		return system.Truth(slices.ContainsFunc(visitors, func(token int32) bool {
			here := m.placeOf(s, token) == place
			return here != (m.placeOf(initial, token) == place) || here && slices.ContainsFunc(m.tokens[token].links, rebonded)
		}))
	}
}

func (m *machine) changed() system.Probe {
	initial := m.initial()
	return func(s system.State) int64 {
		for at := m.markingAt; at < m.historyAt; at += 64 {
			if width := min(64, m.historyAt-at); bitfield.Read(s, at, width) != bitfield.Read(initial, at, width) {
				return 1
			}
		}
		return 0
	}
}
