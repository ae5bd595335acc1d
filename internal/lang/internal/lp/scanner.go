package lp

import (
	"strings"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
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
		for i := 1; i < len(rest) && rest[i] != '\n' && kind != quoted; i++ {
			switch rest[i] {
			case '\\':
				i++
			case '"':
				kind, length = quoted, i+1
			}
		}
	case '0' <= rest[0] && rest[0] <= '9':
		kind, length = number, len(rest)-len(strings.TrimLeft(rest, "0123456789"))
	case rest[0] == '#':
		length += source.IdentifierLength(rest[1:])
	case source.IdentifierLength(rest) > 0:
		kind, length = word, len(rest)-len(strings.TrimLeft(rest[source.IdentifierLength(rest):], "'"))
	}
	scanned := token{kind, rest[:length], source.Pos(s.offset)}
	s.offset += length
	if scanned.text == `"` {
		s.report.Errorf(scanned.at, "this quoted name is never closed")
		s.offset = source.LineEnd(s.text, s.offset)
	}
	return scanned
}

func (s *scanner) skipBlanks() {
	for s.offset < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.offset:])
		switch {
		case strings.HasPrefix(s.text[s.offset:], "%*"):
			s.skipBlockComment()
		case r == '%':
			s.offset = source.LineEnd(s.text, s.offset)
		case source.IsBlank(r):
			s.offset += size
		default:
			return
		}
	}
}

// skipBlockComment lets block comments nest, as clingo does.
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
		}
	}
	s.report.Errorf(start, "this block comment is never closed").Hintf("end it with *%%")
}
