package reversing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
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
	// counts keeps a number per transition, for the collective strategy. uncounted keeps
	// nothing, and undoes as if every count were positive.
	counts
	uncounted
	// everFired keeps a bit per transition, to approximate out-of-causal order.
	everFired
)

// grows reports whether states can grow without end.
func (m memory) grows() bool {
	return m == sequence || m == partialOrder || m == mergedSequence || m == counts
}

// A machine holds the rules of one cluster. It numbers the cluster's tokens from 0
// and knows a bond by the offset of its bit.
type machine struct {
	*analysis
	memory memory
	// maxFires is 0 if there is no bound.
	maxFires int

	tokens   []token
	local    map[int]int32
	bondEnds [][2]int32
	bondBits map[[2]int32]int32
	// bondMatrix is bondBits for the machines that look bonds up as they run.
	bondMatrix []int32
	markingAt  int
	bondsAt    int
	firstBonds []int32
	patterns   []*pattern
	codes      []shortCode
	patternOf  map[int]*pattern
	// ground are the rules without variables, open the other patterns.
	ground []rule
	open   []*pattern
	// domains are the types of the variables, and pools numbers the places that they are taken from.
	domains map[int]*domain
	pools   map[pool]int32
	// arrivals has, by transition, the rules after which others may be pruned. Only the machine that a search runs has any.
	arrivals   []*rule
	numberBits int
	// tallies follow the marking, where they are all the history.
	tallies      []bitfield.Field
	markingWords int
	historyAt    int
	stateWords   int
	start        system.State
}

type token struct {
	index int
	field bitfield.Field
	home  localPlace
	// kin is the least token of its family.
	kin   int32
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
		local: map[int]int32{}, bondBits: map[[2]int32]int32{},
		domains: map[int]*domain{}, pools: map[pool]int32{},
	}
	for i, index := range c.tokens {
		m.local[index] = int32(i)
		field := layout.Add(uint64(len(a.placesOf(index)) - 1))
		m.tokens = append(m.tokens, token{
			index: index, field: field,
			home: a.localPlaceOf(index, a.net.Reversing.Tokens[index].Place), kin: m.local[int(a.family[index])],
		})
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
	m.historyAt, m.markingWords = layout.Bits, layout.Words()
	m.numberBits = bits.Len(uint(len(c.transitions)))
	m.patternOf, m.ground = make(map[int]*pattern, len(c.transitions)), make([]rule, 0, len(c.transitions))
	for _, t := range c.transitions {
		m.addTransition(t, &layout)
	}
	m.stateWords = layout.Words()
	m.start = m.packStart()
	if len(m.open) > 0 && len(m.tokens) <= largestMatrix {
		m.bondMatrix = slices.Repeat([]int32{noBond}, len(m.tokens)*len(m.tokens))
		for ends, bit := range m.bondBits {
			m.bondMatrix[int(ends[0])*len(m.tokens)+int(ends[1])] = bit
		}
	}
	return m
}

const largestMatrix = 1024

func (m *machine) addTransition(t int, layout *bitfield.Layout) {
	p := m.newPattern(t, int32(len(m.patterns)), system.Fire)
	m.patterns, m.codes, m.patternOf[t] = append(m.patterns, p), append(m.codes, shortCodeOf(p)), p
	if p.ground != nil {
		m.ground = append(m.ground, *p.ground)
	} else {
		m.open = append(m.open, p)
	}
	if (m.memory == counts || m.memory == uncounted) && !p.irreversible {
		p.mirror = m.newPattern(t, p.number, system.Undo)
	}
	if m.memory == everFired {
		m.tallies = append(m.tallies, layout.Add(1))
	}
	if m.memory == counts {
		// No search is deep enough to pass 32 bits.
		m.tallies = append(m.tallies, layout.Add(uint64(cmp.Or(int64(m.maxFires), math.MaxUint32))))
	}
}

func (m *machine) bondBit(x, y int32) int32 {
	if m.bondMatrix != nil {
		return m.bondMatrix[int(x)*len(m.tokens)+int(y)]
	}
	return m.lookUpBond(x, y)
}

func (m *machine) lookUpBond(x, y int32) int32 {
	if bit, ok := m.bondBits[[2]int32{x, y}]; ok {
		return bit
	}
	return noBond
}

// netBondBit is bondBit for tokens numbered as in the net, which may lie outside the cluster.
func (m *machine) netBondBit(bond petri.Bond) int32 {
	x, hasX := m.local[bond.A]
	y, hasY := m.local[bond.B]
	if !hasX || !hasY {
		return noBond
	}
	return m.bondBit(x, y)
}

func hasBond(s system.State, bit int32) bool { return bit != noBond && bitfield.Has(s, bit) }

func (m *machine) initial() system.State { return slices.Clone(m.start) }

func (m *machine) packStart() system.State {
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
	dst = append(dst, s[:m.markingWords]...)
	if used := m.historyAt - 64*(m.markingWords-1); used < 64 {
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
