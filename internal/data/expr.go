package data

import "slices"

// An Expr is a well-typed expression. Its depth is bounded by the parser's.
type Expr struct {
	Op    Op
	Shape Shape
	Args  []*Expr
	// Value belongs to Constant and Function to Apply.
	Value    Value
	Function *Function
	// Token and Place belong to the operators that say so. Range has the tokens of
	// Type, or all if that is AnyType.
	Token Ref
	Place int
	Type  int
	Range []int
	// AsAt marks an If that was written token@place.
	AsAt bool
	// Carried says that an argument of Bonded, Together or Free is on the in arcs, so the step moves all that is read.
	Carried bool
	// Others are the variables from which that of Some must differ.
	Others []Ref
}

// An Op is what an Expr does.
type Op int

// The operators.
const (
	Constant Op = iota
	// Datum is the value on Token; LiesIn says whether Token is in Place.
	Datum
	LiesIn
	// Count counts the tokens of Range in Place. Sum adds up its argument with Token bound to each of them.
	Count
	Sum
	// Some says whether its argument holds with Token bound to some token of Range.
	Some
	// Widen converts to a later kind of number.
	Widen
	And
	Or
	If
	Apply
	// Bonded and Together say whether that is so of some two tokens of their arguments, and Free whether one
	// token of its argument has no bond. Those arguments are OneToken, which is Token, or SomeToken of Range.
	Bonded
	Together
	Free
	OneToken
	SomeToken
	// Same says whether its two OneToken arguments are one token.
	Same
)

// AnyType is the Type of a Count of all tokens.
const AnyType = -1

// A Ref is a token, or with Variable set a position in the binding.
type Ref struct {
	Index    int
	Variable bool
	// Chosen marks a token that stands here only as each other token of its type does, by a quantifier.
	Chosen bool
}

// Widened returns e as a value of a later kind of number, or as it is.
func Widened(e *Expr, to Scalar) *Expr {
	if e.Shape.Scalar >= to {
		return e
	}
	return &Expr{Op: Widen, Shape: e.Shape.Of(to), Args: []*Expr{e}}
}

// Walk visits e and everything below it.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// Bind returns e with these variables replaced by tokens, and each Some written out as an Or.
func (e *Expr) Bind(tokens map[int]int) *Expr {
	if e.Op == Some {
		return e.expand(tokens)
	}
	bound := *e
	if token, ok := tokens[e.Token.Index]; ok && e.Token.Variable {
		bound.Token = Ref{Index: token}
	}
	bound.Args = make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		bound.Args[i] = arg.Bind(tokens)
	}
	return &bound
}

func (e *Expr) expand(tokens map[int]int) *Expr {
	either := &Expr{Op: Or, Shape: e.Shape}
	defer delete(tokens, e.Token.Index)
	for _, token := range e.Range {
		if !slices.ContainsFunc(e.Others, func(other Ref) bool { return tokens[other.Index] == token }) {
			tokens[e.Token.Index] = token
			either.Args = append(either.Args, e.Args[0].Bind(tokens))
		}
	}
	if len(either.Args) == 0 {
		return &Expr{Op: Constant, Shape: e.Shape, Value: Zero(e.Shape)}
	}
	return either
}

// OfBonds reports whether e is one of the operators that read bonds.
func (e *Expr) OfBonds() bool { return e.Op == Bonded || e.Op == Together || e.Op == Free }
