package report

import (
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/statespace"
)

// Explore reports the size of a state space.
type Explore struct {
	Source  Source
	Summary statespace.Summary
	// Divisor, unless 0, is what time was divided by.
	Divisor int64
}

type summaryJSON struct {
	Strategy  petri.Strategy `json:"strategy"`
	States    int64          `json:"states"`
	Edges     int64          `json:"edges"`
	Markings  int64          `json:"markings"`
	Complete  bool           `json:"complete"`
	Reason    string         `json:"reason,omitempty"`
	MaxFires  int            `json:"max_fires,omitempty"`
	MaxTokens int64          `json:"max_tokens,omitempty"`
	Unbounded *growthJSON    `json:"unbounded,omitempty"`
}

type growthJSON struct {
	Places []string `json:"places"`
	Trace  []string `json:"trace"`
	Loop   int      `json:"loop"`
}

// Verdict is Unknown if a limit cut the space.
func (e Explore) Verdict() formula.Verdict {
	if e.Summary.Complete {
		return formula.Holds
	}
	return formula.Unknown
}

// WriteText gives the counts, and why they are not those of the whole space if they are not.
func (e Explore) WriteText(out *terminal.Printer) {
	s := e.Summary
	defer e.writeScale(out.Indented())
	if s.Growth != nil {
		e.writeGrowth(out)
		return
	}
	extent := "complete"
	if !s.Complete {
		extent = "incomplete"
	}
	out.Linef("%s: %s, %s, %s%s",
		extent, counted(s.States, "state"), counted(s.Edges, "edge"), counted(s.Markings, "marking"), e.Source.under())
	if !s.Complete {
		out.Indented().Linef("%s", s.Reason)
	}
}

func (e Explore) writeGrowth(out *terminal.Printer) {
	s, growth := e.Summary, e.Summary.Growth
	out.Linef("unbounded: there is no end to the tokens in %s%s", strings.Join(growth.Places, ", "), e.Source.under())
	details := out.Indented()
	if growth.Loop > 0 {
		details.Linef("First: %s", abridged(growth.Steps[:growth.Loop]))
	}
	details.Linef("Repeat for ever: %s", abridged(growth.Steps[growth.Loop:]))
	if e.Divisor <= 1 {
		writeReplayHint(details, e.Source, growth.Steps)
	}
	details.Linef("Stopped after %s and %s.", counted(s.States, "state"), counted(s.Edges, "edge"))
}

func (e Explore) writeScale(out *terminal.Printer) {
	if e.Divisor == 1 {
		out.Linef("The times have no common divisor, so nothing was scaled.")
	} else if e.Divisor > 1 {
		out.Linef("Time is divided by %d. That preserves which token counts can be reached, and the markings whose ages and time are multiples of %[1]d.", e.Divisor)
		out.Linef("It does not preserve the states in between, or deadlocks and other properties that turn on them.")
	}
}

func (e Explore) document(failureJSON) any {
	return struct {
		summaryJSON
		Scale int64 `json:"scale,omitempty"`
	}{encodeSummary(e.Summary), e.Divisor}
}

func encodeSummary(s statespace.Summary) summaryJSON {
	encoded := summaryJSON{s.Strategy, s.States, s.Edges, s.Markings, s.Complete, s.Reason, s.MaxFires, s.MaxTokens, nil}
	if g := s.Growth; g != nil {
		encoded.Unbounded = &growthJSON{g.Places, g.Steps, g.Loop}
	}
	return encoded
}
