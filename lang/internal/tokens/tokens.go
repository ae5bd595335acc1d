// Package tokens cuts the small text formats of other tools into words. A stream ends at its first
// syntax error, so a parser needs no recovery: all its loops stop at the empty word.
package tokens

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
)

// Unclosed is the length of a comment or a word that lacks its end.
const Unclosed = -1

// A Lexicon measures what a text starts with.
type Lexicon struct {
	// Comment returns 0 if there is none.
	Comment func(rest string) int
	// Word may return 0 for a word of one character.
	Word func(rest string) int
}

// A Stream stands at one word of a text.
type Stream struct {
	Report *source.Report
	// Word is empty at the end of the text, and after an error.
	Word string
	At   source.Pos
	// End is where the word before this one ends.
	End source.Pos

	lexicon Lexicon
	text    string
	stopped bool
}

// New starts at the first word of the file of report.
func New(report *source.Report, lexicon Lexicon) Stream {
	s := Stream{Report: report, lexicon: lexicon, text: report.File.Text}
	s.Take()
	return s
}

// Head returns the first n words of a text, with empty ones for those that it lacks.
func Head(text string, lexicon Lexicon, n int) []string {
	s := New(&source.Report{File: &source.File{Text: text}}, lexicon)
	words := make([]string, n)
	for i := range words {
		words[i] = s.Take()
	}
	return words
}

// Take returns the word, and moves to the next.
func (s *Stream) Take() string {
	if s.stopped {
		return ""
	}
	taken := s.Word
	s.End = s.At + source.Pos(len(taken))
	for rest := s.text[s.End:]; ; {
		s.Report.Poll()
		rest = strings.TrimLeftFunc(rest, source.IsBlank)
		if s.At, s.Word = source.Pos(len(s.text)-len(rest)), ""; rest == "" {
			return taken
		}
		length := s.lexicon.Comment(rest)
		if length > 0 {
			rest = rest[length:]
			continue
		}
		if length == 0 {
			length = s.lexicon.Word(rest)
		}
		if length == Unclosed {
			s.Stop(s.At, "what opens here is never closed", "close the comment, name or text")
			return taken
		}
		_, first := utf8.DecodeRuneInString(rest)
		s.Word = rest[:max(length, first)]
		return taken
	}
}

// Peek returns the word after this one.
func (s *Stream) Peek() string {
	ahead := *s
	ahead.Take()
	return ahead.Word
}

// Accept takes the word if it is the given one.
func (s *Stream) Accept(word string) bool {
	if s.Word != word {
		return false
	}
	s.Take()
	return true
}

// Expect takes the word, which must be the given one.
func (s *Stream) Expect(word, hint string) {
	if !s.Accept(word) {
		s.Expected("`"+word+"`", hint)
	}
}

// Expected stops at a word that is not what the grammar needs.
func (s *Stream) Expected(what, hint string) {
	if s.Word == "" {
		s.Stop(s.End, "expected "+what+", found the end of the file", hint)
		return
	}
	s.Stop(s.At, "expected "+what+", found "+strconv.Quote(source.Clip(s.Word, 40)), hint)
}

// Stop records an error and ends the stream, unless an error has ended it already.
func (s *Stream) Stop(at source.Pos, message, hint string) {
	if !s.stopped {
		s.Report.Errorf(at, "%s", message).Hintf("%s", hint)
	}
	s.stopped, s.Word = true, ""
}

// Number takes a whole number. It may end in one of the units, which stand for 1000, 1000000 and so on.
func (s *Stream) Number(units, hint string) int64 {
	digits, scale := s.Word, int64(1)
	for i := range len(units) {
		if before, ok := strings.CutSuffix(s.Word, units[i:i+1]); ok {
			digits, scale = before, int64(math.Pow10(3*(i+1)))
		}
	}
	if !IsNumber(digits) {
		s.Expected("a whole number", hint)
		return 0
	}
	value, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || value > math.MaxInt64/scale {
		s.Stop(s.At, "this number is more than 2^63-1", "use a smaller one")
		return 0
	}
	s.Take()
	return value * scale
}

// IsNumber reports whether a word is all digits.
func IsNumber(word string) bool {
	return word != "" && strings.TrimLeft(word, "0123456789") == ""
}

// Between returns the length of what rest starts with if that is enclosed by the two marks, and else 0.
func Between(rest, opening, closing string) int {
	if !strings.HasPrefix(rest, opening) {
		return 0
	}
	inner := strings.Index(rest[len(opening):], closing)
	if inner < 0 {
		return Unclosed
	}
	return len(opening) + inner + len(closing)
}

// Span returns the length of the longest start of text whose characters all fit.
func Span(text string, fits func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, fits))
}

// OneLine joins the lines of a label or a title.
func OneLine(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\n", " "), "\t", " ")
}
