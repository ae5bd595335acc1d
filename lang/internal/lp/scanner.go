package lp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	word
	number
	quoted
	symbol
)

type token struct {
	kind tokenKind
	text string
	at   source.Pos
}

func (t token) end() source.Pos { return t.at + source.Pos(len(t.text)) }

func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	return "`" + source.Clip(t.text, 40) + "`"
}

type scanner struct {
	report *source.Report
	text   string
	offset int
	// next is the token after last, which is the latest one taken.
	last, next token
}

func (s *scanner) take() token {
	s.last, s.next = s.next, s.scan()
	return s.last
}

func (s *scanner) accept(text string) bool {
	if s.next.text != text {
		return false
	}
	s.take()
	return true
}

func (s *scanner) scan() token {
	s.report.Poll()
	s.skipBlanks()
	rest := s.text[s.offset:]
	if rest == "" {
		return token{kind: endOfFile, at: s.next.end()}
	}
	kind := symbol
	_, length := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, ".."), strings.HasPrefix(rest, ":-"):
		length = 2
	case rest[0] == '"':
		kind, length = s.scanString(rest)
	case '0' <= rest[0] && rest[0] <= '9':
		kind, length = number, len(rest)-len(strings.TrimLeft(rest, "0123456789"))
	case rest[0] == '#':
		length += source.IdentifierLength(rest[1:])
	case wordLength(rest) > 0:
		kind, length = word, wordLength(rest)
	}
	scanned := token{kind, rest[:length], source.Pos(s.offset)}
	s.offset += length
	if scanned.text == `"` {
		s.report.Errorf(scanned.at, "this quoted name is never closed")
		s.offset = source.LineEnd(s.text, s.offset)
	}
	return scanned
}

// wordLength measures an identifier, which may have primes anywhere.
func wordLength(text string) int {
	if source.IdentifierLength(strings.TrimLeft(text[:min(len(text), mostLeadingPrimes)], "'")) == 0 {
		return 0
	}
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool {
		return r == '_' || r == '\'' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
	}))
}

// mostLeadingPrimes keeps a long row of primes from being scanned again for each of them.
const mostLeadingPrimes = 64

// scanString measures the string that text starts with. An unclosed one is just the symbol of its quote.
func (s *scanner) scanString(text string) (kind tokenKind, length int) {
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch {
		case text[i] == '"':
			return quoted, i + 1
		case text[i] != '\\':
		case i+1 < len(text) && strings.IndexByte(`"\n`, text[i+1]) >= 0:
			i++
		default:
			// Earlier releases wrote the escapes of Go.
			note := s.report.Errorf
			if _, _, _, err := strconv.UnquoteChar(text[i:], '"'); err == nil {
				note = s.report.Warnf
			}
			note(source.Pos(s.offset+i), "clingo has no such escape, and would refuse this file").Hintf(`its escapes are \", \\ and \n; write any other character as it is`)
		}
	}
	return symbol, 1
}

var escapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", `\n`)

// Quote writes text as a string of clingo.
func Quote(text string) string { return `"` + escapes.Replace(text) + `"` }

func (s *scanner) skipBlanks() {
	for s.offset < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.offset:])
		switch {
		case strings.HasPrefix(s.text[s.offset:], "%*"):
			s.skipBlockComment()
		case r == '%', strings.HasPrefix(s.text[s.offset:], "#!"):
			s.offset = source.LineEnd(s.text, s.offset)
		case source.IsBlank(r):
			s.offset += size
		default:
			return
		}
	}
}

// skipBlockComment follows clingo: block comments nest, and inside them too a lone % hides the rest of its line.
func (s *scanner) skipBlockComment() {
	start := source.Pos(s.offset)
	for depth := 0; s.offset < len(s.text); s.offset++ {
		switch rest := s.text[s.offset:]; {
		case strings.HasPrefix(rest, "%*"):
			depth++
			s.offset++
		case strings.HasPrefix(rest, "*%"):
			s.offset++
			if depth--; depth == 0 {
				s.offset++
				return
			}
		case rest[0] == '%':
			s.offset = source.LineEnd(s.text, s.offset) - 1
		}
	}
	s.report.Errorf(start, "this block comment is never closed").Hintf("end it with *%%, on a line where no %% comes before that")
}
