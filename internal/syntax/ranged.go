package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// The operators that bind a variable to each member of a domain, which is a range or the name of a type. Their
// operands are the variables, the domain and the body. A Generator is the only argument of a call, or another's body.
const (
	ForAll    = "forall in"
	Exists    = "exists in"
	Generator = "for in"
)

// IsRanged reports whether e is one of those operators.
func (e *Expr) IsRanged() bool {
	return e.Kind == Operator && (e.Text == ForAll || e.Text == Exists || e.Text == Generator)
}

// Ranged returns the operands of such an operator.
func (e *Expr) Ranged() (variables []*Expr, domain, body *Expr) {
	n := len(e.Args)
	return e.Args[:n-2], e.Args[n-2], e.Args[n-1]
}

// wordsAfterOperands show that the word before them is a name, whatever else it can be.
var wordsAfterOperands = []string{"and", "or", "for", "then", "else"}

// startsBinding reports whether "i, j in" comes next.
func startsBinding(ahead lexer.PeekingLexer) bool {
	for range maxNesting {
		if variable := ahead.Next(); variable.Type != identToken || variable.Value == "in" || slices.Contains(wordsAfterOperands, variable.Value) {
			return false
		}
		if mark := ahead.Next().Value; mark != "," {
			return mark == "in"
		}
	}
	return false
}

func (p *exprParser) atRangedQuantifier() bool {
	ahead := *p.tokens
	word := ahead.Next().Value
	return (word == "forall" || word == "exists") && startsBinding(ahead)
}

func (p *exprParser) atGenerator() bool {
	ahead := *p.tokens
	return ahead.Next().Value == "for" && startsBinding(ahead)
}

// rangedQuantifier reads "forall i, j in 1..N, u in H: f".
func (p *exprParser) rangedQuantifier() (*Expr, error) {
	word := p.tokens.Next()
	binders, err := p.binders(word.Value+" in", word)
	if err != nil {
		return nil, err
	}
	if !p.accept(":") {
		missing := expected("`:`", p.tokens.Peek())
		missing.hint = "the form is: " + word.Value + " i in 1..N: f  or  " + word.Value + " u in Type: f"
		return nil, missing
	}
	body, err := p.expression(equivalence)
	if err != nil {
		return nil, err
	}
	return nest(binders, body)
}

// generator reads "for i in 1..N for u in H)" after the first argument of a call.
func (p *exprParser) generator(call *Expr) error {
	var binders []*Expr
	for p.atGenerator() {
		more, err := p.binders(Generator, p.tokens.Next())
		if err != nil {
			return err
		}
		binders = append(binders, more...)
	}
	generator, err := nest(binders, call.Args[0])
	if err != nil {
		return err
	}
	call.Args = nil
	if err := call.adopt(generator); err != nil {
		return err
	}
	return p.close(")")
}

// binders reads variables and their domains, and returns for each domain an operator that lacks its body.
func (p *exprParser) binders(operator string, word *lexer.Token) (binders []*Expr, err error) {
	outer := p.logic
	defer func() { p.logic = outer }()
	p.logic = logic{}
	for more := true; more; more = p.accept(",") {
		if !startsBinding(*p.tokens) {
			return nil, expected("a variable and `in`", p.tokens.Peek())
		}
		node := &Expr{Kind: Operator, At: posOf(word), Text: operator}
		for listed := true; listed; listed = p.tokens.Next().Value == "," {
			token := p.tokens.Next()
			if slices.ContainsFunc(node.Args, func(v *Expr) bool { return v.Text == token.Value }) {
				return nil, &mistake{at: posOf(token), message: "variable " + describe(token) + " is listed twice"}
			}
			node.Args = append(node.Args, &Expr{Kind: Identifier, At: posOf(token), Text: token.Value})
		}
		if err := p.index(node); err != nil {
			return nil, err
		}
		binders = append(binders, node)
	}
	return binders, nil
}

func nest(binders []*Expr, body *Expr) (*Expr, error) {
	for _, node := range slices.Backward(binders) {
		if err := node.adopt(body); err != nil {
			return nil, err
		}
		body = node
	}
	return body, nil
}
