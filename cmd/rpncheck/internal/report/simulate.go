package report

import (
	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Simulation is some random runs.
type Simulation struct {
	Source Source
	Seed   uint64
	Runs   []SimulatedRun
	// Limit, unless empty, says why the last run was cut short and no other followed.
	Limit string
}

// Verdict is Unknown if the runs were cut short.
func (s Simulation) Verdict() formula.Verdict {
	if s.Limit != "" {
		return formula.Unknown
	}
	return formula.Holds
}

// A SimulatedRun ends in a Deadlock, or else at the limit on its steps.
type SimulatedRun struct {
	checker.Trace
	Deadlock bool
}

// WriteText shows each run as a trace.
func (s Simulation) WriteText(out *terminal.Printer) {
	for i, run := range s.Runs {
		if i > 0 {
			out.Blank()
		}
		out.Linef("run %d of seed %d%s%s", i+1, s.Seed, map[bool]string{true: " ends in a deadlock"}[run.Deadlock], s.Source.under())
		writeTrace(out.Indented(), s.Source, &run.Trace)
	}
	if s.Limit != "" {
		out.Linef("incomplete: %s", s.Limit)
	}
}

func (s Simulation) document(failureJSON) any {
	type runJSON struct {
		traceJSON
		Deadlock bool `json:"deadlock"`
	}
	runs := make([]runJSON, len(s.Runs))
	for i, run := range s.Runs {
		runs[i] = runJSON{encodeTrace(&run.Trace), run.Deadlock}
	}
	return struct {
		Strategy petri.Strategy `json:"strategy"`
		Seed     uint64         `json:"seed"`
		Runs     []runJSON      `json:"runs"`
		Stopped  string         `json:"stopped,omitempty"`
	}{s.Source.Strategy, s.Seed, runs, s.Limit}
}
