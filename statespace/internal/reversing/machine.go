package reversing

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace/internal/bitfield"
	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

// A memory says what a state keeps of the past.
type memory int

const (
	nothing memory = iota
	sequence
	partialOrder
	// mergedSequence keeps the order only of occurrences that can interfere out of causal order.
	mergedSequence
	// lastOccurrence and maximalOccurrences keep just what could be undone next,
	// under backtracking and in causal order. Their undos are listed, not followed.
	lastOccurrence
	maximalOccurrences
)

// A machine holds the rules of one cluster. It numbers the cluster's tokens from 0
// and knows a bond by the offset of its bit.
type machine struct {
	*analysis
	memory memory
	// maxFires is 0 if there is no bound.
	maxFires int

	tokens     []token
	local      map[int]int32
	bondEnds   [][2]int32
	bondBits   map[[2]int32]int32
	markingAt  int
	bondsAt    int
	firstBonds []int32
	rules      []rule
	ruleOf     map[int]*rule
	ruleBits   int
	historyAt  int
	stateWords int
}

type token struct {
	index int
	field bitfield.Field
	home  spot
	links []link
}

// A link is a bond that a token can have.
type link struct {
	other, bit int32
}

const noBond = -1

// newMachine lays the cluster out after the bits that layout has given away.
func newMachine(a *analysis, c cluster, keep memory, maxFires int, layout bitfield.Layout) *machine {
	m := &machine{
		analysis: a, memory: keep, maxFires: maxFires, markingAt: layout.Bits,
		local: map[int]int32{}, bondBits: map[[2]int32]int32{}, ruleOf: map[int]*rule{},
	}
	for i, index := range c.tokens {
		m.local[index] = int32(i)
		field := layout.Add(uint64(len(a.placesOf(index)) - 1))
		m.tokens = append(m.tokens, token{index: index, field: field, home: a.spotOf(index, a.net.Tokens[index].Place)})
	}
	m.bondsAt = layout.Bits
	for _, bond := range c.bonds {
		x, y, bit := m.local[bond.A], m.local[bond.B], int32(layout.Bits)
		m.bondEnds = append(m.bondEnds, [2]int32{x, y})
		m.bondBits[[2]int32{x, y}], m.bondBits[[2]int32{y, x}] = bit, bit
		m.tokens[x].links = append(m.tokens[x].links, link{y, bit})
		m.tokens[y].links = append(m.tokens[y].links, link{x, bit})
		if a.bondedAtFirst[bond] {
			m.firstBonds = append(m.firstBonds, bit)
		}
		layout.Bits++
	}
	m.historyAt, m.stateWords = layout.Bits, layout.Words()
	m.ruleBits = bits.Len(uint(len(c.transitions)))
	m.rules = make([]rule, len(c.transitions))
	for i, t := range c.transitions {
		m.rules[i] = m.compile(t, int32(i))
		m.ruleOf[t] = &m.rules[i]
	}
	return m
}

func (m *machine) bondBit(x, y int32) int32 {
	if bit, ok := m.bondBits[[2]int32{x, y}]; ok {
		return bit
	}
	return noBond
}

// netBondBit is bondBit for tokens numbered as in the net, which may lie outside the cluster.
func (m *machine) netBondBit(bond lang.Bond) int32 {
	x, hasX := m.local[bond.A]
	y, hasY := m.local[bond.B]
	if !hasX || !hasY {
		return noBond
	}
	return m.bondBit(x, y)
}

func hasBond(s system.State, bit int32) bool { return bit != noBond && bitfield.Has(s, bit) }

func (m *machine) initial() system.State {
	s := make(system.State, m.stateWords)
	for _, t := range m.tokens {
		t.field.Set(s, uint64(t.home))
	}
	for _, bit := range m.firstBonds {
		bitfield.Flip(s, bit)
	}
	return s
}

// appendMarking appends s to dst without its history.
func (m *machine) appendMarking(dst, s system.State) system.State {
	dst = append(dst, s[:m.stateWords]...)
	if used := m.historyAt - 64*(m.stateWords-1); used < 64 {
		dst[len(dst)-1] &= 1<<used - 1
	}
	return dst
}

// bondsFrom returns the bits of up to 64 bonds.
func (m *machine) bondsFrom(s system.State, first int) uint64 {
	return bitfield.Read(s, m.bondsAt+first, min(64, len(m.bondEnds)-first))
}

// eachBond calls visit with the ends of each bond that exists in s.
func (m *machine) eachBond(s system.State, visit func(x, y int32)) {
	for first := 0; first < len(m.bondEnds); first += 64 {
		for set := m.bondsFrom(s, first); set != 0; set &= set - 1 {
			ends := m.bondEnds[first+bits.TrailingZeros64(set)]
			visit(ends[0], ends[1])
		}
	}
}

func (m *machine) placeOf(s system.State, token int32) int {
	t := &m.tokens[token]
	return m.placesOf(t.index)[t.field.Get(s)]
}
