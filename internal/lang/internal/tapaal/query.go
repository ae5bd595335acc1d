// Package tapaal reads the queries of TAPAAL into the expressions of .rpn.
package tapaal

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
	"github.com/rpncheck/rpncheck/internal/lang/internal/syntax"
)

// A Query is a property and its text.
type Query struct {
	Text string
	Body *syntax.Expr
}

var token = source.Pattern(`^(?:[\pL_][\pL\pN_.]*|\d+|&&|\|\||[<>=!]=|(?s:.))`)

const maxNesting = 400

type parser struct {
	report *source.Report
	text   string
	offset int
	locate func(offset int) source.Pos
	depth  int
	failed bool
}

// ParseQueries reads one query or more. locate gives the position of an offset in text.
func ParseQueries(report *source.Report, text string, locate func(offset int) source.Pos) (queries []Query) {
	p := parser{report: report, text: text, locate: locate}
	for first := true; first || p.peek() != ""; first = false {
		quantifier := p.peek()
		start := p.offset
		switch {
		case quantifier == "control":
			p.fail("games are not supported", "ask EF, AG, EG or AF")
		case slices.Contains([]string{"Pr", "PF", "PG"}, quantifier):
			p.fail("stochastic queries are not supported", "ask EF, AG, EG or AF")
		case !slices.Contains([]string{"EF", "AG", "EG", "AF"}, quantifier):
			p.fail("expected EF, AG, EG or AF", "a query looks like: EF (P1 >= 2 and P2 = 0)")
		}
		at := p.take()
		body := call(at, "ctl", operator(at, quantifier, p.binary(0)))
		if p.failed {
			return nil
		}
		queries = append(queries, Query{strings.Join(strings.Fields(text[start:p.offset]), " "), body})
	}
	return queries
}

func (p *parser) peek() string {
	if p.failed {
		return ""
	}
	p.offset = len(p.text) - len(strings.TrimLeftFunc(p.text[p.offset:], source.IsBlank))
	return token().FindString(p.text[p.offset:])
}

func (p *parser) take() source.Pos {
	length := len(p.peek())
	p.offset += length
	return p.locate(p.offset - length)
}

func (p *parser) fail(message, hint string) {
	if !p.failed {
		p.report.Errorf(p.locate(p.offset), "%s", message).Hintf("%s", hint)
	}
	p.failed = true
}

// levels maps the operators to those of .rpn, the loosest first.
var levels = []map[string]string{
	{"or": "or", "||": "or"},
	{"and": "and", "&&": "and"},
	{"=": "==", "==": "==", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="},
	{"+": "+", "-": "-"},
	{"*": "*"},
}

const comparisons = 2

func (p *parser) binary(level int) *syntax.Expr {
	if level == len(levels) {
		return p.operand()
	}
	defer func(depth int) { p.depth = depth }(p.depth)
	left := p.binary(level + 1)
	for {
		symbol := levels[level][strings.ToLower(p.peek())]
		if symbol == "" {
			return left
		}
		at, right := p.take(), p.binary(level+1)
		if level < comparisons && left.Kind == syntax.Operator && left.Text == symbol {
			left.Args = append(left.Args, right)
		} else {
			left = operator(at, symbol, left, right)
			p.descend()
		}
	}
}

func (p *parser) descend() {
	if p.depth++; p.depth > maxNesting {
		p.fail("this query is nested more than "+strconv.Itoa(maxNesting)+" deep", "split it")
	}
}

func (p *parser) operand() *syntax.Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.descend()
	word := p.peek()
	value, err := strconv.ParseInt(word, 10, 64)
	switch keyword := strings.ToLower(word); {
	case err == nil:
		return &syntax.Expr{Kind: syntax.Number, At: p.take(), Text: word, Value: value}
	case keyword == "not" || keyword == "!":
		return operator(p.take(), "not", p.binary(comparisons))
	case keyword == "true" || keyword == "false" || keyword == "deadlock":
		return name(p.take(), keyword)
	case word == "(":
		p.take()
		inner := p.binary(0)
		if p.peek() != ")" {
			p.fail("expected an operator or `)`", "close each ( with )")
		}
		p.take()
		return inner
	case source.IdentifierLength(word) > 0:
		at := p.take()
		return call(at, "count", name(at, word))
	}
	p.fail("expected a place, a number of at most 64 bits or `(`", "a query looks like: EF (P1 >= 2 and P2 = 0)")
	return &syntax.Expr{}
}

func operator(at source.Pos, symbol string, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Operator, At: at, Text: symbol, Args: args}
}

func call(at source.Pos, function string, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Call, At: at, Text: function, Args: args}
}

func name(at source.Pos, text string) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Identifier, At: at, Text: text}
}
