package reversing

import "github.com/rpncheck/rpncheck/internal/system"

// A rule is a pattern under one binding.
type rule struct {
	*pattern
	binding uint64
	slots   []slot
	// pretest is the part of the in arcs that one word of the state settles.
	pretest pretest
	// Bonds are given by their bits. The required ones include the broken ones,
	// the forbidden ones include those that are made.
	required, forbidden []int32
	made, broken        []int32
	absentTokens        []absentToken
	absentBonds         []absentBond
}

func (r *rule) step(kind system.StepKind) system.Step {
	return system.Step{Transition: r.transition, Kind: kind, Binding: r.binding}
}

// A pretest rules most steps out in one comparison.
type pretest struct {
	word       int32
	mask, want uint64
}

func (g *pretest) require(word int32, mask, want uint64) {
	if g.mask == 0 {
		g.word = word
	}
	if g.word == word {
		g.mask, g.want = g.mask|mask, g.want|want&mask
	}
}

func (m *machine) pretestOf(r *rule) (g pretest) {
	for _, s := range r.slots {
		field := m.tokens[s.token].field
		g.require(field.Word, field.Max<<field.Shift, uint64(s.from)<<field.Shift)
	}
	for _, bit := range r.required {
		if bit != noBond {
			g.require(bit/64, 1<<(bit%64), 1<<(bit%64))
		}
	}
	for _, bit := range r.forbidden {
		g.require(bit/64, 1<<(bit%64), 0)
	}
	return g
}

// A slot is a named token on its way through a transition.
type slot struct {
	token    int32
	from, to localPlace
}

type absentToken struct {
	token int32
	from  localPlace
}

// An absentBond is absent also when it exists somewhere else than its end's localPlace.
type absentBond struct {
	bit int32
	end absentToken
}

// instantiate makes r the rule in which each term of p is the given token.
func (m *machine) instantiate(r *rule, p *pattern, tokens []int32, binding uint64) {
	m.instantiateEffect(r, p, tokens, binding)
	r.required = m.appendBits(r.required[:0], p.required, tokens)
	r.forbidden, r.absentTokens, r.absentBonds = r.forbidden[:0], r.absentTokens[:0], r.absentBonds[:0]
	for _, ends := range p.forbidden {
		if bit := m.bondBit(tokens[ends[0]], tokens[ends[1]]); bit != noBond {
			r.forbidden = append(r.forbidden, bit)
		}
	}
	for _, absent := range p.absentTokens {
		r.absentTokens = append(r.absentTokens, absentToken{tokens[absent.token], absent.from})
	}
	for _, absent := range p.absentBonds {
		x, y := tokens[absent.pair[0]], tokens[absent.pair[1]]
		r.absentBonds = append(r.absentBonds, absentBond{m.bondBit(x, y), absentToken{x, absent.from}})
	}
}

// instantiateEffect fills in only what undoing an occurrence needs.
func (m *machine) instantiateEffect(r *rule, p *pattern, tokens []int32, binding uint64) {
	r.pattern, r.binding, r.slots = p, binding, r.slots[:0]
	for _, s := range p.slots {
		r.slots = append(r.slots, slot{tokens[s.token], s.from, s.to})
	}
	r.made = m.appendBits(r.made[:0], p.made, tokens)
	r.broken = m.appendBits(r.broken[:0], p.broken, tokens)
}

func (m *machine) appendBits(bits []int32, pairs []pair, tokens []int32) []int32 {
	for _, ends := range pairs {
		bits = append(bits, m.bondBit(tokens[ends[0]], tokens[ends[1]]))
	}
	return bits
}

// bind returns, in buffer, the token of each term under a binding.
func (p *pattern) bind(buffer []int32, binding uint64) []int32 {
	buffer = append(buffer[:0], p.terms...)
	for i := range p.variables {
		v := &p.variables[i]
		buffer[i] = v.tokens[v.Rank(binding)]
	}
	return buffer
}
