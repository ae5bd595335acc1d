// Package tapaal reads the nets and queries of TAPAAL. It flattens the active components of a project
// into one timed-arc net, or a place/transition net if nothing depends on time, and turns queries
// into the expressions of .rpn. Each element and attribute is checked against a list of those that
// are read or harmless, so nothing is skipped in silence.
package tapaal

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/queries"
)

// A parser reads the spellings of TAPAAL's editor and of its engines. Where they bind differently, it follows the editor.
type parser struct {
	scanner
	// has reports whether the net has a node of that name.
	has func(nodeName) bool
}

const example = "a query looks like: EF (P1 >= 2 and P2 = 0)"

var (
	connectives = map[string]string{"or": "or", "||": "or", "|": "or", "and": "and", "&&": "and", "&": "and"}
	comparisons = map[string]string{"=": "==", "==": "==", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
	modalities  = map[string]string{"<>": "F", "[]": "G"}
	prefixes    = []string{"A", "E", "X", "F", "G", "AX", "AF", "AG", "EX", "EF", "EG"}
)

// ReadQueries reads a .q file about a net.
func ReadQueries(report *source.Report, net *petri.Net) []queries.Query {
	has := func(name nodeName) bool { return hasNode(net, name) }
	return parseQueries(report, report.File.Text, has, queries.LikelyCTL, func(offset int) source.Pos { return source.Pos(offset) })
}

// parseQueries reads one query or more, each named by its text. locate gives the position of an offset in text.
func parseQueries(report *source.Report, text string, has func(nodeName) bool, logic queries.Logic, locate func(offset int) source.Pos) (read []queries.Query) {
	p := parser{scanner{report: report, text: text, locate: locate}, has}
	for p.take(); read == nil || p.word != ""; {
		start := p.offset
		p.refuseExtensions()
		if read != nil && !p.atQuantifier() {
			p.failExpecting("an operator, or a query that starts with a quantifier such as EF", example)
		}
		formula := truth(p.until())
		if p.failed {
			return nil
		}
		read = append(read, queries.Query{Name: strings.Join(strings.Fields(text[start:p.offset]), " "), Body: queries.Property(report, formula, logic)})
	}
	return read
}

func (p *parser) refuseExtensions() {
	switch next := p.second(); {
	case p.word == "control" && next == ":":
		p.fail("games are not supported", "remove control: to ask about all runs")
	case slices.Contains([]string{"Pr", "PF", "PG"}, p.word) && (next == "[" || startsOperand(next)):
		p.fail("stochastic queries are not supported", "ask EF, AG, EG or AF")
	case (p.word == "exists" || p.word == "forall") && isName(next):
		p.fail("HyperLTL is not supported", "ask about one run at a time, in CTL or LTL")
	}
}

func (p *parser) atQuantifier() bool {
	ahead := *p
	for ahead.word == "(" || ahead.atNot() {
		ahead.take()
	}
	return ahead.atPrefix()
}

func startsOperand(word string) bool {
	if connectives[strings.ToLower(word)] != "" {
		return false
	}
	return isName(word) || word == "(" || word == "!" || word == "#tokens" || word != "" && '0' <= word[0] && word[0] <= '9'
}

// atPrefix looks at what follows, because places may be called A or F.
func (p *parser) atPrefix() bool {
	if !slices.Contains(prefixes, p.word) {
		return false
	}
	next := p.second()
	return startsOperand(next) || (p.word == "A" || p.word == "E") && modalities[next] != "" || len(p.word) == 2 && next == "-"
}

func (p *parser) atNot() bool {
	return p.word == "!" || strings.EqualFold(p.word, "not") && (startsOperand(p.second()) || p.second() == "-")
}

func (p *parser) until() *syntax.Expr {
	left := p.junction("or")
	if p.word != "U" {
		return left
	}
	defer p.descend()()
	return queries.Operation(p.take(), "U", truth(left), truth(p.until()))
}

func (p *parser) junction(symbol string) *syntax.Expr {
	operand := p.unary
	if symbol == "or" {
		operand = func() *syntax.Expr { return p.junction("and") }
	}
	args := []*syntax.Expr{operand()}
	at := p.locate(p.offset)
	for connectives[strings.ToLower(p.word)] == symbol {
		p.take()
		truth(args[0])
		args = append(args, truth(operand()))
	}
	return queries.Operation(at, symbol, args...)
}

func (p *parser) unary() *syntax.Expr {
	defer p.descend()()
	switch {
	case p.atNot():
		return queries.Operation(p.take(), "not", truth(p.unary()))
	case p.atPrefix():
		return p.temporal()
	}
	left := p.sum()
	if symbol := comparisons[p.word]; symbol != "" {
		return queries.Operation(p.take(), symbol, number(left), number(p.sum()))
	}
	return left
}

// temporal reads a quantifier or a temporal operator, whose operand reaches as far as it can.
func (p *parser) temporal() *syntax.Expr {
	letters := p.word
	at := p.take()
	if modalities[p.word] != "" {
		letters += modalities[p.word]
		p.take()
	}
	if letters == "A" || letters == "E" {
		return queries.Operation(at, letters, truth(p.until()))
	}
	formula := queries.Operation(at, letters[len(letters)-1:], truth(p.junction("or")))
	if len(letters) == 2 {
		return queries.Operation(at, letters[:1], formula)
	}
	if p.word == "U" {
		p.fail("it is not clear whether "+letters+" reaches over this U", "put brackets around what it applies to")
	}
	return formula
}

func (p *parser) sum() *syntax.Expr {
	added, subtracted := []*syntax.Expr{p.product()}, []*syntax.Expr(nil)
	at := p.locate(p.offset)
	for p.word == "+" || p.word == "-" {
		list := &added
		if p.word == "-" {
			list = &subtracted
		}
		p.take()
		number(added[0])
		*list = append(*list, number(p.product()))
	}
	if subtracted == nil {
		return queries.Operation(at, "+", added...)
	}
	return queries.Operation(at, "-", queries.Operation(at, "+", added...), queries.Operation(at, "+", subtracted...))
}

func (p *parser) product() *syntax.Expr {
	factors := []*syntax.Expr{p.factor()}
	at := p.locate(p.offset)
	for p.word == "*" {
		p.take()
		number(factors[0])
		factors = append(factors, number(p.factor()))
	}
	return queries.Operation(at, "*", factors...)
}

func (p *parser) factor() *syntax.Expr {
	word := p.word
	value, err := strconv.ParseInt(word, 10, 64)
	switch {
	case err == nil:
		return &syntax.Expr{Kind: syntax.Number, At: p.take(), Text: word, Value: value}
	case word == "-":
		defer p.descend()()
		return queries.Operation(p.take(), "-", number(p.factor()))
	case word == "(":
		p.take()
		inner := p.until()
		p.expect(")")
		return inner
	case word == "is-fireable":
		return queries.Operation(p.take(), "or", p.each("enabled")...)
	case word == "tokens-count" || word == "#tokens":
		return queries.Operation(p.take(), "+", p.each("count")...)
	}
	name := p.name()
	if p.word == "?" {
		p.take()
		return queries.Call(name.At, "enabled", name)
	}
	bare := queries.Call(name.At, bareName, name)
	if name.Text == word && p.isKeyword(word, name.At) {
		bare.Text = bareKeyword
	}
	return bare
}

// isKeyword takes deadlock in any case, though a place has the first claim to a spelling in mixed case.
func (p *parser) isKeyword(word string, at source.Pos) bool {
	switch {
	case strings.EqualFold(word, "true"), strings.EqualFold(word, "false"), word == "deadlock", word == "DEADLOCK":
		return true
	case !strings.EqualFold(word, "deadlock"), p.has(nodeName{true, word}):
		return false
	case p.has(nodeName{false, word}):
		p.report.Warnf(at, "%s is read as the keyword, though a transition has that name", word).Hintf("to ask whether it is enabled, write %s?", word)
	}
	return true
}

func (p *parser) expect(bracket string) {
	if p.word != bracket {
		p.failExpecting("`"+bracket+"`", "brackets come in pairs, and operators stand between operands")
	}
	p.take()
}

// each reads a list of names in brackets.
func (p *parser) each(function string) (calls []*syntax.Expr) {
	for p.expect("("); ; p.take() {
		name := p.name()
		if calls = append(calls, queries.Call(name.At, function, name)); p.word != "," {
			p.expect(")")
			return calls
		}
	}
}

// name reads p or Component.p, where each part may be quoted.
func (p *parser) name() *syntax.Expr {
	at := p.locate(p.offset)
	for parts := []string(nil); ; p.take() {
		switch {
		case isQuoted(p.word):
			parts = append(parts, p.word[1:len(p.word)-1])
		case isName(p.word):
			parts = append(parts, p.word)
		default:
			p.failExpecting("a name, a number of at most 64 bits or `(`", example)
		}
		if p.take(); p.word != "." {
			return queries.Name(at, strings.Join(parts, "."))
		}
	}
}

// A name on its own is a place where a number is needed, and otherwise a transition or a keyword.
// It is a call of one of these until number or truth settles it, in place.
const bareName, bareKeyword = "name", "keyword"

func number(e *syntax.Expr) *syntax.Expr {
	if e.Text == bareName || e.Text == bareKeyword {
		e.Text = "count"
	}
	return e
}

func truth(e *syntax.Expr) *syntax.Expr {
	switch e.Text {
	case bareName:
		e.Text = "enabled"
	case bareKeyword:
		*e = *queries.Name(e.At, strings.ToLower(e.Args[0].Text))
	}
	return e
}
