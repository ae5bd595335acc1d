// Package layout gives .rpn text its canonical spacing. It sees tokens, not the
// grammar, so a new kind of statement needs no change here.
package layout

import (
	"strings"

	"github.com/rpncheck/rpncheck/internal/syntax"
)

const (
	indent       = "  "
	continuation = "    "
)

type printer struct {
	out    strings.Builder
	blocks int
	// bonds is set if a hyphen in a place or on an arc is a bond.
	bonds bool
	// statement holds the tokens of the current statement so far, and brackets those still open.
	statement []token
	brackets  []string
	// glued is set if the last token was an operator that its operand must touch.
	glued bool
	// opened is set while the line is the head of a block.
	opened bool
}

// Canonical lays text out.
func Canonical(text string) string {
	p, tokens := printer{bonds: syntax.HasBonds(text)}, scanner{text: text}
	p.out.Grow(len(text))
	for t := tokens.next(); t.text != ""; {
		next := tokens.next()
		p.print(&t, &next)
		t = next
	}
	if p.out.Len() > 0 {
		p.out.WriteByte('\n')
	}
	return p.out.String()
}

func (p *printer) print(t, next *token) {
	if t.starts {
		p.statement, p.brackets, p.glued = p.statement[:0], p.brackets[:0], false
	}
	if t.is("}") {
		p.blocks = max(0, p.blocks-1)
	}
	switch {
	case p.out.Len() == 0:
	case t.starts || t.breaks > 0:
		p.newLine(t)
		p.glued, p.opened = false, false
	case t.kind == comment:
		p.out.WriteString("  ")
	default:
		p.out.WriteString(p.gap(t, next))
	}
	p.out.WriteString(t.text)
	if t.kind == comment {
		return
	}
	p.statement = append(p.statement, *t)
	switch t.text {
	case "{":
		p.blocks++
		p.opened = true
	case "(", "[":
		p.brackets = append(p.brackets, t.text)
	case ")", "]":
		p.brackets = p.brackets[:max(0, len(p.brackets)-1)]
	}
}

func (p *printer) newLine(t *token) {
	p.out.WriteByte('\n')
	if t.breaks > 1 && !p.opened && !t.is("}") {
		p.out.WriteByte('\n')
	}
	p.out.WriteString(strings.Repeat(indent, p.blocks))
	unfinished := len(p.brackets) > 0 || len(p.statement) > 0 && p.statement[len(p.statement)-1].is(",")
	if closes := t.is(")", "]") && len(p.brackets) == 1; unfinished && !closes {
		p.out.WriteString(continuation)
	}
}
