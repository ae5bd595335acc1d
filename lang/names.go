package lang

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// checkNames holds the names of a net to one rule, whatever format it came in.
func checkNames(report *source.Report, net *petri.Net) {
	check := func(names ...string) {
		for _, name := range names {
			report.Poll()
			// One error is enough, as finding its position takes a search of the file.
			if source.CheckName(name) != nil && !report.Failed() {
				report.CheckName(findControl(report.File.Text, name), name)
			}
		}
	}
	check(net.Name)
	for _, place := range net.Places {
		check(place.Name, place.Alias)
	}
	for _, token := range net.Reversing.Tokens {
		check(token.Name)
	}
	for _, t := range net.Transitions {
		check(t.Name, t.Alias, t.Label)
	}
	for _, property := range net.Source.Properties {
		check(property.Name)
	}
	check(slices.Sorted(maps.Keys(net.Source.Constants))...)
}

// findControl returns where text has the first control character of name, as it is or as a character reference of XML.
func findControl(text, name string) source.Pos {
	i := strings.IndexFunc(name, unicode.IsControl)
	if i < 0 {
		return source.NoPos
	}
	_, size := utf8.DecodeRuneInString(name[i:])
	// A reader may have put the name together from parts, so only the word before the character is sought.
	word := name[len(strings.TrimRightFunc(name[:i], func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })):i]
	for _, spelling := range []string{name[i:], "&#", name[i : i+size]} {
		if at := strings.Index(text, word+spelling); at >= 0 {
			return source.Pos(at + len(word))
		}
	}
	return source.NoPos
}
