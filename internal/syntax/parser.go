package syntax

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

const maxBlockDepth = 50

// Parse reads the file of report, going on after an error with the next statement.
// If usable is false a declaration was lost, and resolving names would only give false errors.
// It follows no import. A file without a net line may be part of any net, so it is read in the class that fits best.
func Parse(report *source.Report) (statements []Statement, usable bool) {
	return parseFile(report, report.File, likelyClass(report))
}

func parseFile(report *source.Report, file *source.File, class *class) (statements []Statement, usable bool) {
	p := parser{scanner: scanner{report: report, text: file.Text, start: file.Start()}, class: class}
	statements = p.block(inFile, source.NoPos)
	return statements, !p.lostDeclaration && !report.Full()
}

// ParseExpr reads the file of report as one expression. It returns nil after an error.
func ParseExpr(report *source.Report) *Expr {
	s := scanner{report: report, text: report.File.Text}
	scanned, ok := s.statement(true)
	if !ok {
		return nil
	}
	if !s.atEnd() {
		report.Errorf(s.pos(), "unexpected `%c`", s.text[s.offset])
		return nil
	}
	tokens, expr := peekable(scanned, s.pos()), &Expr{}
	err := expr.Parse(tokens)
	if err == nil && !tokens.Peek().EOF() {
		err = unexpectedAfterExpr("the end", tokens.Peek())
	}
	if err != nil {
		explain(report, err, scanned, tokens.Peek(), nil)
		return nil
	}
	return expr
}

func peekable(tokens []lexer.Token, end source.Pos) *lexer.PeekingLexer {
	peeking, _ := lexer.Upgrade(&tokenList{tokens, end}) // a tokenList never fails
	return peeking
}

type parser struct {
	scanner
	class           *class
	depth, elseIfs  int
	lostDeclaration bool
	// stopped is set when the rest of the file cannot be paired into blocks.
	stopped bool
}

// block reads statements up to the brace that closes the one at opening.
func (p *parser) block(where context, opening source.Pos) []Statement {
	var statements []Statement
	for !p.stopped && !p.report.Full() {
		p.skipBlanks(true)
		start := p.pos()
		switch {
		case p.accept(';'):
		case p.accept('}'):
			if where != inFile {
				return statements
			}
			p.report.Errorf(start, "this } closes nothing")
		case p.atEnd() && where == inFile:
			return statements
		case p.atEnd(), where == inTransition && p.atWord("transition"):
			p.report.Errorf(opening, "this { is never closed").Hintf("end the block with }")
			return append(statements, Statement{At: start})
		default:
			statements = append(statements, p.statementWithBlock(where))
		}
	}
	return statements
}

func (p *parser) statementWithBlock(where context) Statement {
	statement := Statement{At: p.pos()}
	tokens, ok := p.statement(false)
	var kind *form
	var clause []lexer.Token
	if len(tokens) > 0 {
		statement.End = endOf(&tokens[len(tokens)-1])
		if clause = tokens[1:]; p.class == structured && isChain(tokens, where) {
			kind, clause = &chainForm, tokens
		} else {
			kind = p.formOf(tokens, where)
		}
	}
	for i := range tokens {
		statement.Size += len(tokens[i].Value)
		statement.HasRange = statement.HasRange || tokens[i].Value == ".."
	}
	if ok && kind != nil && (kind.hasBlock || !p.skipBracedValue(kind, tokens)) {
		statement.Clause = p.clause(kind, clause, statement.End)
	}

	p.skipBlanks(true)
	opening := p.pos()
	switch opens := p.accept('{'); {
	case opens && (kind == nil || kind.hasBlock):
		if ok && len(tokens) == 0 {
			p.report.Errorf(opening, "this { follows no transition or for")
		}
		if statement.Block = p.nested(kind, where, opening); kind != nil && kind.keyword == "if" {
			statement.Else = p.otherwise(kind, where)
		}
	case opens:
		p.report.Errorf(opening, "unexpected `{`").Hintf("the form is: %s", kind.example)
		statement.Clause = nil
		p.nested(nil, where, opening)
	case statement.Clause != nil && kind.hasBlock:
		p.report.Errorf(statement.End, "expected `{`").Hintf("the form is: %s", kind.example)
		statement.Clause, p.stopped = nil, true
	}
	if p.stopped || statement.Clause == nil && (kind == nil || kind.declares) && where != inTransition {
		p.lostDeclaration = true
	}
	return statement
}

// skipBracedValue reports a value written like a set, as in place p = {a, b}, and passes over it.
// Read as a block, it would give more errors about what is inside.
func (p *parser) skipBracedValue(kind *form, before []lexer.Token) bool {
	opening := p.pos()
	if last := valueAt(before, len(before)-1); last != "=" && last != ":" || !p.accept('{') {
		return false
	}
	p.report.Errorf(opening, "braces stand only around a block of lines").Hintf("leave out the { and }; the form is: %s", kind.example)
	for more := true; more; more = p.accept('{') {
		if n := strings.IndexAny(p.text[p.offset:], "{}"); n >= 0 && p.text[p.offset+n] == '}' {
			p.offset += n + 1
		}
		p.abandonLine(p.offset)
	}
	return true
}

func (p *parser) nested(kind *form, outer context, opening source.Pos) []Statement {
	if p.depth == maxBlockDepth {
		p.report.Errorf(opening, "blocks are nested more than %d deep", maxBlockDepth)
		p.stopped = true
		return nil
	}
	inner := inLoop
	switch {
	case kind == nil: // anything may stand in a block whose head was not understood
		inner = inFile | inLoop | inTransition
	case kind.keyword == "occurrence":
		inner = inOccurrence
	case kind.keyword == "transition", outer == inTransition:
		inner = inTransition
	case outer != inFile:
		inner = outer
	}
	p.depth++
	defer func() { p.depth-- }()
	return p.block(inner, opening)
}

// formOf returns nil, and reports why, if no statement starts like these tokens here.
func (p *parser) formOf(tokens []lexer.Token, where context) *form {
	keyword := &tokens[0]
	at := posOf(keyword)
	if keyword.Value == "else" {
		p.report.Errorf(at, "`else` must stand between the } of an if and a { or another if").Hintf("the form is: %s", ifExample)
		return nil
	}
	kind := p.class.form(keyword.Value)
	if kind == nil {
		if other := p.class.other(keyword.Value, func(*form) bool { return true }); other != nil {
			p.report.Errorf(at, "%s is for %s nets, and this is a %s net", describe(keyword), other.name, p.class.name).Hintf("%s", other.howToDeclare)
			return nil
		}
		if hint := statementHint(tokens, where); hint != "" {
			p.report.Errorf(at, "unknown statement %s", describe(keyword)).Hintf("%s", hint)
			return nil
		}
		var keywords []string
		for _, f := range forms {
			if f.allowed&where != 0 && p.class.has(&f) && !slices.Contains(keywords, f.keyword) {
				keywords = append(keywords, f.keyword)
			}
		}
		p.report.Errorf(at, "unknown statement %s", describe(keyword)).
			Hintf("a line here starts with %s", source.List(keywords, "or")).Suggest(keyword.Value, keywords)
		return nil
	}
	switch {
	case kind.allowed&where != 0:
		return kind
	case kind.allowed == inTransition:
		p.report.Errorf(at, "%s belongs inside a transition", describe(keyword))
	case where == inTransition:
		p.report.Errorf(at, "%s cannot stand inside a transition", describe(keyword)).Hintf("is a } missing above?")
		p.lostDeclaration = true
	case where == inOccurrence:
		p.report.Errorf(at, "%s cannot stand inside an occurrence net", describe(keyword)).Hintf("move it after the }")
	default:
		p.report.Errorf(at, "%s cannot stand inside a loop or an if", describe(keyword)).Hintf("move it out of the { }")
	}
	return nil
}

func (p *parser) clause(kind *form, scanned []lexer.Token, end source.Pos) Clause {
	tokens := peekable(scanned, end)
	clause, err := kind.parse(tokens)
	if err == nil {
		return clause
	}
	if other := p.class.other(kind.keyword, func(twin *form) bool {
		_, err := twin.parse(peekable(scanned, end))
		return err == nil
	}); other != nil {
		p.report.Errorf(posOf(tokens.Peek()), "this line is written as in a %s net, and this is a %s net", other.name, p.class.name).
			Hintf("%s; otherwise the form is: %s", other.howToDeclare, kind.example)
		return nil
	}
	explain(p.report, err, scanned, tokens.Peek(), kind)
	return nil
}

// explain reports err in plain words, with an example where participle would quote its grammar.
func explain(report *source.Report, err error, scanned []lexer.Token, stoppedAt *lexer.Token, kind *form) {
	var plain *mistake
	if !errors.As(err, &plain) {
		var unexpected *participle.UnexpectedTokenError
		if errors.As(err, &unexpected) {
			stoppedAt = &unexpected.Unexpected
		}
		plain = &mistake{at: posOf(stoppedAt), message: "unexpected " + describe(stoppedAt)}
		if stoppedAt.EOF() {
			plain.message = "this line ends too early"
		}
	}
	if kind == nil || kind.keyword == "property" || kind.keyword == "expect" {
		plain.hint = cmp.Or(formulaHint(scanned, plain.at), plain.hint)
	}
	if plain.hint == "" && kind != nil {
		plain.hint = "the form is: " + kind.example
	}
	report.Errorf(plain.at, "%s", plain.message).Hintf("%s", plain.hint)
}

// OneLine returns part of a valid statement with one space for each run of blanks and comments.
func OneLine(text string) string {
	s := scanner{report: &source.Report{}, text: text}
	tokens, _ := s.statement(true)
	var line strings.Builder
	for i := range tokens {
		if i > 0 && posOf(&tokens[i]) != endOf(&tokens[i-1]) {
			line.WriteByte(' ')
		}
		line.WriteString(tokens[i].Value)
	}
	return line.String()
}
