package reversing

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// probe adds up the shares of the clusters.
func (p *product) probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.Dead || q.Kind == petri.BindingFired || q.Kind == petri.JustTaken || q.Kind == petri.AllTokens {
		return nil
	}
	var shares []system.Probe
	tokensOf := map[int32][]int{}
	for _, token := range p.rest.concerned(q) {
		tokensOf[p.tableOf(token)] = append(tokensOf[p.tableOf(token)], token)
	}
	for _, number := range slices.Sorted(maps.Keys(tokensOf)) {
		var share system.Probe
		if number == none {
			share = p.rest.share(q, tokensOf[number])
		} else {
			share = p.tables[number].share(q, tokensOf[number])
		}
		if share != nil {
			shares = append(shares, share)
		}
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

// concerned returns the tokens that a quantity counts, or else a token of each cluster that has a part in it.
func (a *analysis) concerned(q petri.Quantity) []int {
	switch q.Kind {
	case petri.TokenCount, petri.PlaceAtInitial:
		return a.visitors(q.Place)
	case petri.TypeCount:
		return slices.DeleteFunc(a.visitors(q.Place), func(token int) bool {
			_, found := slices.BinarySearch(a.net.Reversing.Types[q.Type].Tokens, token)
			return !found
		})
	case petri.TokenIn:
		if a.localPlaceOf(q.Token, q.Place) != impossible {
			return []int{q.Token}
		}
	case petri.Bonded, petri.BondIn, petri.Together:
		return []int{q.Bond.A}
	case petri.Fired:
		if _, live := slices.BinarySearch(a.live, q.Transition); live {
			return []int{a.someToken(q.Transition)}
		}
	case petri.AtInitial:
		return a.whole().tokens
	}
	return nil
}

func (t *table) share(q petri.Quantity, tokens []int) system.Probe {
	share := t.machine.share(q, tokens)
	if share == nil {
		return nil
	}
	values := make([]int64, len(t.states))
	for i, s := range t.states {
		values[i] = share(s)
	}
	return func(s system.State) int64 { return values[t.field.Get(s)] }
}

// share measures the cluster's part of a quantity, which concerns these of its tokens, or is nil if it
// has none. Its part of AtInitial and PlaceAtInitial is 1 once something has changed.
func (m *machine) share(q petri.Quantity, tokens []int) system.Probe {
	switch q.Kind {
	case petri.TokenCount, petri.TypeCount, petri.TokenIn:
		return m.count(q.Place, tokens)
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
		return m.changedIn(q.Place, tokens)
	}
	return nil
}

func (m *machine) count(place int, tokens []int) system.Probe {
	type visitor struct {
		field      bitfield.Field
		localPlace localPlace
	}
	visitors := make([]visitor, len(tokens))
	for i, token := range tokens {
		visitors[i] = visitor{m.tokens[m.local[token]].field, m.localPlaceOf(token, place)}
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
		var few [4]uint64
		reached := bitfield.Write(few[:], len(m.tokens), 0)
		bitfield.Flip(reached, from)
		for i := 0; i < len(molecule); i++ {
			for _, l := range m.tokens[molecule[i]].links {
				if bitfield.Has(s, l.bit) && !bitfield.Has(reached, l.other) {
					bitfield.Flip(reached, l.other)
					molecule = append(molecule, l.other)
				}
			}
		}
		return system.Truth(bitfield.Has(reached, to))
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

func (m *machine) changedIn(place int, tokens []int) system.Probe {
	initial, visitors := m.start, make([]int32, len(tokens))
	for i, token := range tokens {
		visitors[i] = m.local[token]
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
	initial := m.start
	return func(s system.State) int64 {
		for at := m.markingAt; at < m.historyAt; at += 64 {
			if width := min(64, m.historyAt-at); bitfield.Read(s, at, width) != bitfield.Read(initial, at, width) {
				return 1
			}
		}
		return 0
	}
}
