package syntax

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

const (
	identToken lexer.TokenType = iota + 1
	quotedToken
	numberToken
	symbolToken
	// A fractionToken is a number with a point, an exponent or the imaginary unit.
	fractionToken
	// An indexedToken is an identifier with numbers as indices, spelled as the net will spell it: p[3][14].
	indexedToken
)

// maxTokens keeps the lists in one statement below participle's limit on repeats.
const maxTokens = 1_000_000

// tokenTypes names the token types for the grammar. Tokens come from the scanner, a statement at a time.
type tokenTypes struct{}

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": identToken}
}

func (tokenTypes) Lex(string, io.Reader) (lexer.Lexer, error) { return &tokenList{}, nil }

// A tokenList plays scanned tokens back, then ends at end.
type tokenList struct {
	tokens []lexer.Token
	end    source.Pos
}

func (l *tokenList) Next() (lexer.Token, error) {
	if len(l.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: int(l.end)}), nil
	}
	token := l.tokens[0]
	l.tokens = l.tokens[1:]
	return token, nil
}

// A playback hands one statement after another to participle, in the same memory.
type playback struct {
	peeking *lexer.PeekingLexer
	// slots are the tokens inside peeking.
	slots []lexer.Token
}

// of is peekable, but its result is valid only until the next call.
func (b *playback) of(tokens []lexer.Token, end source.Pos) *lexer.PeekingLexer {
	if len(tokens) >= len(b.slots) {
		b.peeking = peekable(tokens, end)
		b.slots = b.peeking.Range(0, lexer.RawCursor(len(tokens)+1))
	}
	b.slots[copy(b.slots, tokens)] = lexer.EOFToken(lexer.Position{Offset: int(end)})
	b.peeking.LoadCheckpoint(lexer.Checkpoint{})
	return b.peeking
}

func posOf(token *lexer.Token) source.Pos { return source.Pos(token.Pos.Offset) }

func endOf(token *lexer.Token) source.Pos { return posOf(token) + source.Pos(len(token.Value)) }

// A scanner cuts text into statements, and those into tokens.
type scanner struct {
	report *source.Report
	text   string
	// start is the position of the text in its model.
	start  source.Pos
	offset int
	buffer []lexer.Token
	// joinsIndices asks for indexed tokens outside brackets.
	joinsIndices bool
}

func (s *scanner) pos() source.Pos { return s.start + source.Pos(s.offset) }

// skipBlanks moves past white space and comments, and past line breaks if asked to.
func (s *scanner) skipBlanks(lineBreaks bool) {
	for s.offset < len(s.text) {
		switch c := s.text[s.offset]; {
		case c == ' ', c == '\n' && lineBreaks:
			s.offset++
		case c == '#', c == '/' && strings.HasPrefix(s.text[s.offset:], "//"):
			s.offset = source.LineEnd(s.text, s.offset)
		case c == '\n', ' ' < c && c < utf8.RuneSelf:
			return
		default:
			r, size := utf8.DecodeRuneInString(s.text[s.offset:])
			if !source.IsBlank(r) {
				return
			}
			s.offset += size
		}
	}
}

func (s *scanner) atEnd() bool { return s.offset == len(s.text) }

func (s *scanner) accept(symbol byte) bool {
	if s.atEnd() || s.text[s.offset] != symbol {
		return false
	}
	s.offset++
	return true
}

// statement scans up to a line break, semicolon or brace, which it leaves. The
// tokens are valid until the next call. If ok is false an error was reported.
func (s *scanner) statement(multiline bool) (tokens []lexer.Token, ok bool) {
	tokens = s.buffer[:0]
	defer func() { s.buffer = tokens }()
	depth, outermost, afterComma := 0, 0, false
	for {
		s.report.Poll()
		s.skipBlanks(multiline || depth > 0 || afterComma)
		if s.atEnd() || endsStatement(s.text[s.offset]) {
			break
		}
		token, ok := s.token(depth > 0)
		if ok && len(tokens) == maxTokens {
			s.report.Errorf(posOf(&token), "this statement has more than %d words and symbols", maxTokens).Hintf("split it: lines about one place or arc add up")
			ok = false
		}
		if !ok {
			s.abandonLine(s.offset)
			return tokens, false
		}
		tokens = append(tokens, token)
		afterComma = token.Value == ","
		switch token.Value {
		case "(", "[":
			if depth == 0 {
				outermost = s.offset - 1
			}
			if depth++; depth > maxNesting {
				s.report.Errorf(posOf(&token), "brackets are nested more than %d deep", maxNesting)
				s.abandonLine(s.offset)
				return tokens, false
			}
		case ")", "]":
			depth = max(0, depth-1)
		}
	}
	if depth > 0 {
		s.report.Errorf(s.start+source.Pos(outermost), "this %c is never closed", s.text[outermost])
		s.offset = min(s.offset, source.LineEnd(s.text, outermost))
	}
	return tokens, depth == 0
}

// abandonLine skips the rest of a damaged statement, but no brace, so that blocks stay paired.
func (s *scanner) abandonLine(from int) {
	s.offset = len(s.text)
	if n := strings.IndexAny(s.text[from:], "\n;{}#"); n >= 0 {
		s.offset = from + n
	}
}

func endsStatement(c byte) bool { return c == '\n' || c == ';' || c == '{' || c == '}' }

func (s *scanner) token(inBrackets bool) (lexer.Token, bool) {
	rest := s.text[s.offset:]
	kind := symbolToken
	var length int
	switch first := rest[0]; {
	case first == '"':
		if kind, length = quotedToken, QuotedLength(rest); length == 0 {
			s.report.Errorf(s.pos(), "this quoted name is never closed").Hintf(`end it with " on the same line`)
			return lexer.Token{}, false
		}
	case isDigit(first):
		if kind, length = numberToken, NumberLength(rest); length > digitsLength(rest) {
			kind = fractionToken
		}
		if source.IdentifierLength(rest[length:]) > 0 {
			s.report.Errorf(s.pos(), "this is neither a number nor a name").Hintf("write numbers like 12, 1.5e-3 or 2i, and quote a name that starts with a digit")
			return lexer.Token{}, false
		}
	case first == '~' && inBrackets:
		length = 1
	default:
		if length = SymbolLength(rest); length > 0 {
			break
		}
		if kind, length = identToken, source.IdentifierLength(rest); length > 0 && s.joinsIndices && !inBrackets {
			if more := indicesLength(rest[length:]); more > 0 {
				kind, length = indexedToken, length+more
			}
		}
	}
	if length == 0 {
		r, _ := utf8.DecodeRuneInString(rest)
		s.report.Errorf(s.pos(), "unexpected character %q", r).Hintf("%s", characterHint(r))
		return lexer.Token{}, false
	}
	token := lexer.Token{Type: kind, Value: rest[:length], Pos: lexer.Position{Offset: int(s.pos())}}
	s.offset += length
	return token, true
}

func characterHint(r rune) string {
	switch r {
	case '\x1b':
		return "remove the colour codes that a terminal left in the text"
	case '&', '∧':
		return "write and"
	case '|', '∨':
		return "write or"
	case '~', '¬':
		return "write ! on an arc, and not in a formula"
	case '\'', '`', '“', '”', '‘', '’', '„':
		return `quote names with plain double quotes: "like this"`
	case '–', '—', '−', '‐', '‑':
		return "write a plain hyphen: -"
	}
	return "a name with such a character must stand in double quotes"
}
