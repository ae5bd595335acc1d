package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

// An Invariant limits the ages in a place.
type Invariant struct {
	Relation string
	Bound    *Expr
}

// TimedTake is the in line of a timed-arc net.
type TimedTake struct {
	Arcs []TimedArc
}

// Transport moves tokens with their ages.
type Transport TimedTake

// Urgent keeps time from passing while a transition is enabled.
type Urgent struct {
	End Mark
}

func (*TimedTake) clause() {}
func (*Transport) clause() {}
func (*Urgent) clause()    {}

// Parse reads "<= 5" or "< 5".
func (i *Invariant) Parse(tokens *lexer.PeekingLexer) (err error) {
	if i.Relation = tokens.Peek().Value; !accept(tokens, "<=") && !accept(tokens, "<") {
		return participle.NextMatch
	}
	i.Bound, err = parseExpr(tokens)
	return err
}

// Parse reads arcs with commas between them.
func (t *TimedTake) Parse(tokens *lexer.PeekingLexer) (err error) {
	t.Arcs, err = separated(tokens, ",", (*TimedArc).Parse)
	return err
}

// Parse is that of TimedTake.
func (t *Transport) Parse(tokens *lexer.PeekingLexer) error { return (*TimedTake)(t).Parse(tokens) }

// Parse reads nothing.
func (u *Urgent) Parse(tokens *lexer.PeekingLexer) error { return u.End.Parse(tokens) }

// A TimedArc is "p: 2 [1,5]" or "p -> q: [1,5]". Only From is always there.
type TimedArc struct {
	From, To Name
	Weight   *Expr
	Ages     *Interval
}

// An Interval is a range of ages.
type Interval struct {
	At                source.Pos
	Low, High         *Expr
	OpenLow, OpenHigh bool
}

// Parse implements participle.Parseable. A grammar could not tell an index from an interval.
func (a *TimedArc) Parse(tokens *lexer.PeekingLexer) (err error) {
	p := exprParser{tokens: tokens, interval: findInterval(*tokens)}
	if a.From.Expr, err = p.listedName(); err == nil && p.accept("->") {
		a.To.Expr, err = p.listedName()
	}
	if err == nil && p.accept(":") && !p.atInterval() {
		a.Weight, err = p.expression(sum)
	}
	if err != nil || !p.atInterval() {
		return err
	}
	opening := tokens.Next()
	a.Ages = &Interval{At: posOf(opening), OpenLow: opening.Value == "("}
	if a.Ages.Low, err = p.expression(sum); err == nil {
		err = p.close(",")
	}
	if err == nil {
		a.Ages.High, err = p.expression(sum)
	}
	if a.Ages.OpenHigh = err == nil && p.accept(")"); err != nil || a.Ages.OpenHigh {
		return err
	}
	return p.close("]")
}

func (p *exprParser) atInterval() bool {
	return p.interval != nil && posOf(p.interval) == posOf(p.tokens.Peek())
}

// findInterval returns the first outer bracket of an arc that has a comma of its own, or nil.
// It passes over the arguments of a min or max that more of the arc follows.
func findInterval(ahead lexer.PeekingLexer) *lexer.Token {
	var opening, found *lexer.Token
	depth, previous, mayBeCall := 0, "", false
	for !ahead.Peek().EOF() && (depth > 0 || ahead.Peek().Value != ",") {
		token := ahead.Next()
		if depth == 0 {
			opening, found, mayBeCall = token, nil, token.Value == "(" && (previous == "min" || previous == "max")
		}
		switch previous = token.Value; token.Value {
		case "[", "(":
			depth++
		case "]", ")":
			depth--
		case ",":
			if depth == 1 {
				if found = opening; !mayBeCall {
					return found
				}
			}
		}
	}
	return found
}

// AsCall returns the weight of an arc that ends like "p: max(1, N)", read as a call and not as a name
// and an open interval, with the name of the function. For any other arc the weight is nil.
func (a *TimedArc) AsCall() (weight *Expr, function string) {
	if a.Weight == nil || a.Ages == nil || !a.Ages.OpenLow || !a.Ages.OpenHigh {
		return nil, ""
	}
	weight = new(*a.Weight)
	last := weight
	for last.Kind == Operator {
		last.Args = slices.Clone(last.Args)
		end := &last.Args[len(last.Args)-1]
		*end = new(**end)
		last = *end
	}
	if last.Kind != Identifier || len(last.Args) > 0 || last.Text != "min" && last.Text != "max" {
		return nil, ""
	}
	last.Kind, last.Args = Call, []*Expr{a.Ages.Low, a.Ages.High}
	return weight, last.Text
}
