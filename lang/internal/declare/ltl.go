package declare

import (
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/source"
)

// mostTokens bounds the length of a formula, and with it the depth of every recursion on one.
const mostTokens = 5000

var (
	formulaStart = source.Pattern(`^(?i:ltlf?) ?\[`)
	// strayFormula is a formula that lacks its brackets.
	strayFormula = source.Pattern(`^(?i:ltlf?)[ :(]`)
	ltlToken     = source.Pattern(`^(?:"(?:[^"\\]|\\.)*"|X\[!\]|[\pL\pN_][\pL\pM\pN_]*|<->|<=>|->|=>|&&|\|\||<>|\[\]|(?s:.))`)
	unescape     = strings.NewReplacer(`\"`, `"`, `\\`, `\`)
)

var prefixes = map[string]func(*formula) *formula{
	"!": not, "~": not, "not": not, "X": next, "X[!]": next, "WX": weakNext, "F": eventually, "<>": eventually, "G": always, "[]": always,
}

// infixes all group to the right. A higher level binds tighter.
var infixes = map[string]struct {
	level int
	join  func(f, g *formula) *formula
}{
	"<->": {1, iff}, "<=>": {1, iff}, "->": {2, implies}, "=>": {2, implies},
	"|": {3, or}, "||": {3, or}, "or": {3, or}, "&": {4, and}, "&&": {4, and}, "and": {4, and},
	"U": {5, until}, "W": {5, weakUntil}, "R": {5, release},
}

var constants = map[string]*formula{"true": truth, "false": not(truth), "last": weakNext(not(truth))}

// A formulaReader reads one formula. After its first error it sees the end of the text.
type formulaReader struct {
	report *source.Report
	// token stands at a position, and is empty at the end. rest follows it.
	token, rest string
	at          source.Pos
	count       int
	failed      bool
	atom        func(name string, at source.Pos) *formula
	// activities are the names known so far.
	activities map[string]int
}

func (r *formulaReader) advance() {
	text := strings.TrimLeftFunc(r.rest, source.IsBlank)
	r.at += source.Pos(len(r.token) + len(r.rest) - len(text))
	r.token = ltlToken().FindString(text)
	r.rest = text[len(r.token):]
	if r.count++; r.count > mostTokens {
		r.fail("this formula has more than 5,000 names and signs", "write its parts on lines of their own")
	}
}

func (r *formulaReader) fail(message, hint string) *formula {
	if !r.failed {
		r.report.Errorf(r.at, "%s", message).Hintf("%s", hint)
	}
	r.failed, r.token, r.rest = true, "", ""
	return truth
}

func (r *formulaReader) expression(level int) *formula {
	f := r.operand()
	for infix := infixes[r.token]; infix.level >= level; infix = infixes[r.token] {
		r.advance()
		f = infix.join(f, r.expression(infix.level))
	}
	return f
}

func (r *formulaReader) operand() *formula {
	token, at := r.token, r.at
	_, isActivity := r.activities[token]
	switch {
	case prefixes[token] != nil:
		r.advance()
		return prefixes[token](r.operand())
	case token == "(":
		r.advance()
		f := r.expression(1)
		r.close(")")
		return f
	case constants[token] != nil && isActivity:
		return r.fail(token+" is both an activity and a word of LTL", `write "`+token+`" for the activity`)
	case constants[token] != nil:
		r.advance()
		return constants[token]
	case token == `"`:
		return r.fail("this quote is not closed", `end the name with "`)
	case strings.HasPrefix(token, `"`):
		token = strings.Join(strings.FieldsFunc(unescape.Replace(token[1:len(token)-1]), source.IsBlank), " ")
		if token == "" {
			return r.fail("this name is empty", "write an activity between the quotes")
		}
	case !isWord(token) || infixes[token].join != nil:
		return r.fail("an activity or a formula is missing here", `write it like G(Order -> F "Pay by card"); an activity called F, G, X, WX, U, W or R needs quotes`)
	}
	r.advance()
	if isWord(r.token) && infixes[r.token].join == nil || r.token == "(" {
		return r.fail("an operator is missing after "+source.Show(token),
			`quote a name with spaces, as in "Pay by card"; the temporal operators are X, WX, F, G, U, W and R, and stand apart, as in G F a`)
	}
	return r.atom(token, at)
}

func isWord(token string) bool {
	return strings.IndexFunc(token, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) }) == 0
}

func (r *formulaReader) close(bracket string) {
	switch r.token {
	case bracket:
		r.advance()
	case "", "]":
		r.fail("a "+bracket+" is missing here", "close each bracket, and keep the formula on one line")
	case ")":
		r.fail("this ) closes nothing", "remove it, or add its (")
	default:
		r.fail("an operator or "+bracket+" is missing here", "join formulas with &, |, ->, <->, U, W or R, and quote a name that has other signs than letters, digits and _")
	}
}

// formulaLine reads LTL[...] from the file itself, so that errors have their columns.
func (p *parser) formulaLine(at source.Pos, number int) {
	line, _, _ := strings.Cut(p.report.File.Text[at:], "\n")
	start := strings.Index(line, "[") + 1
	r := formulaReader{report: p.report, rest: line[start:], at: at + source.Pos(start), activities: p.numbers}
	r.atom = func(name string, at source.Pos) *formula { return atom(p.mention(name, nil, at)) }
	r.advance()
	f := r.expression(1)
	end := int(r.at-at) + 1
	if r.close("]"); !r.failed && clean(strings.TrimLeft(clean(line[end:]), "| ")) != "" {
		r.fail("this line goes on after its formula", "write one constraint on each line; a formula takes no conditions")
	}
	if !r.failed {
		p.spec.Constraints = append(p.spec.Constraints, Constraint{Name: clean(line[:end]), Line: number, at: at, formula: f})
	}
}

// meaning returns the formula of a constraint that has no count.
func (c Constraint) meaning() *formula {
	if c.formula != nil {
		return c.formula
	}
	r := formulaReader{rest: meanings[c.kind], atom: func(name string, _ source.Pos) *formula { return atom(c.sets[name[0]-'A']...) }}
	r.advance()
	// The double negation keeps a template in one automaton.
	return not(not(r.expression(1)))
}
