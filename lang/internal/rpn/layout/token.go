package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
)

type kind int

const (
	name kind = iota
	number
	symbol
	comment
)

type token struct {
	kind kind
	text string
	// spaced is set after any white space, and breaks counts the line breaks in it.
	spaced bool
	breaks int
	// starts is set on the first token of a statement, and on a closing brace.
	starts bool
}

func (t token) is(texts ...string) bool { return slices.Contains(texts, t.text) }

var (
	numeral    = source.Pattern(`^\d+(\.\d+)?([eE][+-]?\d+)?`)
	quoted     = source.Pattern(`^"(\\.|[^"\\\n])*"`)
	longSymbol = source.Pattern(`^(\.\.|<->|->|[=!<>]=)`)
)

// scan cuts any text into tokens. It leaves out semicolons, which only end statements.
func scan(text string) []token {
	var tokens []token
	var next token
	depth, ended, lastCode := 0, true, -1
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if source.IsBlank(r) || r == ';' {
			if r == '\n' {
				next.breaks++
			}
			ended = ended || r == ';' || r == '\n' && depth == 0 && tokens[lastCode].text != ","
			next.spaced, text = true, text[size:]
			continue
		}
		next.kind, size = classify(text)
		next.text, text = strings.TrimRightFunc(text[:size], source.IsBlank), text[size:]
		switch {
		case next.kind == comment:
			tokens = append(tokens, next)
		case next.is("{"): // It joins its head, even across comments.
			lastCode++
			tokens = slices.Insert(tokens, lastCode, token{kind: symbol, text: "{"})
			ended = true
		default:
			next.starts, ended = ended || next.is("}"), next.is("}")
			lastCode = len(tokens)
			tokens = append(tokens, next)
			if next.is("(", "[") {
				depth++
			} else if next.is(")", "]") {
				depth = max(0, depth-1)
			}
		}
		next = token{}
	}
	joinElse(tokens)
	return tokens
}

// joinElse puts each else on the line of the brace before it.
func joinElse(tokens []token) {
	for i := 1; i+1 < len(tokens); i++ {
		if tokens[i-1].is("}") && tokens[i].is("else") && tokens[i+1].is("{", "if") {
			tokens[i].starts, tokens[i].breaks = false, 0
			tokens[i+1].starts, tokens[i+1].breaks = false, 0
		}
	}
}

// classify returns the kind and length of the token that text starts with.
func classify(text string) (kind, int) {
	if text[0] == '#' || strings.HasPrefix(text, "//") {
		return comment, source.LineEnd(text, 0)
	}
	if length := source.IdentifierLength(text); length > 0 {
		return name, length
	}
	if length := len(quoted().FindString(text)); length > 0 {
		return name, length
	}
	if length := len(numeral().FindString(text)); length > 0 {
		return number, length + source.IdentifierLength(text[length:])
	}
	_, size := utf8.DecodeRuneInString(text)
	return symbol, max(size, len(longSymbol().FindString(text)))
}

// Same reports whether two texts have the same tokens and comments, in the same statements.
func Same(a, b string) bool {
	return slices.EqualFunc(scan(a), scan(b), func(x, y token) bool { return x.text == y.text && x.starts == y.starts })
}
