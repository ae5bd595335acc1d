package syntax

import (
	"fmt"
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

// These limits let every later pass recurse on an expression.
const (
	maxNesting  = 1000
	maxOperands = 100_000
)

// An Expr is an expression. Constants, indices and properties share it.
type Expr struct {
	Kind ExprKind
	// Global marks a name that no variable of a transition, a sum or a guard can hide. Like Origin,
	// it is set only once definitions and quantifiers are written out.
	Global bool
	height int32
	// At is where the expression starts, or where its infix operator stands.
	At source.Pos
	// Text is the digits, the name without quotes, or the operator.
	Text  string
	Value int64
	// Args are the indices of a name, the arguments of a call, or the operands.
	Args []*Expr
	// Callee is the name of a call such as t[1](a, b), whose Text is then empty.
	Callee *Expr

	// Origin is what the user wrote.
	Origin source.Origin
}

// An ExprKind says what is at the root of an Expr.
type ExprKind uint8

// The kinds of expression.
const (
	Number ExprKind = iota
	Identifier
	Call
	Operator
	// A Fraction is a real or imaginary number.
	Fraction
)

// Binding strengths, loosest first.
const (
	equivalence = iota + 1
	implication
	disjunction
	conjunction
	temporalInfix
	negation
	comparison
	sum
	product
	sign
	power
	location
)

var infixStrength = map[string]int{
	"<->": equivalence, "->": implication, "or": disjunction, "and": conjunction,
	"==": comparison, "!=": comparison, "<": comparison, "<=": comparison, ">": comparison, ">=": comparison, "in": comparison,
	"+": sum, "-": sum, "*": product, "/": product, "%": product, "^": power, "@": location,
}

// A mistake is a syntax error that is already in plain words.
type mistake struct {
	at            source.Pos
	message, hint string
}

func (m *mistake) Error() string { return m.message }

func expected(what string, found *lexer.Token) *mistake {
	return &mistake{at: posOf(found), message: "expected " + what + ", found " + describe(found)}
}

func describe(token *lexer.Token) string {
	if token.EOF() {
		return "the end of the line"
	}
	return "`" + source.Clip(token.Value, 40) + "`"
}

// Parse implements participle.Parseable. Precedence climbing gives a flat tree
// and can stop at the nesting limit, which a grammar of structs cannot.
func (e *Expr) Parse(tokens *lexer.PeekingLexer) error {
	parser := exprParser{tokens: tokens}
	parsed, err := parser.expression(equivalence)
	if err == nil {
		*e = *parsed
	}
	return err
}

type exprParser struct {
	tokens          *lexer.PeekingLexer
	depth, operands int
	logic           logic
	// interval is the bracket that starts the interval of a timed arc, or nil.
	interval *lexer.Token
	// defining is set in the body of a def, which may or may not be temporal.
	defining bool
}

func (p *exprParser) accept(symbol string) bool { return accept(p.tokens, symbol) }

func accept(tokens *lexer.PeekingLexer, symbol string) bool {
	if tokens.Peek().Value != symbol {
		return false
	}
	tokens.Next()
	return true
}

func (p *exprParser) close(symbol string) error {
	if p.accept(symbol) {
		return nil
	}
	return unexpectedAfterExpr("`"+symbol+"`", p.tokens.Peek())
}

func unexpectedAfterExpr(what string, found *lexer.Token) error {
	err := expected("an operator or "+what, found)
	if found.Value == "=" {
		err.hint = "compare with =="
	}
	return err
}

func tooDeep(at source.Pos) error {
	return &mistake{at: at, message: fmt.Sprintf("this expression is nested more than %d deep", maxNesting)}
}

func (e *Expr) adopt(args ...*Expr) error {
	for _, arg := range args {
		e.Args = append(e.Args, arg)
		e.height = max(e.height, arg.height+1)
	}
	if e.height > maxNesting {
		return tooDeep(e.At)
	}
	return nil
}

// expression reads operators that bind at least as strongly as weakest.
func (p *exprParser) expression(weakest int) (*Expr, error) {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxNesting {
		return nil, tooDeep(posOf(p.tokens.Peek()))
	}
	left, err := p.operand()
	for previous := 0; err == nil; {
		operator := p.tokens.Peek()
		strength := p.strengthOf(operator.Value)
		if strength < weakest {
			return left, nil
		}
		if strength == comparison && previous == comparison {
			return nil, &mistake{posOf(operator), "comparisons cannot be chained", "join them with and"}
		}
		previous = strength
		left, err = p.infix(left, strength)
	}
	return nil, err
}

func (p *exprParser) infix(left *Expr, strength int) (*Expr, error) {
	operator := p.tokens.Next()
	if strength != implication && strength != temporalInfix && strength != power { // the ones that group to the right
		strength++
	}
	if outer := p.logic; operator.Value == "in" {
		p.logic = logic{}
		defer func() { p.logic = outer }()
	}
	right, err := p.expression(strength)
	if err != nil {
		return nil, err
	}
	symbol := operator.Value
	if left.Kind == Operator && left.Text == symbol && (symbol == "and" || symbol == "or" || symbol == "+") {
		return left, left.adopt(right)
	}
	node := &Expr{Kind: Operator, At: posOf(operator), Text: symbol}
	return node, node.adopt(left, right)
}

func (p *exprParser) operand() (*Expr, error) {
	token := p.tokens.Peek()
	if p.operands++; p.operands > maxOperands {
		return nil, &mistake{at: posOf(token), message: fmt.Sprintf("this expression has more than %d operands", maxOperands)}
	}
	switch {
	case token.Type == numberToken:
		p.tokens.Next()
		value, err := strconv.ParseInt(token.Value, 10, 64)
		if err != nil {
			return nil, &mistake{at: posOf(token), message: "this number does not fit in 64 bits"}
		}
		return &Expr{Kind: Number, At: posOf(token), Text: token.Value, Value: value}, nil
	case token.Value == "-", token.Value == "~":
		return p.prefix(sign)
	case p.atRangedQuantifier():
		return p.rangedQuantifier()
	case p.atQuantifier():
		return p.quantifier(p.tokens.Next().Value)
	case p.atQuantifiedUntil():
		return p.quantifiedUntil()
	case token.Value == "not" && !p.notIsName(), p.atTemporalPrefix():
		return p.prefix(negation)
	case token.Value == "if" && p.finds("then"):
		return p.choice()
	case token.Value == "[":
		return p.vector()
	case token.Type == fractionToken:
		return &Expr{Kind: Fraction, At: posOf(p.tokens.Next()), Text: token.Value}, nil
	case token.Value == "!":
		return nil, &mistake{posOf(token), "`!` is for arcs only", "in a formula, write not"}
	case p.accept("("):
		inner, err := p.expression(equivalence)
		if err != nil {
			return nil, err
		}
		return inner, p.close(")")
	case token.Type != identToken && token.Type != quotedToken:
		return nil, expected("a name, a number or `(`", token)
	}
	name, err := p.name()
	if err != nil || p.atInterval() || !p.accept("(") {
		return name, err
	}
	call := &Expr{Kind: Call, At: name.At, Text: name.Text}
	if len(name.Args) > 0 {
		call.Text, call.Callee, call.height = "", name, name.height+1
	}
	outer := p.logic
	defer func() { p.logic = outer }()
	if inner, ok := logics[call.Text]; ok {
		p.logic = inner
	} else if p.logic.ofEvents {
		p.logic = logic{}
	}
	return call, p.arguments(call)
}

func (p *exprParser) prefix(strength int) (*Expr, error) {
	operator := p.tokens.Next()
	operand, err := p.expression(strength)
	if err != nil {
		return nil, err
	}
	node := &Expr{Kind: Operator, At: posOf(operator), Text: operator.Value}
	return node, node.adopt(operand)
}

// notIsName tells a token or place called not, as in "not in p" and "count(not)", from the operator.
func (p *exprParser) notIsName() bool {
	ahead := *p.tokens
	ahead.Next()
	next := ahead.Next()
	if next.Value == "in" {
		place := ahead.Next()
		return (place.Type == identToken || place.Type == quotedToken) && place.Value != "in"
	}
	return next.EOF() || next.Type == symbolToken && next.Value != "(" && next.Value != "-" && next.Value != "!"
}

func (p *exprParser) arguments(call *Expr) error {
	if p.accept(")") {
		return nil
	}
	for more := true; more; more = p.accept(",") {
		if err := p.argument(call); err != nil {
			return err
		}
		if len(call.Args) == 1 && p.atGenerator() {
			return p.generator(call)
		} else if len(call.Args) == 1 && p.tokens.Peek().Value == "for" {
			return p.comprehension(call)
		}
	}
	return p.close(")")
}

func (p *exprParser) argument(parent *Expr) error {
	arg, err := p.expression(equivalence)
	if err != nil {
		return err
	}
	return parent.adopt(arg)
}

func (p *exprParser) name() (*Expr, error) {
	token := p.tokens.Peek()
	name := &Expr{Kind: Identifier, At: posOf(token), Text: token.Value}
	switch token.Type {
	case identToken:
	case quotedToken:
		var err error
		if name.Text, err = unquote(token); err != nil {
			return nil, err
		}
	default:
		return nil, expected("a name", token)
	}
	p.tokens.Next()
	return p.indices(name)
}

// listedName is name for the places where only the whole name matters, so that indices may be part of its Text.
func (p *exprParser) listedName() (*Expr, error) {
	if p.tokens.Peek().Type != indexedToken {
		return p.name()
	}
	token := p.tokens.Next()
	return p.indices(&Expr{Kind: Identifier, At: posOf(token), Text: token.Value})
}

func (p *exprParser) indices(name *Expr) (*Expr, error) {
	for !p.atInterval() && p.accept("[") {
		if err := p.index(name); err != nil {
			return nil, err
		}
		if err := p.close("]"); err != nil {
			return nil, err
		}
	}
	return name, nil
}
