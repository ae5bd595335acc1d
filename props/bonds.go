package props

import (
	"fmt"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// maxPairs bounds the memory that types and free( ) can ask for, in all the properties that are resolved together.
const maxPairs = 1_000_000

// bonded resolves bonded(a, b), where a type stands for some token of it.
func (r *resolver) bonded(first, second *petri.Term) *formula.Formula {
	if !r.isType(first) && !r.isType(second) {
		return measure(petri.Quantity{Kind: petri.Bonded, Bond: r.bond(first, second)})
	}
	return r.somePair(first, petri.Bonded, r.tokensOf(first), r.tokensOf(second))
}

// together resolves together(a, b) likewise. A token that is named twice is together with itself.
func (r *resolver) together(first, second *petri.Term) *formula.Formula {
	these, those := r.tokensOf(first), r.tokensOf(second)
	if !r.isType(first) && !r.isType(second) && these[0] == those[0] {
		return formula.Truth(true)
	}
	return r.somePair(first, petri.Together, these, those)
}

// free resolves free(a) as no bond between a and any other token.
func (r *resolver) free(args []*petri.Term) *formula.Formula {
	all := make([]int, len(r.net.Reversing.Tokens))
	for token := range all {
		all[token] = token
	}
	var cases []*formula.Formula
	for _, token := range r.tokensOf(args[0]) {
		cases = append(cases, formula.Make(formula.Not, r.somePair(args[0], petri.Bonded, []int{token}, all)))
	}
	return anyOf(cases)
}

// isType reports whether term names a type, and no token.
func (r *resolver) isType(term *petri.Term) bool {
	_, isToken := r.tokens.index[term.Text]
	_, isType := r.types.index[term.Text]
	return isType && !isToken && isName(term)
}

func (r *resolver) tokensOf(term *petri.Term) []int {
	if r.isType(term) {
		return r.net.Reversing.Types[r.types.index[term.Text]].Tokens
	}
	return []int{r.lookUp(r.tokens, term)}
}

// somePair says that one of these tokens and another of those are related.
func (r *resolver) somePair(term *petri.Term, relation petri.QuantityKind, these, those []int) *formula.Formula {
	if r.pairs += len(these) * len(those); r.pairs > maxPairs {
		r.fail(term, fmt.Sprintf("written out, the properties speak of more than %d pairs of tokens", maxPairs), "a type stands for each of its tokens, and free(a) for a with every other token")
		return formula.Truth(false)
	}
	var cases []*formula.Formula
	seen := map[petri.Bond]bool{}
	for _, a := range these {
		for _, b := range those {
			if pair := (petri.Bond{A: min(a, b), B: max(a, b)}); a != b && !seen[pair] {
				seen[pair], cases = true, append(cases, measure(petri.Quantity{Kind: relation, Bond: pair}))
			}
		}
	}
	return anyOf(cases)
}

func anyOf(cases []*formula.Formula) *formula.Formula {
	switch len(cases) {
	case 0:
		return formula.Truth(false)
	case 1:
		return cases[0]
	}
	return formula.Make(formula.Or, cases...)
}
