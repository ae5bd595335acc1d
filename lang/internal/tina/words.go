// Package tina reads and writes the textual .net format of the TINA toolbox, without its time.
package tina

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/tokens"
)

var keywords = []string{"net", "tr", "pl", "lb", "nt", "pr"}

var lexicon = tokens.Lexicon{Comment: commentLength, Word: wordLength}

func commentLength(rest string) int {
	if rest[0] != '#' {
		return 0
	}
	return source.LineEnd(rest, 0)
}

func inName(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\'' }

func wordLength(rest string) int {
	switch {
	case rest[0] == '{':
		return bracedLength(rest)
	case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "?-"), strings.HasPrefix(rest, "!-"):
		return 2
	}
	// Other tools write dots and hyphens inside names without the braces that TINA asks for.
	length := tokens.Span(rest, inName)
	for length > 0 && length < len(rest) && (rest[length] == '.' || rest[length] == '-') {
		more := tokens.Span(rest[length+1:], inName)
		if more == 0 {
			break
		}
		length += 1 + more
	}
	return length
}

// bracedLength takes an opening brace with no backslash as a sign that the name before it was not closed.
func bracedLength(rest string) int {
	for i := 1; i < len(rest) && rest[i] != '{'; i++ {
		switch rest[i] {
		case '\\':
			i++
		case '}':
			return i + 1
		}
	}
	return tokens.Unclosed
}

func isName(word string) bool {
	return strings.HasPrefix(word, "{") || tokens.Span(word, inName) > 0 && !slices.Contains(keywords, word)
}

var (
	escaper   = strings.NewReplacer(`\`, `\\`, `{`, `\{`, `}`, `\}`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\{`, `{`, `\}`, `}`)
)

func unbrace(word string) string {
	if !strings.HasPrefix(word, "{") {
		return word
	}
	return unescaper.Replace(word[1 : len(word)-1])
}

func spell(name string) string {
	if isName(name) && tokens.Span(name, func(r rune) bool { return r <= unicode.MaxASCII && inName(r) }) == len(name) {
		return name
	}
	return "{" + escaper.Replace(name) + "}"
}
