package reference

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Binding has a token for each variable, as a rune, so that steps can be compared.
type Binding string

func (b Binding) tokens() (tokens []int) {
	for _, token := range b {
		tokens = append(tokens, int(token))
	}
	return tokens
}

// Bindings lists every injective, type-respecting binding to tokens that the transition does not name (Theorem 4).
func (r Rules) Bindings(transition int) []Binding {
	t := r.Net.Transitions[transition]
	bindings := []Binding{""}
	for _, v := range t.Reversing.Variables {
		var longer []Binding
		for _, b := range bindings {
			for _, token := range r.Net.Reversing.Types[v.Type].Tokens {
				if !slices.Contains(b.tokens(), token) && !slices.Contains(named(t), token) {
					longer = append(longer, b+Binding(rune(token)))
				}
			}
		}
		bindings = longer
	}
	return bindings
}

// bound returns a transition with tokens in place of its variables.
func (r Rules) bound(transition int, b Binding) petri.Transition {
	t := r.Net.Transitions[transition]
	if b == "" {
		return t
	}
	tokens := b.tokens()
	token := func(term int) int {
		if term < len(r.Net.Reversing.Tokens) {
			return term
		}
		return tokens[term-len(r.Net.Reversing.Tokens)]
	}
	bond := func(old petri.Bond) petri.Bond {
		return petri.Bond{A: min(token(old.A), token(old.B)), B: max(token(old.A), token(old.B))}
	}
	arc := func(old petri.Arc) petri.Arc {
		return petri.Arc{Place: old.Place, Named: petri.NamedArc{
			Tokens: mapped(old.Named.Tokens, token), Bonds: mapped(old.Named.Bonds, bond),
			AbsentTokens: mapped(old.Named.AbsentTokens, token), AbsentBonds: mapped(old.Named.AbsentBonds, bond),
		}}
	}
	t.In, t.Out = mapped(t.In, arc), mapped(t.Out, arc)
	return t
}

func mapped[T any](xs []T, f func(T) T) (ys []T) {
	ys = slices.Grow(ys, len(xs))
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

// PlaceOf implements petri.Surroundings.
func (m Marking) PlaceOf(token int) int { return m.Place[token] }

// Bonded implements petri.Surroundings.
func (m Marking) Bonded(a, b int) bool { return m.Bonds[petri.Bond{A: min(a, b), B: max(a, b)}] }

// Together implements petri.Surroundings.
func (m Marking) Together(a, b int) bool { return slices.Contains(m.molecule(a), b) }

// Free implements petri.Surroundings.
func (m Marking) Free(token int) bool { return len(m.molecule(token)) == 1 }

// allows reads a condition, if there is one and it counts. It panics on a division by zero.
func (r Rules) allows(c *petri.Condition, b Binding, m Marking) bool {
	if c == nil || r.IgnoreConditions {
		return true
	}
	holds, err := c.NewTest()(b.tokens(), m)
	if err != nil {
		panic(err)
	}
	return holds
}
