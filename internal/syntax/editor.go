package syntax

import (
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A Lexeme is a token for an editor, with its byte offsets in the text.
type Lexeme struct {
	Kind    LexemeKind
	At, End int
}

// A LexemeKind tells names from the rest.
type LexemeKind uint8

// The kinds of lexeme. Line breaks, semicolons and braces are symbols.
const (
	SymbolLexeme LexemeKind = iota
	WordLexeme
	QuotedLexeme
	NumberLexeme
)

// Lexemes scans text that may be half written. It passes over whatever starts no token.
func Lexemes(text string) iter.Seq[Lexeme] {
	return func(yield func(Lexeme) bool) {
		s := scanner{report: &source.Report{}, text: text}
		for s.skipBlanks(false); !s.atEnd(); s.skipBlanks(false) {
			lexeme := Lexeme{At: s.offset}
			if endsStatement(text[s.offset]) {
				s.offset++
			} else if token, ok := s.token(true); !ok {
				_, size := utf8.DecodeRuneInString(text[s.offset:])
				s.offset += max(size, digitsLength(text[s.offset:]))
				continue
			} else {
				switch token.Type {
				case identToken:
					lexeme.Kind = WordLexeme
				case quotedToken:
					lexeme.Kind = QuotedLexeme
				case numberToken, fractionToken:
					lexeme.Kind = NumberLexeme
				}
			}
			if lexeme.End = s.offset; !yield(lexeme) {
				return
			}
		}
	}
}

// A Keyword starts a statement.
type Keyword struct{ Word, Example string }

// Keywords lists the statements of the class that a net line calls classWord. They are those that may stand
// inside blocks with the given keywords, outermost first.
func Keywords(classWord string, blocks []string) (keywords []Keyword) {
	class, where := reversing, inFile
	for _, c := range classes {
		if c.word == classWord {
			class = c
		}
	}
	for _, block := range blocks {
		switch {
		case block == "transition":
			where = inTransition
		case block == "occurrence":
			where = inOccurrence
		case where == inFile:
			where = inLoop
		}
	}
	for i := range forms {
		if f := &forms[i]; f.allowed&where != 0 && class.form(f.keyword) == f {
			keywords = append(keywords, Keyword{f.keyword, f.example})
		}
	}
	return keywords
}

// IsKeyword reports whether word starts a statement in some class of net.
func IsKeyword(word string) bool {
	return slices.ContainsFunc(forms, func(f form) bool { return f.keyword == word })
}
