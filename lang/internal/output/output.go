// Package output has what the writers of all formats share: the text so far, and the warnings about it.
package output

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Text is being written for Net. The Warnings say what it leaves out.
type Text struct {
	strings.Builder
	Net      *petri.Net
	Warnings []string
}

// Linef adds a line.
func (t *Text) Linef(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

// Lose warns that the text leaves something out, if the net has it.
func (t *Text) Lose(present bool, what string) {
	if present {
		t.Warn("the output leaves out " + what)
	}
}

// Warn adds a warning, once.
func (t *Text) Warn(message string) {
	if !slices.Contains(t.Warnings, message) {
		t.Warnings = append(t.Warnings, message)
	}
}

// NodeNames returns the names of all places and transitions, sorted.
func NodeNames(net *petri.Net) []string {
	var names []string
	for _, place := range net.Places {
		names = append(names, place.Name)
	}
	for _, t := range net.Transitions {
		names = append(names, t.Name)
	}
	slices.Sort(names)
	return names
}

// NetName is fit to be written even if it came from the name of a file.
func (t *Text) NetName() string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(t.Net.Name, "?"), unicode.IsControl), " ")
}
