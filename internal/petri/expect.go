package petri

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// An ExpectLine is one expect line of a model.
type ExpectLine struct {
	// Text is the line without its keyword, and Line its number in the file.
	Text string
	Line int
	// File is the imported file that has the line, or empty for the model's own.
	File string
	// Start has only the position of the text, which all rounds of a loop share.
	Start *Term
	// Strategies are those that the line names, or else the file's default.
	Strategies []Strategy
	Constants  map[string]int64
	Fair       Fairness
	// Either Outcome is a number and Subject names what is counted, or Subject is a property, written as
	// SubjectText, and Outcome is its verdict or, with Equals, its value. Both are nil unless the line IsAbout the net.
	Subject, Outcome *Term
	SubjectText      string
	Equals           bool
}

// IsAbout reports whether the constants that the line sets have those values in the net.
func (l ExpectLine) IsAbout(n *Net) bool {
	for name, value := range l.Constants {
		if n.Source.Constants[name] != value {
			return false
		}
	}
	return true
}

// Fairness is what an expect line assumes of runs.
type Fairness struct{ Weak, Strong, Forward bool }

// Kinds returns the words that follow fair in the line.
func (f Fairness) Kinds() (kinds []string) {
	for i, assumed := range []bool{f.Weak, f.Strong, f.Forward} {
		if assumed {
			kinds = append(kinds, []string{"weak", "strong", "forward"}[i])
		}
	}
	return kinds
}

// SpellConstants writes values as "M=1, N=2".
func SpellConstants(values map[string]int64) string {
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		settings = append(settings, fmt.Sprintf("%s=%d", name, values[name]))
	}
	return strings.Join(settings, ", ")
}
