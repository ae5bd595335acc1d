package lang

// A Type is a set of tokens that variables range over.
type Type struct {
	Name string
	// Tokens are its tokens, in ascending order.
	Tokens []int
}

// A Variable of a transition stands for any token of a type that the transition does not
// name otherwise. On the arcs, variable i is written as the token len(Net.Tokens)+i.
// It stands on an in arc and on an out arc.
type Variable struct {
	Name string
	Type int
}
