package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/lang"
)

// A rule is a transition compiled for a machine.
type rule struct {
	number       int32
	transition   int32
	irreversible bool

	slots []slot
	// glance is the part of the in arcs that one word of the state settles.
	glance glance
	// Bonds are given by their bits. The required ones include the broken ones,
	// the forbidden ones include those that are made.
	required, forbidden []int32
	made, broken        []int32
	absentTokens        []absentToken
	absentBonds         []absentBond
	// oneOut and oneIn say that all the named tokens go to one place, or come from one.
	oneOut, oneIn bool
}

// A glance rules most steps out in one comparison.
type glance struct {
	word       int32
	mask, want uint64
}

func (g *glance) require(word int32, mask, want uint64) {
	if g.mask == 0 {
		g.word = word
	}
	if g.word == word {
		g.mask, g.want = g.mask|mask, g.want|want&mask
	}
}

func (m *machine) glanceAt(r *rule) (g glance) {
	for _, s := range r.slots {
		field := m.tokens[s.token].field
		g.require(field.Word, field.Max<<field.Shift, uint64(s.from)<<field.Shift)
	}
	for _, bit := range r.required {
		g.require(bit/64, 1<<(bit%64), 1<<(bit%64))
	}
	for _, bit := range r.forbidden {
		g.require(bit/64, 1<<(bit%64), 0)
	}
	return g
}

// A slot is a named token on its way through a transition.
type slot struct {
	token    int32
	from, to spot
}

type absentToken struct {
	token int32
	from  spot
}

// An absentBond is absent also when it exists somewhere else than its end's spot.
type absentBond struct {
	bit int32
	end absentToken
}

func (m *machine) compile(transition int, number int32) rule {
	t := &m.net.Transitions[transition]
	r := rule{
		number: number, transition: int32(transition), irreversible: t.Irreversible,
		made:   m.bitsOf(bondsOnlyOn(t.Out, t.In)),
		broken: m.bitsOf(bondsOnlyOn(t.In, t.Out)),
		oneOut: len(t.Out) == 1,
	}
	destination := map[int]int{}
	for _, arc := range t.Out {
		for _, token := range arc.Tokens {
			destination[token] = arc.Place
		}
	}
	sources := 0
	for _, arc := range t.In {
		for _, token := range arc.Tokens {
			r.slots = append(r.slots, slot{m.local[token], m.spotOf(token, arc.Place), m.spotOf(token, destination[token])})
		}
		sources += min(len(arc.Tokens), 1)
		r.required = append(r.required, m.bitsOf(arc.Bonds)...)
		m.compileAbsences(&r, arc)
	}
	r.oneIn = sources == 1
	r.forbidden = r.made
	if !m.plain() {
		r.forbidden = m.unlistedBonds(&r)
	}
	r.glance = m.glanceAt(&r)
	return r
}

func (m *machine) compileAbsences(r *rule, arc lang.Arc) {
	for _, token := range arc.AbsentTokens {
		r.absentTokens = append(r.absentTokens, absentToken{m.local[token], m.spotOf(token, arc.Place)})
	}
	for _, bond := range arc.AbsentBonds {
		r.absentBonds = append(r.absentBonds, absentBond{m.netBondBit(bond), absentToken{m.local[bond.A], m.spotOf(bond.A, arc.Place)}})
	}
}

// unlistedBonds returns the bonds between named tokens that no in arc lists (Definition 21.2).
func (m *machine) unlistedBonds(r *rule) (bits []int32) {
	named := map[int32]bool{}
	for _, s := range r.slots {
		for _, l := range m.tokens[s.token].links {
			if named[l.other] && !slices.Contains(r.required, l.bit) {
				bits = append(bits, l.bit)
			}
		}
		named[s.token] = true
	}
	return bits
}

func (m *machine) bitsOf(bonds []lang.Bond) []int32 {
	bits := make([]int32, len(bonds))
	for i, bond := range bonds {
		bits[i] = m.netBondBit(bond)
	}
	return bits
}
