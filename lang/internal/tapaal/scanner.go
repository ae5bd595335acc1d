package tapaal

import (
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

var token = source.Pattern(`^(?:(?:is-fireable|tokens-count|#tokens)\b|[\pL_][\pL\pM\pN_]*|\d+|"(?:\\.|[^"\\\n])*"|&&|\|\||[<>=!]=|<>|\[\]|(?s:.))`)

const maxNesting = 400

// A scanner yields the words of a query, and nothing once it has failed. A copy looks ahead.
type scanner struct {
	report *source.Report
	text   string
	locate func(offset int) source.Pos
	// word is the next one, and starts at offset. It is empty at the end.
	word   string
	offset int
	depth  int
	failed bool
}

// take passes over the word and returns where it stood.
func (s *scanner) take() source.Pos {
	s.report.Poll()
	at := s.locate(s.offset)
	if !s.failed {
		s.offset = len(s.text) - len(strings.TrimLeftFunc(s.text[s.offset+len(s.word):], source.IsBlank))
		s.word = token().FindString(s.text[s.offset:])
	}
	return at
}

func (s *scanner) second() string {
	ahead := *s
	ahead.take()
	return ahead.word
}

func (s *scanner) fail(message, hint string) {
	if !s.failed {
		s.report.Errorf(s.locate(s.offset), "%s", message).Hintf("%s", hint)
	}
	s.failed, s.word = true, ""
}

func (s *scanner) failExpecting(what, hint string) {
	found := "the end of the query"
	if s.word != "" {
		found = "`" + source.Clip(s.word, 40) + "`"
	}
	s.fail("expected "+what+", found "+found, hint)
}

// descend returns the function that undoes it.
func (s *scanner) descend() func() {
	if s.depth++; s.depth > maxNesting {
		s.fail("this query is nested more than "+strconv.Itoa(maxNesting)+" deep", "split it")
	}
	return func() { s.depth-- }
}

func isQuoted(word string) bool { return len(word) > 1 && word[0] == '"' }

func isName(word string) bool { return isQuoted(word) || source.IdentifierLength(word) > 0 }
