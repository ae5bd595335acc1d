package formula_test

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

func TestSingledOut(t *testing.T) {
	types := []petri.Type{{Tokens: []int{0, 1, 2}}, {Tokens: []int{3, 4}}}
	in := func(token, place int) *formula.Formula {
		return formula.Of(petri.Quantity{Kind: petri.TokenIn, Token: token, Place: place})
	}
	bonded := func(a, b int) *formula.Formula {
		return formula.Of(petri.Quantity{Kind: petri.Bonded, Bond: petri.Bond{A: a, B: b}})
	}
	implies := func(a, b int) *formula.Formula { return formula.Make(formula.Implies, in(a, 0), in(b, 0)) }
	step := func(tokens ...int) *formula.Formula { return &formula.Formula{Op: formula.Enabled, Binding: tokens} }
	for name, c := range map[string]struct {
		parts []*formula.Formula
		want  []int
	}{
		"each token":            {[]*formula.Formula{in(2, 0), in(0, 0), in(1, 0)}, nil},
		"one in another place":  {[]*formula.Formula{in(0, 0), in(1, 0), in(2, 1)}, []int{0, 1, 2}},
		"one token":             {[]*formula.Formula{in(1, 0)}, []int{1}},
		"two of three":          {[]*formula.Formula{in(0, 0), in(1, 0)}, []int{2}},
		"each pair":             {[]*formula.Formula{bonded(0, 1), bonded(0, 2), bonded(1, 2)}, nil},
		"a ring":                {[]*formula.Formula{implies(0, 1), implies(1, 2), implies(2, 0)}, []int{0, 1, 2}},
		"partners":              {[]*formula.Formula{bonded(0, 3), bonded(1, 4)}, []int{0, 1, 3, 4}},
		"bindings":              {[]*formula.Formula{step(0, 3), step(0, 4)}, []int{0}},
		"a token with no type":  {[]*formula.Formula{bonded(3, 5), bonded(4, 5)}, []int{5}},
		"bindings in one order": {[]*formula.Formula{step(3, 4)}, []int{3, 4}},
	} {
		if got := formula.SingledOut(formula.Make(formula.And, c.parts...), types); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
