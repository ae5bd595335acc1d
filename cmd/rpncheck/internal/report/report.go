// Package report prints the results of commands: as text for people, as JSON, as JUnit XML and as pages. Each
// command has a type here that holds its results and sums them up in a verdict, which gives the exit status. A
// file is written under a temporary name and then renamed, so it is whole or absent.
package report

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Report is the result of a command.
type Report interface {
	// Verdict sums the report up, for the exit status.
	Verdict() formula.Verdict
	WriteText(out *terminal.Printer)
	// document returns the value to encode as JSON. Only a report that
	// can come with an error has a use for failure.
	document(failure failureJSON) any
}

// A Source names the system that a report is about, in the terms of the command line.
type Source struct {
	Path     string
	Net      *petri.Net
	Strategy petri.Strategy
	Defines  map[string]int64
	// SoleStrategy says that the net has no other, so that it goes without saying.
	SoleStrategy     bool
	IgnoreConditions bool
}

// under ends a headline with the strategy.
func (s Source) under() string {
	if s.SoleStrategy {
		return ""
	}
	return " (under " + s.Strategy.String() + ")"
}

type failureJSON struct {
	Error string `json:"error,omitempty"`
}

func documentOf(report Report, err error) any {
	failure := failureJSON{message(err)}
	if report == nil {
		return failure
	}
	return report.document(failure)
}

// WriteJSON writes one object that holds the report, the error or both.
func WriteJSON(out *terminal.Printer, report Report, err error) {
	var encoded strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(documentOf(report, err)); err != nil {
		panic(err) // Documents hold only strings, finite numbers and booleans.
	}
	var safe strings.Builder
	for _, r := range encoded.String() {
		// JSON allows some controls in strings that a terminal acts on.
		if r != '\n' && terminal.IsControl(r) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	fmt.Fprint(out.Raw(), safe.String())
}

// worse orders verdicts as exit statuses do: a failure outweighs an unknown.
func worse(a, b formula.Verdict) formula.Verdict {
	if a == formula.Fails || b == formula.Holds {
		return a
	}
	return b
}

// list keeps a nil slice from being encoded as null.
func list[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

func counted[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

func message(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}
