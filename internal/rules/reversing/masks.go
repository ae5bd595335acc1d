package reversing

// masks are sets of tokens as words, with which a machine of up to 64 tokens finds all that fit a variable at once.
type masks struct {
	// lying has the tokens in each local place, and bonded those bonded to each token.
	lying, bonded []uint64
	taken         uint64
}

// mostMaskedPlaces keeps the cost of clearing masks below that of what they save.
const mostMaskedPlaces = 256

// newMasks returns nil if the machine is too large, or has no variables.
func (m *machine) newMasks() *masks {
	places := 0
	for i := range m.tokens {
		places = max(places, len(m.placesOf(m.tokens[i].index)))
	}
	if len(m.open) == 0 || len(m.tokens) > 64 || places > mostMaskedPlaces {
		return nil
	}
	return &masks{lying: make([]uint64, places), bonded: make([]uint64, len(m.tokens))}
}

func (k *masks) load(e *expander) {
	clear(k.lying)
	clear(k.bonded)
	for token, place := range e.localPlaces {
		k.lying[place] |= 1 << (token & 63)
	}
	e.eachBond(e.state, func(x, y int32) {
		k.bonded[x] |= 1 << (y & 63)
		k.bonded[y] |= 1 << (x & 63)
	})
}

// fitting returns the tokens that a variable may take. Their order is that of their ranks.
func (k *masks) fitting(c *choice, v *variable, bound []int32) uint64 {
	fitting := v.mask & k.lying[c.from] &^ k.taken
	for _, term := range c.required {
		fitting &= k.bonded[bound[term]]
	}
	for _, term := range c.forbidden {
		fitting &^= k.bonded[bound[term]]
	}
	return fitting
}
