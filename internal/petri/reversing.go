package petri

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
)

// A ReversingNet is what only a reversing net has.
type ReversingNet struct {
	Tokens []Token
	Types  []Type
	// Bonds are the bonds of the initial marking.
	Bonds []Bond
	// Values has the datum of each token.
	Values []data.Value
}

// A ReversingTransition is what only a transition of a reversing net has. Its in and out arcs
// name the same tokens, at least one, each on one out arc. A token may stand on two in arcs or
// lie Nowhere, and then the transition never fires.
type ReversingTransition struct {
	Irreversible bool
	// Variables are those on the arcs, in the order of their declaration.
	Variables []Variable
	// When and UndoWhen are nil if there is no such condition.
	When, UndoWhen *Condition
}

// A NamedArc is the inscription of an arc in a reversing net. No list holds an entry twice.
type NamedArc struct {
	// Tokens are the named tokens, the ends of Bonds included.
	Tokens []int
	Bonds  []Bond
	// AbsentTokens and AbsentBonds must not be in the place. In arcs only.
	AbsentTokens []int
	AbsentBonds  []Bond
}

// A Token is a named token of a reversing net.
type Token struct {
	Name string
	// Place is where the token lies at first, or Nowhere.
	Place int
}

// A Bond joins two different tokens. A is less than B.
type Bond struct {
	A, B int
}

// A Type is a set of tokens that variables range over.
type Type struct {
	Name string
	// Tokens are its tokens, in ascending order.
	Tokens []int
	// Shape is that of the datum on each of them.
	Shape data.Shape
}

// A Variable of a transition stands for any token of a type that the transition does not
// name otherwise. On the arcs, variable i is written as the token len(ReversingNet.Tokens)+i.
// It stands on an in arc and on an out arc.
type Variable struct {
	Name string
	Type int
}

// Datum spells the value on a token, or is empty if it carries none. Equal values are spelt alike.
func (n *Net) Datum(token int) string {
	for _, t := range n.Reversing.Types {
		if _, has := slices.BinarySearch(t.Tokens, token); has && t.Shape.Scalar != data.None {
			return n.Reversing.Values[token].Spell(t.Shape)
		}
	}
	return ""
}

// InitialContents returns the tokens and bonds of each place.
func (n *Net) InitialContents() []Arc {
	contents := make([]Arc, len(n.Places))
	for i, token := range n.Reversing.Tokens {
		if token.Place != Nowhere {
			contents[token.Place].Named.Tokens = append(contents[token.Place].Named.Tokens, i)
		}
	}
	for _, bond := range n.Reversing.Bonds {
		held := &contents[n.Reversing.Tokens[bond.A].Place]
		held.Named.Bonds = append(held.Named.Bonds, bond)
	}
	return contents
}

// BondsOnlyOn returns the bonds on these arcs that the others lack.
func BondsOnlyOn(these, others []Arc) (only []Bond) {
	excluded := map[Bond]bool{}
	for _, arc := range others {
		for _, bond := range arc.Named.Bonds {
			excluded[bond] = true
		}
	}
	for _, arc := range these {
		for _, bond := range arc.Named.Bonds {
			if !excluded[bond] {
				only = append(only, bond)
			}
		}
	}
	return only
}

// AsksAfar reports whether an in arc asks for the absence of something that is no part of the molecules it takes.
func (arc Arc) AsksAfar() bool {
	return len(arc.Named.AbsentTokens) > 0 || slices.ContainsFunc(arc.Named.AbsentBonds, func(bond Bond) bool {
		return !slices.Contains(arc.Named.Tokens, bond.A) && !slices.Contains(arc.Named.Tokens, bond.B)
	})
}
