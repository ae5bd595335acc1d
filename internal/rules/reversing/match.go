package reversing

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A choice is one level of the search for bindings: a variable, and the bonds that can
// be tested once it has a token.
type choice struct {
	variable int32
	from     localPlace
	pool     int32
	// tries is the number of tokens of its type that the transition does not name.
	tries               int
	required, forbidden []int32
}

// A pool is the tokens of one type that lie in one place.
type pool struct {
	*domain
	place localPlace
}

// planMatch orders the variables so that each is bonded to as many known terms as can be.
func (m *machine) planMatch(p *pattern) (plan []choice) {
	known := make([]bool, len(p.terms))
	var named []int32
	for _, s := range p.slots {
		if int(s.token) >= len(p.variables) {
			known[s.token], named = true, append(named, p.terms[s.token])
		}
	}
	for range p.variables {
		best := choice{variable: none}
		for _, s := range p.slots {
			c := choice{variable: s.token, from: s.from, required: partners(p.required, s.token, known), forbidden: partners(p.forbidden, s.token, known)}
			if !known[s.token] && (best.variable == none || len(c.required) > len(best.required)) {
				best = c
			}
		}
		source := pool{p.variables[best.variable].domain, best.from}
		if _, numbered := m.pools[source]; !numbered {
			m.pools[source] = int32(len(m.pools))
		}
		best.pool, best.tries = m.pools[source], len(source.tokens)
		for _, token := range named {
			if _, ofType := source.rankOf[token]; ofType {
				best.tries--
			}
		}
		known[best.variable], plan = true, append(plan, best)
	}
	return plan
}

// testsAll reports whether a binding that the plan finds is sure to satisfy the in arcs.
func (p *pattern) testsAll() bool {
	named := func(ends pair) bool { return int(min(ends[0], ends[1])) >= len(p.variables) }
	return len(p.absentTokens)+len(p.absentBonds) == 0 && !slices.ContainsFunc(slices.Concat(p.required, p.forbidden), named)
}

// partners returns the known terms that pairs join to term.
func partners(pairs []pair, term int32, known []bool) (others []int32) {
	for _, ends := range pairs {
		if i := slices.Index(ends[:], term); i >= 0 && known[ends[1-i]] {
			others = append(others, ends[1-i])
		}
	}
	return others
}

// Limits on the bindings of one state, so that a careless model gets an error rather than a hang.
const (
	mostSteps = 1 << 22
	mostTries = 1 << 26
)

// match takes every step of a pattern with variables.
func (e *expander) match(p *pattern, out *system.Successors) {
	e.bound = append(e.bound[:0], p.terms...)
	for _, s := range p.slots {
		if token := p.terms[s.token]; token != none && e.localPlaces[token] != s.from {
			return
		}
	}
	e.reserve(p, true)
	e.choose(p, p.plan, 0, out)
	e.reserve(p, false)
}

// reserve keeps the tokens that a pattern names from its variables, or lets them go.
func (e *expander) reserve(p *pattern, taken bool) {
	for _, s := range p.slots {
		if token := p.terms[s.token]; token != none {
			if e.taken[token] = taken; e.masks != nil {
				e.masks.taken ^= 1 << token
			}
		}
	}
}

func (e *expander) choose(p *pattern, plan []choice, binding uint64, out *system.Successors) {
	if len(plan) == 0 {
		if r := &e.candidate; p.planTestsAll {
			e.instantiateEffect(r, p, e.bound, binding)
			e.take(r, out)
		} else {
			e.instantiate(r, p, e.bound, binding)
			e.try(r, out)
		}
		return
	}
	c := &plan[0]
	v := &p.variables[c.variable]
	ranks, tries := v.ranks, c.tries
	if e.index != nil {
		ranks = e.index.pooled[c.pool]
		tries = len(ranks)
	}
	if e.tries += tries; e.tries > mostTries || len(out.Steps)+out.Pruned > mostSteps {
		e.fail(fmt.Errorf("transition %s has too many bindings in one state: the limits are %d enabled and %d tried",
			e.net.Transitions[p.transition].Name, mostSteps, mostTries))
	}
	if e.masks != nil {
		for fitting := e.masks.fitting(c, v, e.bound); fitting != 0 && e.err == nil; fitting &= fitting - 1 {
			token := fitting & -fitting
			e.bound[c.variable] = int32(bits.TrailingZeros64(token))
			e.masks.taken ^= token
			e.choose(p, plan[1:], binding|v.Pack(bits.OnesCount64(v.mask&(token-1))), out)
			e.masks.taken ^= token
		}
		return
	}
	for _, rank := range ranks {
		if token := v.tokens[rank]; e.localPlaces[token] == c.from && !e.taken[token] && e.err == nil && e.fits(c, token) {
			e.bound[c.variable], e.taken[token] = token, true
			e.choose(p, plan[1:], binding|v.Pack(int(rank)), out)
			e.taken[token] = false
		}
	}
}

func (e *expander) fits(c *choice, token int32) bool {
	for _, term := range c.required {
		if !hasBond(e.state, e.bondBit(token, e.bound[term])) {
			return false
		}
	}
	for _, term := range c.forbidden {
		if hasBond(e.state, e.bondBit(token, e.bound[term])) {
			return false
		}
	}
	return true
}
