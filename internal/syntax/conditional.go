package syntax

import "github.com/rpncheck/rpncheck/internal/source"

// maxElseIfs bounds the recursion through a chain of branches, which the depth of blocks does not.
const maxElseIfs = 1000

const ifExample = "if N > 2 { ... } else if N == 2 { ... } else { ... }"

// If keeps the Block of its statement if a condition on constants is true, and otherwise the Else.
type If struct {
	Condition *Expr `parser:"@@"`
}

func (*If) clause() {}

// otherwise reads the else part that may follow the block of an if.
func (p *parser) otherwise(kind *form, where context) []Statement {
	start := p.offset
	if p.skipBlanks(true); p.atWord("else") && !p.stopped {
		p.offset += len("else")
		p.skipBlanks(true)
		switch next := p.pos(); {
		case p.accept('{'):
			return p.nested(kind, where, next)
		case p.atWord("if") && p.elseIfs == maxElseIfs:
			p.report.Errorf(next, "more than %d branches follow each other", maxElseIfs).Hintf("write separate if statements")
			p.stopped = true
			return nil
		case p.atWord("if"):
			p.elseIfs++
			defer func() { p.elseIfs-- }()
			return []Statement{p.statementWithBlock(where)}
		}
	}
	p.offset = start // A node of an occurrence net may be called else.
	return nil
}

func (p *parser) atWord(word string) bool {
	rest := p.text[p.offset:]
	return rest[:source.IdentifierLength(rest)] == word
}
