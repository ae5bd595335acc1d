package report

import (
	"cmp"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Contest reports an examination of the Model Checking Contest.
type Contest struct {
	Examination string
	// Lines are the results that are known.
	Lines []ContestLine
	// Reason says why results are missing.
	Reason string
}

// A ContestLine is one result, with its value as the contest spells it.
type ContestLine struct {
	Kind       LineKind `json:"-"`
	Name       string   `json:"name"`
	Value      string   `json:"value"`
	Reductions []string `json:"reductions,omitempty"`
	// Shown says that the line is on the terminal already.
	Shown bool `json:"-"`
}

// A LineKind is the word that a result line starts with.
type LineKind string

// The kinds of result line.
const (
	Figure  LineKind = "STATE_SPACE"
	Formula LineKind = "FORMULA"
)

// Verdict is Holds for any full answer, since FALSE is as good a result as TRUE.
func (c Contest) Verdict() formula.Verdict {
	if len(c.Lines) == 0 || c.Reason != "" {
		return formula.Unknown
	}
	return formula.Holds
}

// refusal is the word that takes the place of the results if there are none.
func (c Contest) refusal() string {
	if len(c.Lines) == 0 {
		return "CANNOT_COMPUTE"
	}
	return ""
}

// WriteText gives the lines that the contest's scripts read, and nothing else.
func (c Contest) WriteText(out *terminal.Printer) {
	if refusal := c.refusal(); refusal != "" {
		out.Linef("%s", refusal)
	}
	for _, line := range c.Lines {
		if !line.Shown {
			line.WriteText(out)
		}
	}
}

// WriteText gives the line with the techniques that found its value.
func (line ContestLine) WriteText(out *terminal.Printer) {
	techniques := "EXPLICIT PARALLEL_PROCESSING"
	for _, reduction := range line.Reductions {
		techniques += " " + strings.ToUpper(strings.NewReplacer(" ", "_", "-", "_").Replace(reduction))
	}
	out.Linef("%s %s %s TECHNIQUES %s", line.Kind, line.Name, line.Value, techniques)
}

func (c Contest) document(failure failureJSON) any {
	return struct {
		Examination string        `json:"examination"`
		Outcome     string        `json:"outcome"`
		Results     []ContestLine `json:"results"`
		Reason      string        `json:"reason,omitempty"`
		failureJSON
	}{c.Examination, cmp.Or(c.refusal(), "OK"), list(c.Lines), c.Reason, failure}
}
