package checker

import (
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// markingTests turn markings of one net into formulas, which every method can take.
type markingTests struct {
	net    *petri.Net
	tokens map[string]int
	// bonds are at least all that can ever exist.
	bonds []petri.Bond
}

func newMarkingTests(net *petri.Net) markingTests {
	m := markingTests{net: net, tokens: map[string]int{}}
	for i, token := range net.Reversing.Tokens {
		m.tokens[token.Name] = i
	}
	listed := map[petri.Bond]bool{}
	add := func(ones, others []int) {
		for _, a := range ones {
			for _, b := range others {
				if bond := (petri.Bond{A: min(a, b), B: max(a, b)}); a != b && !listed[bond] {
					listed[bond], m.bonds = true, append(m.bonds, bond)
				}
			}
		}
	}
	for _, bond := range net.Reversing.Bonds {
		add([]int{bond.A}, []int{bond.B})
	}
	for _, t := range net.Transitions {
		standsFor := func(end int) []int {
			if variable := end - len(net.Reversing.Tokens); variable >= 0 {
				return net.Reversing.Types[t.Reversing.Variables[variable].Type].Tokens
			}
			return []int{end}
		}
		for _, bond := range petri.BondsOnlyOn(t.Out, t.In) {
			add(standsFor(bond.A), standsFor(bond.B))
		}
	}
	return m
}

// exactly is true in the states that have this marking, whatever the ages of its tokens.
func (m markingTests) exactly(marking system.Marking) *formula.Formula {
	held := map[string]system.Holding{}
	for _, holding := range marking {
		held[holding.Place] = holding
	}
	all, placeOf, made := formula.Make(formula.And), map[int]int{}, map[petri.Bond]bool{}
	for place := range m.net.Places {
		holding := held[m.net.Places[place].Name]
		if m.net.Class != petri.Reversing {
			all.Args = append(all.Args, formula.Make(formula.Equal, formula.Tokens(place), formula.Constant(holding.Count)))
			continue
		}
		for _, name := range holding.Tokens {
			placeOf[m.tokens[name]] = place
			all.Args = append(all.Args, formula.Of(petri.Quantity{Kind: petri.TokenIn, Token: m.tokens[name], Place: place}))
		}
		for _, ends := range holding.Bonds {
			a, b := m.tokens[ends[0]], m.tokens[ends[1]]
			made[petri.Bond{A: min(a, b), B: max(a, b)}] = true
		}
	}
	for _, bond := range m.bonds {
		if test := formula.Of(petri.Quantity{Kind: petri.Bonded, Bond: bond}); made[bond] {
			all.Args = append(all.Args, test)
		} else if placeOf[bond.A] == placeOf[bond.B] {
			all.Args = append(all.Args, formula.Make(formula.Not, test))
		}
	}
	return all
}
