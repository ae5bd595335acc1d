package pnml

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// Coloured nets often declare a plain type, so their elements and inscriptions count as evidence too.
var (
	colouredTypes    = []string{"highlevelnet", "hlpng", "cpnet"}
	colouredElements = []string{"hlinitialMarking", "hlinscription", "valueTokens", "colorInscription"}
	// colouredTerms stand for values inside a marking, an inscription or the type of a place.
	colouredTerms = []string{"structure", "multiset", "colors", "variable", "tuple", "object"}
	// colouredText matches multisets like 2`red and a++b, tuples, lists, strings and Colour.all.
	colouredText = source.Pattern("`" + `|\d\s*'|\+\+|^[<\[{"']|^\(.*,|\.all\b|^\pL\w*(\s*[,;]\s*\w+)+$`)
)

func (r *reader) coloured(at source.Pos, evidence string) {
	if !r.Stopped {
		r.Stop(at, "this is a coloured net, but not a symmetric net in standard PNML: %s", evidence).
			Hintf("of high-level nets only symmetric ones are read; export it as one, or unfold it to a place/transition net in its editor")
	}
}

// refuseIfColoured looks for colours as the cause of a label that is no number, and reports whether they are.
func (r *reader) refuseIfColoured(text string, at source.Pos, what string) bool {
	if colouredText().MatchString(text) {
		r.coloured(at, what+" is `"+xmlread.Clip(text)+"`")
		return true
	}
	// The evidence may come later in the file than a variable on an arc.
	i := slices.IndexFunc(colouredTags, func(tag string) bool { return strings.Contains(r.Report.File.Text, "<"+tag) })
	if i >= 0 {
		r.coloured(at, "it has <"+colouredTags[i]+">")
	}
	return i >= 0
}

// colouredTags occur nowhere in a plain net, not even in the data of a tool.
var colouredTags = []string{"hlinitialMarking", "hlinscription", "namedsort", "variabledecl"}
