package algebra

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An encoder turns a formula into clauses. The literal it returns for a formula can be made
// true in every marking that satisfies the formula; the converse need not hold.
type encoder struct {
	*solver
	net  system.Vectors
	sums map[string]int
	// known has the literals for questions that are as large as a transition or the net.
	known map[question]literal
}

type question struct {
	op         formula.Op
	transition int
	want       bool
}

func constant(truth bool) literal {
	if truth {
		return always
	}
	return never
}

func (e *encoder) once(q question, build func() literal) literal {
	l, ok := e.known[q]
	if !ok {
		l = build()
		e.known[q] = l
	}
	return l
}

// formula encodes that f has the wanted truth.
func (e *encoder) formula(f *formula.Formula, want bool) literal {
	if !e.work.spend(200) {
		return always
	}
	switch f.Op {
	case formula.True, formula.False:
		return constant((f.Op == formula.True) == want)
	case formula.Not:
		return e.formula(f.Args[0], !want)
	case formula.And, formula.Or:
		var parts []literal
		for _, arg := range f.Args {
			parts = append(parts, e.formula(arg, want))
		}
		return e.join((f.Op == formula.And) == want, parts...)
	case formula.Implies:
		return e.join(!want, e.formula(f.Args[0], !want), e.formula(f.Args[1], want))
	case formula.Enabled:
		return e.enabled(f.Transition, want)
	case formula.Deadlock, formula.Stuck:
		return e.once(question{op: formula.Deadlock, want: want}, func() literal { return e.dead(want) })
	case formula.Measure:
		if f.Quantity.Kind == petri.AtInitial {
			return e.once(question{op: formula.Measure, want: want}, func() literal { return e.initial(want) })
		}
	case formula.Equal, formula.NotEqual, formula.Less, formula.LessOrEqual, formula.Greater, formula.GreaterOrEqual:
		return e.comparison(f, want)
	default:
	}
	return always
}

func (e *encoder) dead(want bool) literal {
	parts := make([]literal, len(e.net.Rules))
	for t := range parts {
		parts[t] = e.enabled(t, !want)
	}
	return e.join(want, parts...)
}

func (e *encoder) initial(want bool) literal {
	var parts []literal
	for p, count := range e.net.Initial {
		parts = append(parts, e.within(system.Need{Place: p, Least: count, Most: count}, want)...)
	}
	return e.join(want, parts...)
}

// within returns the two sides of a need, or their negations.
func (e *encoder) within(n system.Need, want bool) []literal {
	above, below := e.atMost(n.Place, max(n.Least, 0)-1).not(), e.atMost(n.Place, n.Most)
	if want {
		return []literal{above, below}
	}
	return []literal{above.not(), below.not()}
}

func (e *encoder) enabled(transition int, want bool) literal {
	return e.once(question{formula.Enabled, transition, want}, func() literal {
		needs := e.net.Rules[transition].Needs
		if !e.work.spend(200 + 100*len(needs)) {
			return always
		}
		var parts []literal
		for _, need := range needs {
			parts = append(parts, e.within(need, want)...)
		}
		cases := e.join(want, parts...)
		if want {
			return cases
		}
		return e.join(true, cases, e.shortfall(needs))
	})
}

// shortfall says "disabled" without a case split, where no input can hold more than is needed.
// Each such sum slows the simplex, so their number is limited.
func (e *encoder) shortfall(needs []system.Need) literal {
	if len(needs) < 2 || len(e.sums) > 2*len(e.net.Initial) {
		return always
	}
	total := sum{constant: 1}
	for _, n := range needs {
		var ok bool
		total.constant, ok = mix(1, total.constant, -1, n.Least)
		if !ok || n.Most != system.Unlimited || e.lp.upper[n.Place].value > n.Least {
			return always
		}
		total.terms = append(total.terms, term{n.Place, 1})
	}
	return e.nonPositive(total)
}

func (e *encoder) comparison(f *formula.Formula, want bool) literal {
	left, leftOK := e.linear(f.Args[0])
	right, rightOK := e.linear(f.Args[1])
	difference, ok := combine(1, left, -1, right)
	if !leftOK || !rightOK || !ok {
		return always
	}
	side := func(sign, gap int64, want bool) literal {
		s, ok := combine(sign, difference, gap, sum{constant: 1})
		switch {
		case !ok:
			return always
		case want:
			return e.nonPositive(s)
		}
		return e.nonPositive(s).not()
	}
	switch f.Op {
	case formula.Less:
		return side(1, 1, want)
	case formula.LessOrEqual:
		return side(1, 0, want)
	case formula.Greater:
		return side(-1, 1, want)
	case formula.GreaterOrEqual:
		return side(-1, 0, want)
	default:
		equal := (f.Op == formula.Equal) == want
		return e.join(equal, side(1, 0, equal), side(-1, 0, equal))
	}
}

// linear returns an expression as a sum of places, if it is one.
func (e *encoder) linear(f *formula.Formula) (total sum, ok bool) {
	switch f.Op {
	case formula.Number:
		return sum{constant: f.Value}, true
	case formula.Measure:
		return single(f.Quantity.Place), f.Quantity.Kind == petri.TokenCount
	case formula.Add, formula.Subtract, formula.Negate:
		for i, arg := range f.Args {
			sign := int64(1)
			if f.Op == formula.Negate || f.Op == formula.Subtract && i > 0 {
				sign = -1
			}
			part, ok := e.linear(arg)
			if !ok || !e.work.spend(20*len(total.terms)) {
				return sum{}, false
			}
			if total, ok = combine(1, total, sign, part); !ok {
				return sum{}, false
			}
		}
		return total, true
	case formula.Multiply:
		a, aOK := e.linear(f.Args[0])
		b, bOK := e.linear(f.Args[1])
		if len(a.terms) > 0 {
			a, b = b, a
		}
		if aOK && bOK && len(a.terms) == 0 {
			return combine(a.constant, b, 0, sum{})
		}
	default:
	}
	return sum{}, false
}

// nonPositive returns the literal that is true exactly if s <= 0. It takes s over.
func (e *encoder) nonPositive(s sum) literal {
	if len(s.terms) == 0 {
		return constant(s.constant <= 0)
	}
	d := s.divisor()
	limit := floorDivide(-s.constant, d)
	if s.terms[0].factor < 0 {
		s.divideFactors(-d)
		return e.atMost(e.variableFor(s.terms), -limit-1).not()
	}
	s.divideFactors(d)
	return e.atMost(e.variableFor(s.terms), limit)
}

func (e *encoder) variableFor(terms []term) int {
	if len(terms) == 1 {
		return terms[0].variable
	}
	var key []byte
	for _, t := range terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.variable)), t.factor)
	}
	variable, ok := e.sums[string(key)]
	if !ok {
		variable = e.lp.add(noLower, noUpper)
		e.lp.define(variable, sum{terms: terms})
		e.sums[string(key)] = variable
	}
	return variable
}

// join returns a literal that implies all of the parts, or else one of them.
func (e *encoder) join(all bool, parts ...literal) literal {
	if !e.work.spend(200 * len(parts)) {
		return always
	}
	if slices.Contains(parts, constant(!all)) {
		return constant(!all)
	}
	slices.Sort(parts)
	parts = slices.DeleteFunc(slices.Compact(parts), func(l literal) bool { return l == constant(all) })
	switch len(parts) {
	case 0:
		return constant(all)
	case 1:
		return parts[0]
	}
	gate := e.fresh(atom{variable: none})
	if !all {
		e.pending = append(e.pending, append(parts, gate.not()))
		return gate
	}
	for _, part := range parts {
		e.pending = append(e.pending, clause{part, gate.not()})
	}
	return gate
}
