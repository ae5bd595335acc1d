package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// Occurrence heads the chains of one occurrence net.
type Occurrence struct {
	Name Name `parser:"@@"`
}

// A Chain is lists of names with arrows between them. Keyword is empty for a chain of the flow.
type Chain struct {
	Keyword string
	Lists   [][]*Expr
}

// A Knowledge line is an event and items, each of which is one name or the two ends of an arc.
type Knowledge struct {
	Keyword string
	Event   *Expr
	Items   [][]*Expr
}

func (*Occurrence) clause() {}
func (*Chain) clause()      {}
func (*Knowledge) clause()  {}

// These lines are read by hand, since a record may have hundreds of thousands.
var (
	chainForm = form{allowed: inFile | inLoop | inOccurrence, declares: true, example: "b1 -> e1 -> b2, b3", parse: chain("", 1, maxTokens)}
	sonForms  = []form{
		{keyword: "occurrence", hasBlock: true, declares: true, example: "occurrence NAME { b1 -> e1 -> b2 }", parse: grammar[Occurrence]()},
		{keyword: "async", example: "async e1 -> f1", parse: chain("async", 2, maxTokens)},
		{keyword: "sync", example: "sync e2, f2", parse: chain("sync", 1, 1)},
		{keyword: "behaviour", example: "behaviour c1, c2 -> version1", parse: chain("behaviour", 2, 2)},
		{keyword: "spatial", example: "spatial part1, part2 -> whole", parse: chain("spatial", 2, 2)},
		{keyword: "temporal", example: "temporal e1, e2 -> action", parse: chain("temporal", 2, 2)},
		{keyword: "retain", example: "retain e: c1, f1, c1 -> f1", parse: knowledge("retain")},
		{keyword: "discard", example: "discard e: c1, c1 -> f1", parse: knowledge("discard")},
		{keyword: "judge", example: "judge verdict: f1", parse: knowledge("judge")},
		{keyword: "correct", example: "correct c1, c2", parse: chain("correct", 1, 1)},
		{keyword: "erroneous", example: "erroneous c3", parse: chain("erroneous", 1, 1)},
	}
)

func init() {
	for _, f := range sonForms {
		f.only, f.allowed = structured, inFile|inLoop
		forms = append(forms, f)
	}
}

// isChain reports whether a statement of a structured occurrence net starts with a node and not with a keyword.
func isChain(tokens []lexer.Token, where context) bool {
	if tokens[0].Type == indexedToken {
		return true
	}
	if len(tokens) == 1 {
		return where == inOccurrence
	}
	return slices.Contains([]string{"->", ",", "["}, tokens[1].Value)
}

// nameLists reads names to the end of the line. The outer symbol separates lists, and the inner one their names.
func nameLists(p *exprParser, outer, inner string) (lists [][]*Expr, err error) {
	// Most lines have three lists of one name, which then share an array.
	const usual = 3
	lists = make([][]*Expr, 0, usual)
	for list := make([]*Expr, 0, usual); ; {
		name, err := p.listedName()
		if err != nil {
			return nil, err
		}
		switch list = append(list, name); {
		case p.tokens.Peek().EOF():
			return append(lists, list), nil
		case p.accept(outer):
			lists, list = append(lists, slices.Clip(list)), list[len(list):]
		case !p.accept(inner):
			return nil, expected("`->` or `,`", p.tokens.Peek())
		}
		p.operands = 0
	}
}

func chain(keyword string, least, most int) func(*lexer.PeekingLexer) (Clause, error) {
	return func(tokens *lexer.PeekingLexer) (Clause, error) {
		lists, err := nameLists(&exprParser{tokens: tokens}, "->", ",")
		switch {
		case err != nil:
		case len(lists) < least || keyword == "sync" && len(lists[0]) < 2 && len(lists) == 1 && !lists[0][0].HasRange():
			err = &mistake{at: posOf(tokens.Peek()), message: "this line ends too early"}
		case len(lists) > most:
			err = &mistake{at: lists[most][0].At, message: "this line has an arrow too many"}
		}
		return &Chain{keyword, lists}, err
	}
}

func knowledge(keyword string) func(*lexer.PeekingLexer) (Clause, error) {
	return func(tokens *lexer.PeekingLexer) (_ Clause, err error) {
		p, line := &exprParser{tokens: tokens}, &Knowledge{Keyword: keyword}
		if line.Event, err = p.listedName(); err == nil && !p.accept(":") {
			err = expected("`:`", tokens.Peek())
		}
		if err == nil {
			line.Items, err = nameLists(p, ",", "->")
		}
		for _, item := range line.Items {
			if len(item) > 2 || len(item) > 1 && keyword == "judge" {
				err = &mistake{at: item[len(item)-1].At, message: "this item has an arrow too many"}
			}
		}
		return line, err
	}
}
