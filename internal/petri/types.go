package petri

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
)

// A Type is a set of tokens that variables range over.
type Type struct {
	Name string
	// Tokens are its tokens, in ascending order.
	Tokens []int
	// Shape is that of the datum on each of them.
	Shape data.Shape
}

// A Variable of a transition stands for any token of a type that the transition does not
// name otherwise. On the arcs, variable i is written as the token len(Net.Tokens)+i.
// It stands on an in arc and on an out arc.
type Variable struct {
	Name string
	Type int
}

// Datum spells the value on a token, or is empty if it carries none. Equal values are spelt alike.
func (n *Net) Datum(token int) string {
	for _, t := range n.Types {
		if _, has := slices.BinarySearch(t.Tokens, token); has && t.Shape.Scalar != data.None {
			return n.Values[token].Spell(t.Shape)
		}
	}
	return ""
}
