package queries

import (
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// Name returns a name, or a keyword such as deadlock.
func Name(at source.Pos, text string) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Identifier, At: at, Text: text}
}

// Call applies a function.
func Call(at source.Pos, function string, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Call, At: at, Text: function, Args: args}
}

// Operation applies an operator. "and", "or", "+" and "*" take one operand or more.
func Operation(at source.Pos, symbol string, args ...*syntax.Expr) *syntax.Expr {
	switch half := (len(args) + 1) / 2; {
	case len(args) == 1 && (symbol == "and" || symbol == "or" || symbol == "+" || symbol == "*"):
		return args[0]
	case len(args) > 2 && symbol == "*":
		// Properties multiply two at a time. Halving keeps a long product shallow.
		args = []*syntax.Expr{Operation(at, symbol, args[:half]...), Operation(at, symbol, args[half:]...)}
	}
	return &syntax.Expr{Kind: syntax.Operator, At: at, Text: symbol, Args: args}
}
