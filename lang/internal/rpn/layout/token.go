package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

type kind uint8

const (
	name kind = iota
	number
	symbol
	comment
)

type token struct {
	text string
	kind kind
	// starts is set on the first token of a statement, and on a closing brace.
	starts bool
	// spaced is set after any white space, and breaks counts the line breaks in it.
	spaced bool
	breaks int32
}

func (t *token) is(texts ...string) bool {
	for _, text := range texts {
		// The first bytes settle most comparisons without a call.
		if len(text) == len(t.text) && text[0] == t.text[0] && (len(text) == 1 || text == t.text) {
			return true
		}
	}
	return false
}

// A scanner cuts any text into tokens. It leaves out semicolons, which only end statements.
type scanner struct {
	// text is what has not been cut yet.
	text string
	// tokens are those of about one statement, of which the first few are taken.
	tokens []token
	taken  int
}

// next returns the next token, or one without text at the end.
func (s *scanner) next() token {
	if s.taken == len(s.tokens) {
		s.tokens, s.text = scan(s.tokens[:0], s.text)
		if s.taken = 0; len(s.tokens) == 0 {
			return token{}
		}
	}
	s.taken++
	return s.tokens[s.taken-1]
}

// scan cuts tokens up to the start of a statement that cannot change those before it.
func scan(tokens []token, text string) (_ []token, rest string) {
	depth, ended, lastCode := 0, true, -1
	for text != "" {
		length, breaks, semicolon := gapAt(text)
		if length == len(text) {
			break
		}
		ended = ended || semicolon || breaks > 0 && depth == 0 && tokens[lastCode].text != ","
		kind, size := classify(text[length:])
		word := text[length : length+size]
		if ended && lastCode >= 0 && depth == 0 && kind == name && word != "else" && word != "if" {
			rest = text
			break
		}
		text = text[length+size:]
		switch word {
		case "{": // It joins its head, even across comments.
			lastCode++
			tokens, ended = slices.Insert(tokens, lastCode, token{kind: symbol, text: "{"}), true
			continue
		case "(", "[":
			depth++
		case ")", "]":
			depth = max(0, depth-1)
		}
		tokens = append(tokens, token{})
		t := &tokens[len(tokens)-1]
		t.text, t.kind, t.spaced, t.breaks = word, kind, length > 0, breaks
		if kind == comment {
			t.text = strings.TrimRightFunc(word, source.IsBlank)
		} else {
			t.starts, ended, lastCode = ended || word == "}", word == "}", len(tokens)-1
		}
	}
	joinElse(tokens)
	return tokens, rest
}

// gapAt measures the white space and semicolons that text starts with.
func gapAt(text string) (length int, breaks int32, semicolon bool) {
	for i, r := range text {
		switch {
		case r == ' ':
		case r == '\n':
			breaks++
		case r == ';':
			semicolon = true
		case ' ' < r && r < utf8.RuneSelf, !source.IsBlank(r):
			return i, breaks, semicolon
		}
	}
	return len(text), breaks, semicolon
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
	switch first := text[0]; {
	case first == '[', first == ']':
		return symbol, 1
	case first == '#', first == '/' && strings.HasPrefix(text, "//"):
		return comment, source.LineEnd(text, 0)
	case '0' <= first && first <= '9':
		length := syntax.NumberLength(text)
		return number, length + source.IdentifierLength(text[length:])
	}
	if length := max(source.IdentifierLength(text), syntax.QuotedLength(text)); length > 0 {
		return name, length
	}
	_, size := utf8.DecodeRuneInString(text)
	return symbol, max(size, syntax.SymbolLength(text))
}

// Same reports whether two texts have the same tokens and comments, in the same statements.
func Same(a, b string) bool {
	first, second := scanner{text: a}, scanner{text: b}
	for {
		x, y := first.next(), second.next()
		if same := x.text == y.text && x.starts == y.starts; !same || x.text == "" {
			return same
		}
	}
}
