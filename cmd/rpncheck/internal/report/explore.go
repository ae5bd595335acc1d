package report

import (
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// Explore reports the size of a state space.
type Explore struct {
	Summary statespace.Summary
}

type summaryJSON struct {
	Strategy lang.Strategy `json:"strategy"`
	States   int64         `json:"states"`
	Edges    int64         `json:"edges"`
	Markings int64         `json:"markings"`
	Complete bool          `json:"complete"`
	Reason   string        `json:"reason,omitempty"`
	MaxFires int           `json:"max_fires,omitempty"`
}

// Verdict is Unknown if a limit cut the space.
func (e Explore) Verdict() props.Verdict {
	if e.Summary.Complete {
		return props.Holds
	}
	return props.Unknown
}

// WriteText gives the counts, and why they are not those of the whole space if they are not.
func (e Explore) WriteText(out *terminal.Printer) {
	s := e.Summary
	extent := "complete"
	if !s.Complete {
		extent = "incomplete"
	}
	out.Linef("%s: %s, %s, %s (under %s)",
		extent, counted(s.States, "state"), counted(s.Edges, "edge"), counted(s.Markings, "marking"), s.Strategy)
	if !s.Complete {
		out.Indented().Linef("%s", s.Reason)
	}
}

func (e Explore) document(failureJSON) any { return encodeSummary(e.Summary) }

func encodeSummary(s statespace.Summary) summaryJSON {
	return summaryJSON{s.Strategy, s.States, s.Edges, s.Markings, s.Complete, s.Reason, s.MaxFires}
}
