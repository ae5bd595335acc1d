// Package lola reads and writes the place/transition nets of LoLA, and reads its formulas.
package lola

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/tokens"
)

var netKeywords = []string{"PLACE", "SAFE", "MARKING", "TRANSITION", "STRONG", "WEAK", "FAIR", "CONSUME", "PRODUCE"}

// inName is true of nearly everything: ^^ and 3 are names.
func inName(r rune) bool { return !strings.ContainsRune(",;:(){}", r) && !source.IsBlank(r) }

func nameLength(rest string) int { return tokens.Span(rest, inName) }

func isName(word string) bool { return nameLength(word) > 0 && !slices.Contains(netKeywords, word) }

// commentLength lets braces nest within a line, since LoLA reads on to the last one there.
func commentLength(rest string) int {
	if rest[0] != '{' {
		return tokens.Between(rest, "/*", "*/")
	}
	depth, end := 0, 0
	for i := 0; i < len(rest) && rest[i] != '\n'; i++ {
		switch rest[i] {
		case '{':
			depth++
		case '}':
			if depth, end = depth-1, i+1; depth == 0 {
				return end
			}
		}
	}
	if end > 0 {
		return end
	}
	return tokens.Between(rest, "{", "}")
}

// newStream warns of text between two comments on a line, which LoLA itself would skip.
func newStream(report *source.Report, word func(string) int) tokens.Stream {
	text, lastEnd := report.File.Text, 0
	comment := func(rest string) int {
		length, start := commentLength(rest), len(text)-len(rest)
		if length > 0 && rest[0] == '{' && start >= lastEnd {
			if between := text[lastEnd:start]; lastEnd > 0 && !strings.Contains(between, "\n") && strings.TrimSpace(between) != "" {
				report.Warnf(source.Pos(lastEnd), "the text between these two comments is read, though LoLA takes it for part of one comment").
					Hintf("put the comments on lines of their own")
			}
			lastEnd = start + length
		}
		return length
	}
	return tokens.New(report, tokens.Lexicon{Comment: comment, Word: word})
}

func firstWords(text string) []string {
	return tokens.Head(text, tokens.Lexicon{Comment: commentLength, Word: nameLength}, 2)
}
