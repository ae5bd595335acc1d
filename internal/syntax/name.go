package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A Name is an identifier or a quoted name, with its indices.
type Name struct{ *Expr }

// Parse implements participle.Parseable.
func (n *Name) Parse(tokens *lexer.PeekingLexer) (err error) {
	parser := exprParser{tokens: tokens}
	n.Expr, err = parser.name()
	return err
}

// A Word is a name without indices that may hold hyphens, like out-of-causal.
type Word struct {
	At   source.Pos
	Text string
}

// Parse implements participle.Parseable.
func (w *Word) Parse(tokens *lexer.PeekingLexer) (err error) {
	last := tokens.Peek()
	if last.Type != identToken && last.Type != quotedToken {
		return expected("a name", last)
	}
	tokens.Next()
	w.At = posOf(last)
	if last.Type == quotedToken {
		w.Text, err = unquote(last)
		return err
	}
	parts := []string{last.Value}
	for next := tokens.Peek(); posOf(next) == endOf(last); next = tokens.Peek() {
		if next.Value != "-" && next.Type != identToken && next.Type != numberToken {
			break
		}
		last = tokens.Next()
		parts = append(parts, last.Value)
	}
	w.Text = strings.Join(parts, "")
	return nil
}

// A Mark is the position of the next token. It consumes nothing.
type Mark struct{ At source.Pos }

// Parse implements participle.Parseable.
func (m *Mark) Parse(tokens *lexer.PeekingLexer) error {
	m.At = posOf(tokens.Peek())
	return nil
}

func unquote(token *lexer.Token) (string, error) {
	text, err := strconv.Unquote(token.Value)
	switch {
	case err != nil:
		return "", &mistake{posOf(token), "this quoted name has an unknown escape", `write \\ for a backslash and \" for a quote`}
	case text == "":
		return "", &mistake{at: posOf(token), message: "a name cannot be empty"}
	}
	if err := source.CheckName(text); err != nil {
		return "", &mistake{posOf(token), err.Error(), source.NameHint}
	}
	return text, nil
}

// index reads one index of a name. A range is the operator "..", with its two bounds.
func (p *exprParser) index(name *Expr) error {
	index, err := p.expression(equivalence)
	if err != nil {
		return err
	}
	if dots := p.tokens.Peek(); p.accept("..") {
		from := index
		index = &Expr{Kind: Operator, At: posOf(dots), Text: ".."}
		if err = index.adopt(from); err == nil {
			err = p.argument(index)
		}
		if err != nil {
			return err
		}
	}
	return name.adopt(index)
}

// IsRange reports whether e is an index of the form 1..N.
func (e *Expr) IsRange() bool { return e.Kind == Operator && e.Text == ".." }

// HasRange reports whether a name has a range among its indices.
func (e *Expr) HasRange() bool { return slices.ContainsFunc(e.Args, (*Expr).IsRange) }
