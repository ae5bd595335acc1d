package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

// An Invariant limits the ages in a place.
type Invariant struct {
	Relation string `parser:"'invariant' @('<=' | '<')"`
	Bound    *Expr  `parser:"@@"`
}

// TimedTake is the in line of a timed-arc net.
type TimedTake struct {
	Arcs []TimedArc `parser:"@@ (',' @@)*"`
}

// Transport moves tokens with their ages.
type Transport TimedTake

// Urgent keeps time from passing while a transition is enabled.
type Urgent struct {
	End Mark `parser:"@@"`
}

func (*TimedTake) clause() {}
func (*Transport) clause() {}
func (*Urgent) clause()    {}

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
	p := exprParser{tokens: tokens, intervals: true}
	if a.From.Expr, err = p.name(); err == nil && p.accept("->") {
		a.To.Expr, err = p.name()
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

// atInterval reports whether a bracket with a comma of its own comes next.
func (p *exprParser) atInterval() bool {
	ahead := *p.tokens
	for depth := 0; p.intervals && !ahead.Peek().EOF(); {
		switch ahead.Next().Value {
		case "[", "(":
			depth++
		case "]", ")":
			depth--
		case ",":
			if depth == 1 {
				return true
			}
		}
		if depth <= 0 {
			break
		}
	}
	return false
}
