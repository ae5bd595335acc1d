package formula

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// ownTokens returns those that the root of f speaks of. The ends of a bond have no order.
func ownTokens(f *Formula) (tokens []int, ordered bool) {
	switch q := f.Quantity; {
	case f.Op != Measure:
		return f.Binding, true
	case q.Kind == petri.TokenIn:
		return []int{q.Token}, true
	case q.Kind == petri.BondIn || q.Kind == petri.Bonded || q.Kind == petri.Together:
		return []int{q.Bond.A, q.Bond.B}, false
	}
	return nil, true
}

// NamedTokens returns the tokens that a formula speaks of by name, each as often as it does.
func NamedTokens(f *Formula) (tokens []int) {
	var visit func(*Formula)
	visit = func(f *Formula) {
		own, _ := ownTokens(f)
		tokens = append(tokens, own...)
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(f)
	return tokens
}

// SingledOut returns tokens such that swapping any others of one type leaves the meaning of a state formula as it is.
// A quantifier names every token of its type, but says the same of each.
func SingledOut(f *Formula, types []petri.Type) (tokens []int) {
	mentions, shapes := map[int]int{}, shapes{}
	for _, token := range NamedTokens(f) {
		mentions[token]++
	}
	if len(mentions) == 0 {
		return nil
	}
	whole, typed := shapes.of(f, nil), map[int]bool{}
	for _, kind := range types {
		// Tokens that can be swapped are mentioned equally often.
		groups := map[int][]int{}
		for _, token := range kind.Tokens {
			groups[mentions[token]], typed[token] = append(groups[mentions[token]], token), true
		}
		free := 0
		for _, token := range kind.Tokens {
			// A swap and a rotation generate all permutations.
			if group := groups[mentions[token]]; token == group[0] && len(group) > max(len(groups[free]), 1) &&
				shapes.of(f, rotation(group[:2])) == whole && shapes.of(f, rotation(group)) == whole {
				free = mentions[token]
			}
		}
		for _, token := range kind.Tokens {
			if mentions[token] != free {
				tokens = append(tokens, token)
			}
		}
	}
	for token := range mentions {
		if !typed[token] {
			tokens = append(tokens, token)
		}
	}
	slices.Sort(tokens)
	return tokens
}

func rotation(tokens []int) map[int]int {
	next := map[int]int{}
	for i, token := range tokens {
		next[token] = tokens[(i+1)%len(tokens)]
	}
	return next
}

// shapes gives one number to the formulas that differ only in the order of arguments where that does not matter.
type shapes map[string]int

func (s shapes) of(f *Formula, rename map[int]int) int {
	own, ordered := ownTokens(f)
	parts, q, value := slices.Clone(own), f.Quantity, f.Value
	for i, token := range own {
		if other, renamed := rename[token]; renamed {
			parts[i] = other
		}
		q.Token, q.Bond, value = 0, petri.Bond{}, 0
	}
	for _, arg := range f.Args {
		parts = append(parts, s.of(arg, rename))
	}
	if !ordered || slices.Contains([]Op{And, Or, Add, Multiply, Equal, NotEqual}, f.Op) {
		slices.Sort(parts)
	}
	key := fmt.Sprint(f.Op, value, q, f.Transition, parts)
	if _, known := s[key]; !known {
		s[key] = len(s)
	}
	return s[key]
}
