package syntax

import "slices"

// A logic says which words are temporal operators. They are only inside ctl( ),
// ltl( ), possible( ), past( ) and def, so a place may be called F or E.
type logic struct {
	prefixes, infixes []string
	quantifiesUntil   bool
	// ofEvents is set for past( ), whose operators do not reach into calls.
	ofEvents bool
}

// Each logic reads the other's operators too, so that using one gets a plain error later.
var (
	temporalPrefixes = []string{"EX", "AX", "EF", "AF", "EG", "AG", "X", "F", "G"}
	linearLogic      = logic{prefixes: temporalPrefixes, infixes: []string{"U", "R", "W"}, quantifiesUntil: true}
	logics           = map[string]logic{
		"past":     pastLogic,
		"ctl":      {prefixes: temporalPrefixes, quantifiesUntil: true},
		"ltl":      linearLogic,
		"possible": linearLogic,
	}
)

func (p *exprParser) strengthOf(operator string) int {
	if slices.Contains(p.logic.infixes, operator) {
		return temporalInfix
	}
	return infixStrength[operator]
}

func (p *exprParser) atTemporalPrefix() bool {
	ahead := *p.tokens
	word, next, after := ahead.Next(), ahead.Next(), ahead.Next()
	switch {
	case !slices.Contains(p.logic.prefixes, word.Value):
		return false
	case next.Value == "-":
		// F-m in p is a bond of the token F.
		return posOf(next) != endOf(word) && !p.defining
	case !p.logic.ofEvents && slices.Contains(wordsAfterOperands, next.Value) && after.Value != "in":
		if after.Type != symbolToken || after.Value == "(" {
			return false
		}
	}
	return !p.notIsName()
}

// IsTemporalPrefix reports whether a word is an operator of CTL or LTL where it stands before a bracket.
func IsTemporalPrefix(word string) bool { return slices.Contains(temporalPrefixes, word) }

func (p *exprParser) atQuantifiedUntil() bool {
	ahead := *p.tokens
	if word := ahead.Next().Value; !p.logic.quantifiesUntil || word != "E" && word != "A" {
		return false
	}
	bracket := ahead.Peek().Value
	return (bracket == "[" || bracket == "(") && (&exprParser{tokens: &ahead}).finds("U")
}

// quantifiedUntil reads E[f U g] as the operator EU, and A[f U g] as AU.
func (p *exprParser) quantifiedUntil() (*Expr, error) {
	quantifier, closing := p.tokens.Next(), "]"
	if p.tokens.Next().Value == "(" {
		closing = ")"
	}
	node := &Expr{Kind: Operator, At: posOf(quantifier), Text: quantifier.Value + "U"}
	outer := p.logic
	defer func() { p.logic = outer }()
	p.logic.infixes = nil
	for _, next := range []string{"U", closing} {
		if err := p.argument(node); err != nil {
			return nil, err
		}
		if err := p.close(next); err != nil {
			return nil, err
		}
	}
	return node, nil
}
