package syntax

import "github.com/alecthomas/participle/v2/lexer"

// Def names a formula or a number.
type Def struct {
	Name       Name    `parser:"@@"`
	Parameters []Name  `parser:"('(' (')' | @@ (',' @@)* ')'))? '='"`
	Body       DefBody `parser:"@@"`
}

func (*Def) clause() {}

// A DefBody is an expression that may have the operators of CTL and LTL.
type DefBody struct{ *Expr }

// Parse implements participle.Parseable.
func (b *DefBody) Parse(tokens *lexer.PeekingLexer) (err error) {
	parser := exprParser{tokens: tokens, logic: linearLogic, defining: true}
	b.Expr, err = parser.expression(equivalence)
	return err
}
